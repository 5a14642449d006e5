import { connect, createServer, type NetConnectOpts } from 'node:net';
import { pipeline } from 'node:stream';

export const relayTo = (target: NetConnectOpts) =>
  createServer((client) => pipeline(client, connect(target), client, () => undefined));

// Run by Node itself in the `doubles` container, with the ports to serve as arguments.
if (process.argv[1] === import.meta.filename)
  for (const port of process.argv.slice(2))
    relayTo({ path: `/sockets/${port}` }).listen(Number(port));
