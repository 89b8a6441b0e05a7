// One request to the proxy, and the means to answer it as its sender.
import {setMaxListeners} from 'node:events';
import type {IncomingMessage, OutgoingHttpHeaders, ServerResponse} from 'node:http';
import {Client} from '../../kube/client/client.js';
import type {Cluster} from '../../kube/client/connect.js';
import {Failed, failure} from './status.js';

export type Exchange = {
  request: IncomingMessage;
  response: ServerResponse;
  path: string;
  query: URLSearchParams;
  cluster: Cluster;
  /** The sender's own `--as` and the like, which hold for every request that we make for them. */
  impersonation: OutgoingHttpHeaders;
  /** Asks with those headers. */
  client: Client;
  /** Aborts when the answer has ended, or the sender has gone. */
  signal: AbortSignal;
};

export function exchangeOf(cluster: Cluster, request: IncomingMessage, response: ServerResponse): Exchange {
  const impersonation = Object.fromEntries(
    Object.entries(request.headersDistinct).filter(([name]) => name.startsWith('impersonate-')),
  );
  // Otherwise a proxy that an administrator started with --as would act as anyone.
  if (cluster.impersonates && Object.keys(impersonation).length > 0)
    throw new Failed(
      failure(
        403,
        'Forbidden',
        'this proxy already acts as another user: give --as to it or to its command, not to both',
      ),
    );

  const ended = new AbortController();
  response.once('close', () => ended.abort());
  const {signal} = ended;
  // Each request of a fan-out listens to it.
  setMaxListeners(0, signal);
  const send: Client['request'] = (method, path, options) =>
    cluster.request(method, path, {...options, headers: impersonation, signal});
  const [path = '', ...query] = (request.url ?? '').split('?');
  return {
    request,
    response,
    path,
    query: new URLSearchParams(query.join('?')),
    cluster,
    impersonation,
    client: new Client({send}, cluster.namespace),
    signal,
  };
}
