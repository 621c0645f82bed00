// A Jest resolver that prefers the Angular and NGXS of the scratch project to the checkout's.
const { project } = JSON.parse(process.env.PACKED_LIBRARY);

module.exports = (request, options) =>
  options.defaultResolver(
    request,
    /^@(angular|ngxs)\//.test(request) ? { ...options, basedir: project } : options,
  );
