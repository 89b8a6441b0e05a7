// The process that holds the cluster, under isolate.sh. start.ts sends it a socket that listens on the machine's
// loopback, and it relays that to the API server, which is the only way into the node's network.
import {once} from 'node:events';
import {readFileSync} from 'node:fs';
import {connect, type Server} from 'node:net';
import {setUpNetwork} from './network.js';
import {startPrograms} from './programs.js';

export type Started = {ca: string; token: string};

const [debian = '', images = ''] = process.argv.slice(2);
const [, listener] = (await once(process, 'message')) as [unknown, Server];

setUpNetwork();
const plane = await startPrograms(debian, images);

listener.on('connection', client => {
  const server = connect(Number(new URL(plane.server).port), '127.0.0.1');
  client
    .setNoDelay()
    .on('error', () => server.destroy())
    .pipe(server);
  server
    .setNoDelay()
    .on('error', () => client.destroy())
    .pipe(client);
});
process.send?.({ca: readFileSync(plane.caFile, 'utf8'), token: plane.tokenOf('admin')} satisfies Started);
