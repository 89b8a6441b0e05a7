// A list across the caller's namespaces, all at one resourceVersion. Nothing is sent until the page is whole.
import {once} from 'node:events';
import {decodeToken, encodeToken, type Position} from './continue-token.js';
import {
  compareNamespaces,
  digestWith,
  failureIn,
  type FanOut,
  mostInFlight,
  warnOfLeftOut,
} from './fan-out.js';
import {joinLists, type ListText, splitList} from './list-text.js';
import type {ServedLists} from './served-lists.js';
import {expired, Failed, failure} from './status.js';

type Page = {lists: ListText[]; refused: string[]; version: string; digest: string; next?: Position};

/** False, with nothing sent, if the caller may list the kind in none of their namespaces. */
export async function serveList(fanOut: FanOut, served: ServedLists): Promise<boolean> {
  const {query, response, signal} = fanOut.exchange;
  const token = query.get('continue');
  const start = token
    ? decodeToken(token)
    : {version: exactVersion(query), namespace: '', within: '', digest: ''};
  const {lists, refused, version, digest, next} = await readPage(fanOut, start, limitOf(query));
  if (!token && lists.length === 0 && refused.length > 0) return false;

  if (!next) served.record(fanOut, version, digest);
  warnOfLeftOut(fanOut, refused);
  const metadata = {resourceVersion: version, continue: next && encodeToken(next)};
  response.writeHead(200, {'content-type': 'application/json'});
  for (const piece of joinLists(lists[0]?.envelope ?? emptyEnvelope(fanOut), metadata, lists))
    if (!response.write(piece)) await once(response, 'drain', {signal});
  response.end();
  return true;
}

function limitOf(query: URLSearchParams): number {
  const limit = query.get('limit') || '0';
  if (!/^-?\d+$/.test(limit)) throw new Failed(failure(400, 'BadRequest', 'limit must be a whole number'));
  return Number(limit) > 0 ? Math.min(Number(limit), Number.MAX_SAFE_INTEGER) : Infinity;
}

/**
 * Any other request is met by the newest version, a paged one too. An informer lists again at the version that it
 * holds, and after its namespaces have changed no watch could follow a second list at that version.
 */
function exactVersion(query: URLSearchParams): string {
  const version = query.get('resourceVersion');
  return query.get('resourceVersionMatch') === 'Exact' && version && version !== '0' ? version : '';
}

async function readPage(fanOut: FanOut, start: Position, limit: number): Promise<Page> {
  const {kind} = fanOut;
  const namespaces = fanOut.namespaces.filter(
    name => start.namespace === '' || compareNamespaces(kind, name, start.namespace) >= 0,
  );
  const lostMidway = new Failed(expired(`you may no longer list namespace ${start.namespace}`));
  if (start.within && namespaces[0] !== start.namespace) throw lostMidway;

  const page: Page = {lists: [], refused: [], version: start.version, digest: start.digest};
  const asked: Promise<ListText | undefined>[] = [];
  // Each request under way needs a connection, which costs as much as several requests and so must serve several.
  const width = Math.min(Math.max(Math.ceil(namespaces.length / 8), 4), mostInFlight);
  let count = 0;

  for (const [index, namespace] of namespaces.entries()) {
    const within = index === 0 ? start.within : '';
    const here = {version: page.version, namespace, within, digest: page.digest};
    // The first answer goes alone, since it sets the version. After it we ask as far ahead as the page seems to reach.
    const reach = count === 0 ? Infinity : Math.ceil(((limit - count) * index) / count);
    if (reach === 0) return {...page, next: here};
    const ahead = page.lists.length === 0 ? 1 : Math.min(reach, width);
    for (const name of namespaces.slice(asked.length, index + ahead)) {
      const answer = readNamespace(fanOut, {...here, namespace: name}, limit);
      // A page may end, or fail, before it comes to this answer.
      answer.catch(() => undefined);
      asked.push(answer);
    }

    const list = await asked[index];
    if (!list) {
      if (within) throw lostMidway;
      page.refused.push(namespace);
      continue;
    }
    // A page may be short. Only the API server can make a token for the middle of a namespace.
    if (count > 0 && count + list.count > limit) return {...page, next: here};
    const {resourceVersion = '', continue: rest} = list.envelope.metadata ?? {};
    page.version ||= resourceVersion;
    page.lists.push(list);
    count += list.count;
    if (rest) return {...page, next: {...here, version: page.version, within: rest}};
    page.digest = digestWith(page.digest, namespace);
  }
  return page;
}

/** Undefined if the caller may not list there. */
async function readNamespace(
  {exchange: {cluster, signal}, accept, headers, requestFor}: FanOut,
  {namespace, version, within}: Position,
  limit: number,
): Promise<ListText | undefined> {
  const {path, query: shared} = requestFor(namespace);
  const query = {
    ...shared,
    limit: limit < Infinity ? limit : undefined,
    // The API server's token holds the version.
    ...(within ? {continue: within} : version && {resourceVersion: version, resourceVersionMatch: 'Exact'}),
  };
  const answer = await cluster.sendRaw('GET', path, {query, accept, headers, signal});
  if (answer.status === 403) return undefined;
  if (answer.status !== 200) throw failureIn(namespace, path, answer);
  return splitList(answer.text);
}

function emptyEnvelope({accept, kind: {apiVersion, kind}}: FanOut): ListText['envelope'] {
  const [first = ''] = accept.split(',');
  const as = /;\s*as=(\w+)/.exec(first)?.[1];
  if (!as) return {apiVersion, kind: `${kind}List`};
  const version = /;\s*v=(\w+)/.exec(first)?.[1] ?? 'v1';
  return {
    apiVersion: `meta.k8s.io/${version}`,
    kind: as,
    ...(as === 'Table' && {columnDefinitions: [], rows: []}),
  };
}
