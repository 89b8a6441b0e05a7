import {BlockList, isIP} from 'node:net';
import {CannotTell} from '../../util/errors.js';
import type {Io} from '../../util/io.js';
import type {KubeconfigTarget} from './kubeconfig.js';

/** The proxy that kubectl would use: the kubeconfig's, else the environment's unless NO_PROXY spares the server. */
export function proxyFor(cluster: KubeconfigTarget['cluster'], env: Io['env']): string | undefined {
  const proxy = cluster['proxy-url'] || fromEnvironment(new URL(cluster.server), env);
  if (proxy && !(URL.canParse(proxy) && /^(https?|socks5h?):/.test(proxy)))
    throw new CannotTell('the proxy is no http, https or socks5 URL');
  return proxy;
}

function fromEnvironment(server: URL, env: Io['env']): string | undefined {
  const setting = (name: string): string | undefined => env[name] || env[name.toLowerCase()];
  const secure = server.protocol === 'https:';
  const proxy = setting(secure ? 'HTTPS_PROXY' : 'HTTP_PROXY');
  if (!proxy) return undefined;

  const host = server.hostname.replace(/^\[|\]$/g, '');
  const port = server.port || (secure ? '443' : '80');
  const spared = ['127.0.0.0/8', '::1', ...(setting('NO_PROXY') ?? '').toLowerCase().split(',')];
  if (host === 'localhost' || spared.some(entry => spares(entry.trim(), host, port))) return undefined;
  return proxy.includes('://') ? proxy : `http://${proxy}`;
}

function spares(entry: string, host: string, port: string): boolean {
  if (entry === '*' || entry === host) return true;
  const [, network = '', bits] = /^(.+)\/(\d+)$/.exec(entry) ?? [];
  if (bits) {
    if (!isIP(host) || isIP(network) !== isIP(host) || Number(bits) > (isIP(host) === 4 ? 32 : 128))
      return false;
    const family = isIP(host) === 4 ? 'ipv4' : 'ipv6';
    const range = new BlockList();
    range.addSubnet(network, Number(bits), family);
    return range.check(host, family);
  }
  const [, name, entryPort = port] = /^\*?\[?(.+?)\]?(?::(\d+))?$/.exec(entry) ?? [];
  if (!name || entryPort !== port) return false;
  return name.startsWith('.') ? host.endsWith(name) : host === name || host.endsWith(`.${name}`);
}
