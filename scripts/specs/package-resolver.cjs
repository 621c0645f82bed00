// A Jest resolver that also puts the packed bundles in place of the library's source.
const resolve = require('./framework-resolver.cjs');
const { entryOf } = require('./library-files.cjs');

const { entries } = JSON.parse(process.env.PACKED_LIBRARY);

module.exports = (request, options) => {
  const file = resolve(request, options);
  return entryOf(file, entries)?.bundle ?? file;
};
