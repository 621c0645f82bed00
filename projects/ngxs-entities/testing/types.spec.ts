/** @jest-environment node */
import { join } from 'node:path';
import ts from 'typescript';

const root = join(__dirname, '../../..');
const files = ts.sys.readDirectory(join(root, 'projects'), ['.type-test.ts']);

describe('type tests', () => {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const program = ts.createProgram(
    files,
    ts.parseJsonConfigFileContent(config, ts.sys, root).options,
  );

  it.each(files.map((file) => [file.slice(root.length + 1), file]))('%s compiles', (_, file) => {
    const problems = ts.getPreEmitDiagnostics(program, program.getSourceFile(file));
    expect(ts.formatDiagnostics(problems, ts.createCompilerHost({}))).toBe('');
  });
});
