/** @jest-environment node */
import { join } from 'node:path';
import ts from 'typescript';

const root = join(__dirname, '../../..');
const files = ts.sys.readDirectory(join(root, 'projects'), ['.type-test.ts']);
const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);

function problemsIn(program: ts.Program, file: string) {
  const problems = ts.getPreEmitDiagnostics(program, program.getSourceFile(file));
  return ts.formatDiagnostics(problems, ts.createCompilerHost({}));
}

describe('type tests', () => {
  const program = ts.createProgram(files, options);

  it.each(files.map((file) => [file.slice(root.length + 1), file]))('%s compiles', (_, file) => {
    expect(problemsIn(program, file)).toBe('');
  });

  it('the code written for @ngxs-labs/entity-state compiles against that package too', () => {
    const file = join(__dirname, 'compatibility/old-code.type-test.ts');
    const paths = {
      'ngxs-entities': [join(root, 'node_modules/@ngxs-labs/entity-state/index.d.ts')],
    };
    expect(problemsIn(ts.createProgram([file], { ...options, paths }), file)).toBe('');
  });
});
