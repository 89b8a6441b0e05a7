import {BlockList, isIP} from 'node:net';
import {CannotTell} from '../../util/errors.js';
import type {Io} from '../../util/io.js';
import type {KubeconfigTarget} from './kubeconfig.js';
import {hostOf, portOf} from './urls.js';

/** The proxy that kubectl would use: the kubeconfig's, else the environment's unless NO_PROXY spares the server. */
export function proxyFor(cluster: KubeconfigTarget['cluster'], env: Io['env']): string | undefined {
  const proxy = cluster['proxy-url'] || fromEnvironment(new URL(cluster.server), env);
  if (proxy && !(URL.canParse(proxy) && /^(https?|socks5h?):\/\/[^/]/i.test(proxy))) {
    throw new CannotTell(
      'the proxy is no http, https or socks5 URL',
      `correct ${cluster['proxy-url'] ? "the kubeconfig's proxy-url" : 'HTTPS_PROXY or HTTP_PROXY'}, and percent-encode a password in it`,
    );
  }
  return proxy;
}

function fromEnvironment(server: URL, env: Io['env']): string | undefined {
  const setting = (name: string): string | undefined => env[name] || env[name.toLowerCase()];
  const secure = server.protocol === 'https:';
  const proxy = setting(secure ? 'HTTPS_PROXY' : 'HTTP_PROXY');
  if (!proxy) return undefined;

  const [host, port] = [hostOf(server), String(portOf(server))];
  const spared = ['127.0.0.0/8', '::1', ...(setting('NO_PROXY') ?? '').toLowerCase().split(',')];
  if (host === 'localhost' || spared.some(entry => spares(entry.trim(), host, port))) return undefined;
  return proxy.includes('://') ? proxy : `http://${proxy}`;
}

function spares(entry: string, host: string, port: string): boolean {
  if (entry === '*') return true;
  if (isIP(entry)) return inRange(host, entry);
  const [, network = '', bits] = /^(.+)\/(\d+)$/.exec(entry) ?? [];
  if (bits) return inRange(host, network, Number(bits));
  const [, name, entryPort = port] = /^\*?\[?(.+?)\]?(?::(\d+))?$/.exec(entry) ?? [];
  if (!name || entryPort !== port) return false;
  if (isIP(name)) return inRange(host, name);
  return name.startsWith('.') ? host.endsWith(name) : host === name || host.endsWith(`.${name}`);
}

/** An IPv6 address has many spellings, so even a single address is compared as a range. */
function inRange(host: string, network: string, bits?: number): boolean {
  const [family, width] = isIP(host) === 4 ? (['ipv4', 32] as const) : (['ipv6', 128] as const);
  if (!isIP(host) || isIP(network) !== isIP(host) || (bits ?? width) > width) return false;
  const range = new BlockList();
  range.addSubnet(network, bits ?? width, family);
  return range.check(host, family);
}
