// Servers on loopback that stand where an API server, a gateway or a proxy would.
import {once} from 'node:events';
import http, {type IncomingMessage, type RequestListener, type ServerResponse} from 'node:http';
import https from 'node:https';
import net, {type AddressInfo, type Socket} from 'node:net';
import type {Duplex} from 'node:stream';
import type {TLSSocket} from 'node:tls';
import type {ExecutionContext} from 'ava';
import {chainOf, intermediate, leaf} from './certificates.js';

type Tls = https.ServerOptions | 'plain';

export async function listening(t: ExecutionContext, server: net.Server, scheme: string) {
  const sockets: Socket[] = [];
  server.on('connection', socket => sockets.push(socket.on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  const {port} = server.address() as AddressInfo;
  return {port, url: `${scheme}://127.0.0.1:${port}`};
}

export async function serve(
  t: ExecutionContext,
  listener: RequestListener = echo,
  tls: Tls = chainOf(leaf, intermediate),
) {
  const server =
    tls === 'plain'
      ? http.createServer(listener)
      : https.createServer({requestCert: true, rejectUnauthorized: false, ...tls}, listener);
  return {server, ...(await listening(t, server, tls === 'plain' ? 'http' : 'https'))};
}

export function answer(response: ServerResponse, status: number, body: unknown) {
  response.writeHead(status, {'content-type': 'application/json'}).end(JSON.stringify(body));
}

/** Tells callers who they signed in as: as the `platform` of its version, or as the name in a watch's one event. */
export function echo({url, headers, socket}: IncomingMessage, response: ServerResponse) {
  const certificate = (socket as TLSSocket).getPeerCertificate?.().subject?.CN;
  const caller = headers.authorization ?? (certificate ? `CN=${certificate}` : 'anonymous');
  if (url?.includes('watch=true')) answer(response, 200, {type: 'ADDED', object: {metadata: {name: caller}}});
  else answer(response, 200, {major: '1', minor: '36', gitVersion: 'v1.36.0', platform: caller});
}

/** Whatever host a proxy is asked for, it connects to that port on loopback. */
function relay(client: Duplex, port: number) {
  const server = net.connect(port, '127.0.0.1');
  server.on('error', () => client.destroy());
  client.on('error', () => {}).on('close', () => server.destroy());
  client.pipe(server).pipe(client);
}

/** `asked` holds each different request once. `login` is the name and password that it wants. */
export async function httpProxy(t: ExecutionContext, tls: Tls = 'plain', login?: string) {
  const asked = new Set<string>();
  const admits = ({headers}: IncomingMessage) =>
    !login || headers['proxy-authorization'] === `Basic ${Buffer.from(login).toString('base64')}`;
  const proxy = await serve(
    t,
    (request, response) => {
      asked.add(`${request.method} ${new URL(request.url ?? '').origin}`);
      if (admits(request)) echo(request, response);
      else response.writeHead(407).end();
    },
    tls,
  );
  proxy.server.on('connect', (request, client) => {
    asked.add(`CONNECT ${request.url}`);
    if (!admits(request)) return void client.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    relay(client, Number(request.url?.split(':').at(-1)));
  });
  return {...proxy, asked};
}

/** `asked` holds the kind of each address, and the address. */
export async function socksProxy(t: ExecutionContext, login?: string) {
  const asked = new Set<string>();
  async function greet(client: Socket) {
    const take = async (count: number): Promise<Buffer> => {
      for (;;) {
        const bytes = client.read(count);
        if (bytes) return bytes;
        await once(client, 'readable');
      }
    };
    const byte = async () => (await take(1)).readUInt8();
    const counted = async () => take(await byte());

    await byte();
    const methods = await counted();
    if (login && !methods.includes(2)) return void client.end(Buffer.from([5, 0xff]));
    client.write(Buffer.from([5, login ? 2 : 0]));
    if (login) {
      await byte();
      if (`${await counted()}:${await counted()}` !== login) return void client.end(Buffer.from([1, 1]));
      client.write(Buffer.from([1, 0]));
    }
    const kind = (await take(4)).readUInt8(3);
    asked.add(
      kind === 3 ? `name ${await counted()}` : `address ${(await take(kind === 1 ? 4 : 16)).toString('hex')}`,
    );
    const port = (await take(2)).readUInt16BE();
    client.write(Buffer.from([5, 0, 0, 1, 0, 0, 0, 0, 0, 0]));
    relay(client, port);
  }
  const server = net.createServer(client => void greet(client).catch(() => client.destroy()));
  return {...(await listening(t, server, 'socks5')), asked};
}
