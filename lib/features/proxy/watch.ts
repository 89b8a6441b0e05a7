// A watch across the caller's namespaces. Their events come in no common order, so no resourceVersion says where the
// merged watch stands, and it always ends with 410.
import {once} from 'node:events';
import type {IncomingMessage} from 'node:http';
import {addAbortSignal} from 'node:stream';
import {type CallerRights, readCallerRights} from '../../tenancy/rights.js';
import {inParallel, pause} from '../../util/async.js';
import {isSame} from '../../util/json.js';
import {digestWith, failureIn, type FanOut, mostInFlight, warnOfLeftOut} from './fan-out.js';
import {isSet} from './request-path.js';
import type {ServedLists} from './served-lists.js';
import {expired, Failed, type Failure, failure, failureOf} from './status.js';

/** How often a watch asks whether the caller's namespaces are still the same. docs/owners.md states it. */
const rightsInterval = 3000;

const namespacesChanged = expired('your namespaces have changed');
const cannotResume = expired('a watch across namespaces cannot be resumed');

/** False, with nothing sent, if the caller may watch the kind in none of their namespaces. */
export async function serveWatch(fanOut: FanOut, served: ServedLists): Promise<boolean> {
  const {query, response} = fanOut.exchange;
  // client-go then falls back to a list and a watch.
  if (isSet(query, 'sendInitialEvents'))
    throw new Failed(
      failure(422, 'Invalid', 'sendInitialEvents does not work across namespaces: list, then watch'),
    );

  const version = query.get('resourceVersion') ?? '';
  const followsList = version !== '' && version !== '0';
  const listed = followsList ? served.digestAt(fanOut, version) : undefined;
  if (followsList && listed === undefined) return endWith(fanOut, cannotResume);

  const streams = await inParallel(fanOut.namespaces, name => openWatch(fanOut, name, version), {
    workers: mostInFlight,
  });
  const refused = fanOut.namespaces.filter((_, index) => !streams[index]);
  const watched = fanOut.namespaces.filter((_, index) => streams[index]);
  if (watched.length === 0 && refused.length > 0) return false;
  if (followsList && listed !== watched.reduce(digestWith, '')) return endWith(fanOut, namespacesChanged);

  warnOfLeftOut(fanOut, refused);
  response.writeHead(200, {'content-type': 'application/json'}).flushHeaders();
  // Each stream may wait for it to drain.
  response.setMaxListeners(0);
  const endings = [
    ...streams.flatMap(stream => (stream ? [passEvents(fanOut, stream)] : [])),
    untilRightsChange(fanOut, refused).catch(failureOf),
    ...timeLimit(fanOut),
  ];
  return endWith(fanOut, await Promise.race(endings));
}

function endWith({exchange: {response}}: FanOut, status: Failure): true {
  if (!response.headersSent) response.writeHead(200, {'content-type': 'application/json'});
  response.end(`${JSON.stringify({type: 'ERROR', object: status})}\n`);
  return true;
}

/** Undefined if the caller may not watch there. The stream is closed when the sender's request ends. */
async function openWatch(
  fanOut: FanOut,
  namespace: string,
  version: string,
): Promise<IncomingMessage | undefined> {
  const {cluster, signal} = fanOut.exchange;
  const {path, query} = fanOut.requestFor(namespace);
  const search = new URLSearchParams({...query, watch: 'true', resourceVersion: version});
  const headers = {...fanOut.headers, accept: fanOut.accept};
  const answer = await cluster.relay({method: 'GET', path: `${path}?${search}`, headers, signal});
  if (answer.status === 403) return undefined;
  if (answer.status !== 200) throw failureIn(namespace, path, answer);
  return addAbortSignal(signal, answer.response);
}

/** Writes whole lines only, so that events of two namespaces never mix. Returns why it ended. */
async function passEvents({exchange: {response, signal}}: FanOut, stream: IncomingMessage): Promise<Failure> {
  let rest = '';
  try {
    for await (const text of stream.setEncoding('utf8') as AsyncIterable<string>) {
      const lines = text.split('\n');
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? '';
      for (const line of lines.filter(Boolean)) {
        const {type, object} = JSON.parse(line) as {type: string; object: Failure};
        if (type === 'ERROR') return object;
        if (response.writableEnded) return cannotResume;
        // A bookmark speaks for one namespace only.
        if (type !== 'BOOKMARK' && !response.write(`${line}\n`)) await once(response, 'drain', {signal});
      }
    }
  } catch {
    // Whatever cut it, the client's new list will report a failure that lasts.
  }
  return cannotResume;
}

async function untilRightsChange(fanOut: FanOut, refused: string[]): Promise<Failure> {
  const {client, signal} = fanOut.exchange;
  const {group, resource, namespaced} = fanOut.kind;
  const relevant = ({namespaces, grants}: CallerRights): string[] =>
    namespaced ? grants.map(({namespace, role}) => `${namespace}/${role}`).sort() : namespaces;
  const waiting = [...refused];

  for (;;) {
    await pause(rightsInterval, signal);
    if (!isSame(relevant(await readCallerRights(client)), relevant(fanOut.rights))) return namespacesChanged;
    // A RoleBinding may arrive after the grant that announces it. A few are asked about each time, in turn.
    const some = waiting.splice(0, mostInFlight);
    waiting.push(...some);
    const allowed = await inParallel(some, name =>
      client.can({verb: 'watch', group, resource, ...(namespaced ? {namespace: name} : {name})}),
    );
    if (allowed.includes(true)) return namespacesChanged;
  }
}

/** The API server keeps to `timeoutSeconds` too, but a caller with no namespace has no watch there. */
function timeLimit({exchange: {query, signal}, namespaces}: FanOut): Promise<Failure>[] {
  const seconds = Number(query.get('timeoutSeconds'));
  if (namespaces.length > 0 || !(seconds > 0)) return [];
  return [pause(Math.min(seconds, 86_400) * 1000, signal).then(() => cannotResume)];
}
