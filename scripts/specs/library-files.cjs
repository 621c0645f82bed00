const { dirname, sep } = require('node:path');

const isTestCode = (file) =>
  /\.(spec|type-test)\.ts$|[\\/]projects[\\/].*[\\/]testing[\\/]/.test(file);

/** The entry point that a file of the library's source is built into, if any. */
function entryOf(file, entries) {
  if (isTestCode(file)) return undefined;
  return entries
    .filter(({ source }) => file.startsWith(dirname(source) + sep))
    .sort((a, b) => b.source.length - a.source.length)[0];
}

module.exports = { entryOf, isTestCode };
