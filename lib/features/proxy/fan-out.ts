// One list or watch across the cluster, as a request for each of the caller's namespaces.
import {createHash} from 'node:crypto';
import type {OutgoingHttpHeaders} from 'node:http';
import {ApiError} from '../../kube/client/api-error.js';
import type {HttpAnswer} from '../../kube/client/connections.js';
import {replyOf, userAgent} from '../../kube/client/transport.js';
import {type KindInfo, kinds, versionPath} from '../../kube/core/kinds.js';
import {type CallerRights, readCallerRights} from '../../tenancy/rights.js';
import {compareText, plural, sortedUnique} from '../../util/text.js';
import type {Exchange} from './exchange.js';
import {addWarning, Failed, failureOf} from './status.js';

/** How many requests one list has under way, and how many watches one watch is opening. docs/owners.md states it. */
export const mostInFlight = 16;

export type FanOut = {
  exchange: Exchange;
  kind: KindInfo;
  rights: CallerRights;
  /** In the order in which the API server would list their objects. */
  namespaces: string[];
  accept: string;
  headers: OutgoingHttpHeaders;
  /** The path and query that ask one namespace for what the sender asked of all. */
  requestFor(namespace: string): {path: string; query: Record<string, string>};
};

/** Whether a Tenant names the caller. Anyone else gets the cluster's own refusals. */
export function isInTenant({grants, tenants}: CallerRights): boolean {
  return grants.length > 0 || tenants.length > 0;
}

export const isNamespaceKind = ({apiVersion, resource}: KindInfo): boolean =>
  apiVersion === kinds.namespace.apiVersion && resource === kinds.namespace.resource;

/** The API server sorts by the key NAMESPACE/NAME, which puts `a-b` before `a`. */
export function compareNamespaces(kind: KindInfo, a: string, b: string): number {
  return kind.namespaced ? compareText(`${a}/`, `${b}/`) : compareText(a, b);
}

/** Undefined if the caller is in no tenant. */
export async function planFanOut(exchange: Exchange, kind: KindInfo): Promise<FanOut | undefined> {
  const rights = await readCallerRights(exchange.client);
  if (!isInTenant(rights)) return undefined;
  const names = kind.namespaced
    ? sortedUnique(rights.grants.map(({namespace}) => namespace))
    : rights.namespaces;
  const {query, request, impersonation} = exchange;
  const passed = [
    'labelSelector',
    'fieldSelector',
    'includeObject',
    'timeout',
    'timeoutSeconds',
    'shardSelector',
  ];
  const shared = Object.fromEntries(
    passed.flatMap(name => (query.has(name) ? [[name, query.get(name)!]] : [])),
  );
  const base = versionPath(kind.apiVersion);

  return {
    exchange,
    kind,
    rights,
    namespaces: names.toSorted((a, b) => compareNamespaces(kind, a, b)),
    accept: asJson(request.headers.accept),
    headers: {...impersonation, 'user-agent': request.headers['user-agent'] ?? userAgent},
    requestFor(namespace) {
      if (kind.namespaced)
        return {path: `${base}/namespaces/${encodeURIComponent(namespace)}/${kind.resource}`, query: shared};
      // The authorizer takes a name from a selector only if that names just one, or names it first.
      const fieldSelector = [`metadata.name=${namespace}`, shared['fieldSelector']].filter(Boolean).join();
      return {path: `${base}/namespaces`, query: {...shared, fieldSelector}};
    },
  };
}

/** The same choices of table, metadata or whole objects, each in JSON, which is the one encoding that we can join. */
export function asJson(accept = ''): string {
  const choices = accept.split(',').map(choice => choice.replace(/^[^;]*/, 'application/json'));
  return [...new Set(choices)].join();
}

/** An answer that is neither a success nor a refusal ends the whole request. */
export function failureIn(namespace: string, path: string, answer: HttpAnswer): Failed {
  const status = failureOf(new ApiError('GET', path, replyOf(answer)));
  // A bad selector is the same in every namespace.
  return new Failed(
    status.code === 400 ? status : {...status, message: `namespace ${namespace}: ${status.message}`},
  );
}

export function warnOfLeftOut({exchange, kind}: FanOut, refused: string[]): void {
  if (refused.length === 0) return;
  const some = refused.slice(0, 3).join(', ') + (refused.length > 3 ? ', ...' : '');
  addWarning(
    exchange.response,
    `left out ${plural(refused.length, 'namespace')} where you may not list ${kind.resource}: ${some}`,
  );
}

/** Stands for the namespaces that have been read, in order, in a size that fits a continue token. */
export function digestWith(digest: string, namespace: string): string {
  return createHash('sha256').update(`${digest}/${namespace}`).digest('base64url').slice(0, 22);
}
