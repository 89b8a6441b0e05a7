// URLs as Go's net/url reads them. The WHATWG parser of `new URL` accepts and rewrites far more.
import {isUtf8} from 'node:buffer';
import {isIPv6} from 'node:net';
import {asFailure, attempt, cannotTell, fail} from '../failure.js';
import {spendOnText} from '../limits.js';
import {quote} from '../text.js';
import {KeyedMap, lookUp, Opaque} from '../values.js';
import {overload, type Overload} from './overload.js';
import {onePass} from './strings.js';

type UrlParts = {scheme: string; host: string; path: string; query: string};

class Url extends Opaque {
  readonly type = 'kubernetes.URL';
  constructor(
    readonly text: string,
    readonly parts: UrlParts,
  ) {
    super();
  }
  toJson(): string {
    return this.text;
  }
}

function checkEscapes(text: string): string {
  const [bad] = /%(?![\da-f]{2}).{0,2}/is.exec(text) ?? [];
  return bad ? fail(`invalid URL escape ${quote(bad)}`) : text;
}

function unescapeBytes(text: string): Buffer {
  const bytes = Buffer.from(checkEscapes(text)).toString('latin1');
  return Buffer.from(
    bytes.replace(/%(..)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
    'latin1',
  );
}

function unescapeText(text: string): string {
  const bytes = unescapeBytes(text);
  return isUtf8(bytes) ? bytes.toString() : cannotTell('a URL that holds invalid UTF-8 is not supported');
}

function parseHost(host: string, scheme: string): string {
  const bracket = host.lastIndexOf('[');
  if (bracket > 0) fail('invalid IP-literal');
  const close = host.lastIndexOf(']');
  if (bracket === 0 && close < 0) fail("missing ']' in host");

  const colon = /^https?$/.test(scheme) ? host.indexOf(':') : host.lastIndexOf(':');
  const port = bracket === 0 ? host.slice(close + 1) : colon < 0 ? '' : host.slice(colon);
  if (!/^(:\d*)?$/.test(port)) fail(`invalid port ${quote(port)} after host`);

  const [ascii] = /%(?!25)[0-7][\da-f]/i.exec(checkEscapes(host)) ?? [];
  if (ascii) fail(`invalid URL escape ${quote(ascii)}`);
  const [odd] = /[ #/?@\\^`{|}]/.exec(host) ?? [];
  if (odd) fail(`invalid character ${quote(odd)} in host name`);
  if (bracket === 0 && !isIPv6(host.slice(1, close).replace(/%25.+/, ''))) fail('invalid IP-literal');
  return unescapeText(host);
}

/** A request URI is absolute or starts with a slash, and has no fragment: `#` is part of its path. */
function parseParts(text: string, request: boolean): UrlParts {
  if (/[^ -~\x80-\uffff]/.test(text)) fail('net/url: invalid control character in URL');
  if (text === '') fail('empty url');
  if (text === '*') return {scheme: '', host: '', path: '*', query: ''};
  if (text.startsWith(':')) fail('missing protocol scheme');

  const [, name = '', rest = '', query = ''] = /^(?:([a-z][a-z\d+.-]*):)?([^?]*)(?:\?(.*))?$/is.exec(text)!;
  const scheme = name.toLowerCase();
  if (!rest.startsWith('/'))
    return scheme ? {scheme, host: '', path: '', query} : fail('invalid URI for request');
  if (!rest.startsWith('//') || (!scheme && (request || rest.startsWith('///')))) {
    return {scheme, host: '', path: checkEscapes(rest), query};
  }

  const [, authority = '', path = ''] = /^\/\/([^/]*)(.*)$/s.exec(rest)!;
  const at = authority.lastIndexOf('@');
  const host = parseHost(authority.slice(at + 1), scheme);
  const user = authority.slice(0, Math.max(at, 0));
  if (/[^\w.:~!$&'()*+,;=%@-]/.test(user)) fail('net/url: invalid userinfo');
  checkEscapes(user);
  return {scheme, host, path: checkEscapes(path), query};
}

function parseUrl(text: string): Url {
  const problem = requestUriProblem(text);
  if (problem) fail(`URL parse error during conversion from string: ${problem}`);
  const hash = text.includes('#') ? text.indexOf('#') : text.length;
  checkEscapes(text.slice(hash));
  const parts = parseParts(text.slice(0, hash), false);
  return new Url(parts.scheme + text.slice(parts.scheme.length), parts);
}

export function requestUriProblem(text: string): string | undefined {
  try {
    parseParts(text, true);
    return undefined;
  } catch (thrown) {
    const {kind, message} = asFailure(thrown);
    return kind === 'error' ? `parse ${quote(text)}: ${message}` : cannotTell(message);
  }
}

function splitHost({parts: {host}}: Url): {name: string; port: string} {
  const [, name = host, port = ''] = /^(.*):(\d*)$/s.exec(host) ?? [];
  return {name: name.replace(/^\[(.*)\]$/s, '$1'), port};
}

function escapedPath({parts: {path}}: Url): string {
  if (/^[\w.~$&+,/:;=@!'()*[\]%-]*$/.test(path)) return path;
  return unescapeBytes(path)
    .toString('latin1')
    .replace(
      /[^\w.~$&+,/:;=@-]/g,
      byte => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
    );
}

function queryOf({parts: {query}}: Url): KeyedMap {
  const result = new KeyedMap();
  for (const pair of query.split('&')) {
    if (pair === '' || pair.includes(';') || attempt(() => checkEscapes(pair)) === undefined) continue;
    const [key = '', ...rest] = pair.replaceAll('+', ' ').split('=').map(unescapeText);
    const values = (lookUp(result, key) ?? []) as string[];
    values.push(rest.join('='));
    result.set(key, values);
  }
  return result;
}

const U = 'kubernetes.URL';

export const url: Overload[] = [
  overload(`url(string): ${U}`, parseUrl, onePass),
  overload(
    'isURL(string): bool',
    (text: string) => (spendOnText(text.length), requestUriProblem(text) === undefined),
  ),
  overload(`.getScheme(${U}): string`, ({parts}: Url) => parts.scheme),
  overload(`.getHost(${U}): string`, ({parts}: Url) => parts.host),
  overload(`.getHostname(${U}): string`, (each: Url) => splitHost(each).name),
  overload(`.getPort(${U}): string`, (each: Url) => splitHost(each).port),
  overload(`.getEscapedPath(${U}): string`, escapedPath),
  overload(`.getQuery(${U}): map<string, list<string>>`, queryOf),
];
