// Opens one connection to a server: directly, through an HTTP or HTTPS proxy, or through a SOCKS5 proxy.
import {type IncomingMessage, request} from 'node:http';
import net, {type Socket} from 'node:net';
import tls from 'node:tls';
import {gatewayText, ProxyFailure} from './failures.js';
import type {Trust} from './trust.js';
import {basicAuthorization, hostOf, portOf} from './urls.js';

export type Dialling = {
  url: URL;
  proxy: URL | undefined;
  trust: Trust;
  /** Is told of each socket as it is made, since destroying them is how an attempt is given up. */
  opened(socket: Socket): void;
};

/** An HTTP proxy is handed a plain request whole. Everything else goes through a tunnel. */
export function isForwarded(url: URL, proxy: URL): boolean {
  return url.protocol === 'http:' && proxy.protocol.startsWith('http');
}

export function proxyHeaders(proxy: URL): Record<string, string> {
  const authorization = basicAuthorization(proxy);
  return authorization ? {'proxy-authorization': authorization} : {};
}

export async function dial({url, proxy, trust, opened}: Dialling): Promise<Socket> {
  const established = (socket: Socket, event: string): Promise<Socket> =>
    new Promise((resolve, reject) => {
      opened(socket);
      socket.once(event, () => resolve(socket)).on('error', reject);
      socket.once('close', () => reject(Object.assign(new Error('closed'), {code: 'ECONNRESET'})));
    });
  const connected = (to: URL): Promise<Socket> =>
    established(
      net.connect({
        host: hostOf(to),
        port: portOf(to),
        noDelay: true,
        keepAlive: true,
        keepAliveInitialDelay: 30_000,
        // Node drops an address that takes 250 ms, which a far cluster does, for the next, which may be dead.
        autoSelectFamilyAttemptTimeout: 1000,
      }),
      'connect',
    );
  const secured = async (socket: Socket, to: URL, peer: 'server' | 'proxy'): Promise<Socket> =>
    to.protocol === 'https:'
      ? established(tls.connect({socket, host: hostOf(to), ...trust(hostOf(to), peer)}), 'secureConnect')
      : socket;

  if (!proxy) return secured(await connected(url), url, 'server');
  let socket: Socket;
  try {
    socket = await secured(await connected(proxy), proxy, 'proxy');
    if (isForwarded(url, proxy)) return socket;
    const tunnel = proxy.protocol.startsWith('socks') ? (await import('./socks.js')).socksTunnel : httpTunnel;
    await tunnel(socket, url, proxy);
  } catch (error) {
    throw new ProxyFailure(error);
  }
  return secured(socket, url, 'server');
}

async function httpTunnel(socket: Socket, url: URL, proxy: URL): Promise<void> {
  // An IPv6 address keeps its brackets here.
  const host = `${url.hostname}:${portOf(url)}`;
  const headers = {host, connection: 'keep-alive', 'user-agent': 'capsule-gitops', ...proxyHeaders(proxy)};
  const [{statusCode, statusMessage}, rest] = await new Promise<[IncomingMessage, Buffer]>(
    (resolve, reject) =>
      request({createConnection: () => socket, method: 'CONNECT', path: host, headers})
        .on('connect', (response, _, head) => resolve([response, head]))
        .on('error', reject)
        .end(),
  );
  if (statusCode === 200) return;
  const reason = [`it answered ${statusCode} ${statusMessage}`.trim(), gatewayText(rest.toString())];
  throw Object.assign(new Error(reason.filter(Boolean).join(': ')), {code: `HTTP_${statusCode}`});
}
