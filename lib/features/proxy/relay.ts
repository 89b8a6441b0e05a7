// Passing a request to the cluster, and its answer back, as they are.
import type {IncomingMessage, OutgoingHttpHeaders} from 'node:http';
import {buffer} from 'node:stream/consumers';
import {pipeline} from 'node:stream/promises';
import type {HttpAnswer} from '../../kube/client/connections.js';
import type {RelayedRequest} from '../../kube/client/transport.js';
import type {Exchange} from './exchange.js';
import {leadsToWorkload} from './request-path.js';

/** These are about one connection, and not about the request (RFC 9110, section 7.6.1). */
const hopByHop = [
  'connection',
  'keep-alive',
  'proxy-authorization',
  'proxy-connection',
  'te',
  'transfer-encoding',
  'upgrade',
];

/** Above the API server's limit on an object. Only a request for a Pod or a Service behind it can be larger. */
const mostBuffered = 4 * 1024 * 1024;

function endToEnd({headersDistinct}: IncomingMessage, ...dropped: string[]): OutgoingHttpHeaders {
  const isKept = (name: string): boolean => !hopByHop.includes(name) && !dropped.includes(name);
  return Object.fromEntries(Object.entries(headersDistinct).filter(([name]) => isKept(name)));
}

/** The request to send on. Its body is read first if it is small, so that it can be sent again with new credentials. */
export async function relayedRequest({request, path, signal}: Exchange): Promise<RelayedRequest> {
  const {method = 'GET', url = '/', headers: given} = request;
  const {upgrade, 'transfer-encoding': encoding} = given;
  const headers = {
    ...endToEnd(request, 'host', 'authorization', 'expect'),
    ...(upgrade && {connection: 'Upgrade', upgrade}),
    ...(encoding && {'transfer-encoding': encoding}),
  };
  const length = encoding ? Infinity : Number(given['content-length'] ?? 0);
  const payload = length === 0 ? undefined : length > mostBuffered ? request : await buffer(request);
  // A gateway's redirect leads to the cluster. A workload's is for the sender, and must not get the user's credentials.
  return {method, path: url, headers, payload, signal, keepsRedirect: leadsToWorkload(path)};
}

/** For an answer that we read ourselves. client-go decodes by the type of the answer, whichever it asked for. */
export function askingForJson(request: RelayedRequest): RelayedRequest {
  return {
    ...request,
    headers: {...request.headers, accept: 'application/json', 'accept-encoding': 'identity'},
  };
}

/** `body` stands in for that of the answer, which has been read. */
export async function passBack(exchange: Exchange, answer: HttpAnswer, body?: string): Promise<void> {
  const {response} = exchange;
  if (answer.status === 101) return tunnel(exchange, answer.response);
  const headers = endToEnd(answer.response, ...(body === undefined ? [] : ['content-length']));
  for (const [name, values] of Object.entries(headers)) response.appendHeader(name, values as string[]);
  response.writeHead(answer.status);
  const whole = body ?? answer.bytes;
  if (whole !== undefined) return void response.end(whole);
  // A client of a watch or of a log waits for the headers, and the first line may be long in coming.
  response.flushHeaders();
  await pipeline(answer.response, response);
}

/** `exec`, `attach`, `port-forward` and `cp`, over WebSocket or SPDY. */
async function tunnel(
  {request: {socket: near}}: Exchange,
  {rawHeaders, socket: far}: IncomingMessage,
): Promise<void> {
  const lines = rawHeaders.map((text, index) => (index % 2 === 0 ? `${text}: ` : `${text}\r\n`));
  near.write(`HTTP/1.1 101 Switching Protocols\r\n${lines.join('')}\r\n`, 'latin1');
  // Each side ends the other only after what it sent has been written, so the end of a file is never cut off.
  await Promise.allSettled([pipeline(far, near), pipeline(near, far)]);
  for (const socket of [near, far]) socket.destroySoon();
}
