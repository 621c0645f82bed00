// As json-server.cjs, for json-server 1.x. Its command would listen on every interface.
import { createApp } from 'json-server-1/lib/app.js';

const db = { data: JSON.parse(process.argv[2]), write: async () => undefined };
const server = createApp(db, { logger: false }).listen(
  0,
  () => process.send(server.address().port),
  '127.0.0.1',
);
process.on('disconnect', () => process.exit());
