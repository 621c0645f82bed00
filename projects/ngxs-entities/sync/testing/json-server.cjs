// A real json-server on a free loopback port, with the data given as its argument. It has a process
// of its own, since Jest would load the browser builds of its dependencies.
const jsonServer = require('json-server');

const server = jsonServer
  .create()
  .use(jsonServer.defaults({ logger: false }), jsonServer.router(JSON.parse(process.argv[2])))
  .listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('disconnect', () => process.exit());
