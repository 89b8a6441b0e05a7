import {unescape} from 'node:querystring';

const defaultPorts: Record<string, number> = {'http:': 80, 'https:': 443, 'socks5:': 1080, 'socks5h:': 1080};

/** An IPv6 address comes without its brackets. */
export const hostOf = (url: URL): string => url.hostname.replace(/^\[|\]$/g, '');
export const portOf = (url: URL): number => Number(url.port || defaultPorts[url.protocol]);

/** The value of a header that carries the name and password in a URL. */
export function basicAuthorization({username, password}: URL): string | undefined {
  if (!username && !password) return undefined;
  return `Basic ${Buffer.from(`${unescape(username)}:${unescape(password)}`).toString('base64')}`;
}
