// The listening end of the proxy: TLS on loopback, for whoever holds this run's token.
import {randomBytes, timingSafeEqual} from 'node:crypto';
import {once} from 'node:events';
import {type IncomingMessage, ServerResponse} from 'node:http';
import {createServer} from 'node:https';
import type {AddressInfo, Socket} from 'node:net';
import {CannotTell, messageOf} from '../../util/errors.js';
import {certificateFor} from './certificate.js';
import {type Failure, failure, sendFailure} from './status.js';

export type LocalServer = {url: string; certificate: string; token: string; close(): void};

const address = '127.0.0.1';

/** `serve` gets only the requests that are let in, and must not throw. */
export async function listen(
  serve: (request: IncomingMessage, response: ServerResponse) => Promise<void>,
): Promise<LocalServer> {
  const token = randomBytes(32).toString('base64url');
  const certificate = certificateFor(address);
  // Without `ca`, Node would parse every public authority, though no client shows a certificate.
  const pair = {...certificate, ca: certificate.cert};
  // A client that reuses a connection just as we time it out would lose its request.
  const server = createServer({...pair, keepAliveTimeout: 0, requestTimeout: 0, headersTimeout: 60_000});
  try {
    await once(server.listen(0, address), 'listening');
  } catch (error) {
    throw new CannotTell(`cannot listen on ${address}: ${messageOf(error)}`);
  }
  const host = `${address}:${(server.address() as AddressInfo).port}`;

  const admit = (request: IncomingMessage, response: ServerResponse): void => {
    const refusal = refusalOf(request, host, token);
    if (!refusal) return void serve(request, response);
    response.shouldKeepAlive = false;
    sendFailure(response, refusal);
  };
  const sockets = new Set<Socket>();
  server
    .on('connection', (socket: Socket) => sockets.add(socket.once('close', () => sockets.delete(socket))))
    .on('request', admit)
    .on('upgrade', (request: IncomingMessage, socket: Socket, head: Buffer) => {
      socket.on('error', () => socket.destroy()).unshift(head);
      // Node leaves an upgrade without a response, and one that is refused needs an ordinary answer.
      const response = new ServerResponse(request);
      response.shouldKeepAlive = false;
      response.on('finish', () => socket.destroySoon()).assignSocket(socket);
      admit(request, response);
    });

  return {
    url: `https://${host}`,
    certificate: pair.cert,
    token,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}

function refusalOf({headers, url}: IncomingMessage, host: string, token: string): Failure | undefined {
  // A web page can reach loopback through a name of its own that resolves there.
  if (headers.host !== host) return failure(403, 'Forbidden', `this proxy answers only as ${host}`);
  const [given, wanted] = [Buffer.from(headers.authorization ?? ''), Buffer.from(`Bearer ${token}`)];
  if (given.length !== wanted.length || !timingSafeEqual(given, wanted))
    return failure(401, 'Unauthorized', 'this proxy takes only the token in the kubeconfig that it wrote');
  // Anything else, appended to the cluster's address, could name another host.
  return url?.startsWith('/') ? undefined : failure(400, 'BadRequest', 'a path must start with "/"');
}
