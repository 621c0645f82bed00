import { Rule } from '@angular-devkit/schematics';
import ts from 'typescript';
import { findNodes, sourcesWith } from './source-files';

export const OLD_PACKAGE = '@ngxs-labs/entity-state';

/** The old package, also by way of node_modules as editors write it, and the path inside it. */
const OLD_IMPORT = new RegExp(`^(?:(?:.*/)?node_modules/)?${OLD_PACKAGE}(/.*)?$`);
/** A path into the files of 0.1.0. Any other is an entry point of ours, reached through an alias. */
const OLD_FILE = /^\/(lib|esm2015|fesm2015|bundles|index|public_api|ngxs-labs-entity-state)\b/;
/** What those files declare and ngxs-entities does not export. */
const NO_COUNTERPART = [
  'NGXS_META_KEY',
  'generateActionObject',
  'getActive',
  'mustGetActive',
  'elvis',
  'asArray',
  'wrapOrClamp',
];
const MODULE_LOADER = /^(import|require|(jest|vi)\.\w+)$/;

function namesModule({ parent }: ts.Node): boolean {
  return (
    ts.isImportDeclaration(parent) ||
    ts.isExportDeclaration(parent) ||
    ts.isModuleDeclaration(parent) ||
    ts.isExternalModuleReference(parent) ||
    (ts.isLiteralTypeNode(parent) && ts.isImportTypeNode(parent.parent)) ||
    (ts.isCallExpression(parent) && MODULE_LOADER.test(parent.expression.getText()))
  );
}

/** The names that are taken from a module, or nothing if it is used whole. */
function namesTaken({ parent }: ts.Node): string[] | undefined {
  const list = ts.isImportDeclaration(parent)
    ? parent.importClause?.namedBindings
    : ts.isExportDeclaration(parent) && parent.exportClause;
  if (!list || !('elements' in list)) return undefined;
  return list.elements.map(({ name, propertyName }) => (propertyName ?? name).text);
}

/** What is left for the user to do once an import of one of the old files names the entry point. */
function adviceOn(specifier: ts.StringLiteralLike): string | undefined {
  const lacking = namesTaken(specifier)?.filter((name) => NO_COUNTERPART.includes(name));
  if (!lacking) return `used all of ${specifier.text}. Check that ngxs-entities has what it needs.`;
  if (lacking.length === 0) return undefined;
  return `uses ${lacking.join(', ')} of ${specifier.text}, which ngxs-entities does not export.`;
}

/** Points every import of @ngxs-labs/entity-state in the workspace at ngxs-entities. */
export const rewriteImports: Rule = (tree, { logger }) => {
  for (const { path, encoding, syntax } of sourcesWith(OLD_PACKAGE, tree.root)) {
    const specifiers = findNodes(syntax, ts.isStringLiteralLike).filter(
      (node) => OLD_IMPORT.test(node.text) && namesModule(node),
    );
    if (specifiers.length === 0) continue;

    let { text } = syntax;
    // From the end, so that an edit moves none of those still to come.
    for (const node of specifiers.reverse()) {
      let subpath = OLD_IMPORT.exec(node.text)?.[1] ?? '';
      if (OLD_FILE.test(subpath)) {
        const advice = adviceOn(node);
        if (advice) logger.warn(`${path} ${advice}`);
        subpath = '';
      }
      text = `${text.slice(0, node.getStart() + 1)}ngxs-entities${subpath}${text.slice(node.end - 1)}`;
    }
    tree.overwrite(path, Buffer.from(text, encoding));
  }
};
