// Runs the API alone, on the port in PORT or else 3000. Changes last until it stops.
import { createServer } from 'node:http';
import { createApi } from './api.mjs';

const server = createServer(createApi()).listen(process.env.PORT ?? 3000, '127.0.0.1', () =>
  console.log(`The API is at http://127.0.0.1:${server.address().port}/api/products`),
);
