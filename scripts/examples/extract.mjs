import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { examplesOf } from '../doc-examples.mjs';

/** The one module of the README that every page may import. */
const SHARED = 'todo.state';

/**
 * Writes the blocks of a README and of other pages into a folder, one module each, with their
 * imports of earlier blocks linked. `imports` lists the modules that a block reaches.
 */
export function extractExamples(folder, [readme, ...pages]) {
  const examples = [];

  function extract(page, inherited) {
    const named = new Map(inherited);
    for (const { code, line, name, compileOnly } of examplesOf(page)) {
      const module = `${page.replace(/\W/g, '-')}-${line}`;
      const imported = [];
      const linked = code.replace(/'\.\/([\w./-]+)'/g, (specifier, target) => {
        if (!named.has(target)) return specifier;
        imported.push(named.get(target));
        return `'./${named.get(target).module}'`;
      });
      const file = join(folder, `${module}.ts`);
      // The blank lines make the compiler's line numbers those of the page.
      writeFileSync(file, `${'\n'.repeat(line)}${linked}\nexport {};\n`);

      const example = {
        page,
        line,
        module,
        file,
        imports: imported.flatMap((other) => [...other.imports, other.module]),
        compileOnly: compileOnly ?? imported.find((other) => other.compileOnly)?.compileOnly,
      };
      examples.push(example);
      if (name) named.set(name, example);
    }
    return named;
  }

  const shared = [...extract(readme, [])].filter(([name]) => name === SHARED);
  for (const page of pages) extract(page, shared);
  return examples;
}
