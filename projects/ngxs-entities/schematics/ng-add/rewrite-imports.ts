import { Rule } from '@angular-devkit/schematics';
import ts from 'typescript';
import { findNodes, sourcesWith } from './source-files';

export const OLD_PACKAGE = '@ngxs-labs/entity-state';

/** A path into the files of 0.1.0. Any other is an entry point of ours, reached through an alias. */
const OLD_FILE = /^\/(lib|esm2015|fesm2015|bundles|index|public_api|ngxs-labs-entity-state)\b/;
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

/** Points every import of @ngxs-labs/entity-state in the workspace at ngxs-entities. */
export const rewriteImports: Rule = (tree, { logger }) => {
  for (const { path, encoding, syntax } of sourcesWith(OLD_PACKAGE, tree.root)) {
    const specifiers = findNodes(syntax, ts.isStringLiteralLike).filter(
      (node) => `${node.text}/`.startsWith(`${OLD_PACKAGE}/`) && namesModule(node),
    );
    if (specifiers.length === 0) continue;

    let { text } = syntax;
    // From the end, so that an edit moves none of those still to come.
    for (const node of specifiers.reverse()) {
      let subpath = node.text.slice(OLD_PACKAGE.length);
      if (OLD_FILE.test(subpath)) {
        logger.warn(`${path} imported ${node.text}. Check that ngxs-entities exports those names.`);
        subpath = '';
      }
      text = `${text.slice(0, node.getStart() + 1)}ngxs-entities${subpath}${text.slice(node.end - 1)}`;
    }
    tree.overwrite(path, Buffer.from(text, encoding));
  }
};
