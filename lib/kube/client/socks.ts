// The library is loaded only for a kubeconfig that needs it, so this file is imported on demand.
import type {Socket} from 'node:net';
import {unescape} from 'node:querystring';
import {SocksClient} from 'socks';
import {messageOf} from '../../util/errors.js';
import {hostOf, portOf} from './urls.js';

/** The proxy gets the server's name and not its address, which often only the proxy can look up. */
export async function socksTunnel(socket: Socket, url: URL, proxy: URL): Promise<void> {
  const login = {userId: unescape(proxy.username), password: unescape(proxy.password)};
  try {
    await SocksClient.createConnection({
      command: 'connect',
      existing_socket: socket,
      destination: {host: hostOf(url), port: portOf(url)},
      proxy: {type: 5, host: hostOf(proxy), port: portOf(proxy), ...login},
    });
  } catch (error) {
    // The library's error carries its options, and with them the password.
    const message = messageOf(error);
    throw Object.assign(new Error(message), /Socket closed|ECONNRESET/.test(message) && {code: 'ECONNRESET'});
  }
}
