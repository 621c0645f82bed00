// ng-packagr has one entry point import another by the package's name, which a browser cannot resolve.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';

/** Makes a bundle import the other bundles by their files, which lie beside it. */
export function importByFile({ bundle }, entries) {
  let text = readFileSync(bundle, 'utf8');
  for (const other of entries) {
    text = text.replaceAll(`from '${other.name}';`, `from './${basename(other.bundle)}';`);
  }
  writeFileSync(bundle, text);
}
