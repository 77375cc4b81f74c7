import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import sirv from 'sirv';
import { SITE } from './locations.js';

const PORT = Number(process.env.PORT ?? 4173);

const files = sirv(SITE, { dev: true });
const server = createServer((request, response) => {
  // The demo's addresses are relative, so its folder needs the slash.
  if (request.url === '/demo') response.writeHead(301, { location: '/demo/' }).end();
  else files(request, response);
});

try {
  await once(server.listen(PORT, '127.0.0.1'), 'listening');
} catch {
  console.error(`Port ${PORT} is not free, so another is used.`);
  await once(server.listen(0, '127.0.0.1'), 'listening');
}

const address = `http://localhost:${(server.address() as AddressInfo).port}`;
console.log(`\nDocs: ${address}/\nDemo: ${address}/demo/\n\nCtrl-C stops the server.`);
