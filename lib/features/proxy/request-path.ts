// What a request is about, read from its path as the API server reads it.
import {isDnsLabel} from '../../kube/core/names.js';

export type ResourcePath = {
  apiVersion: string;
  resource: string;
  namespace?: string;
  name?: string;
};

const word = '[a-z0-9.-]+';
const pattern = new RegExp(
  `^/(?:api|apis/(?<group>${word}))/(?<version>${word})(?:/namespaces/(?<namespace>${word}))?/(?<resource>${word})(?:/(?<name>[^/]+))?/?$`,
);

/** Undefined for a subresource, and for a path that is no resource's. */
export function parsePath(path: string): ResourcePath | undefined {
  const {group, version, namespace, resource, name} = pattern.exec(path)?.groups ?? {};
  if (!version || !resource || resource === 'watch') return undefined;
  if (namespace !== undefined && (!isDnsLabel(namespace) || ['status', 'finalize'].includes(resource)))
    return undefined;
  return {apiVersion: group ? `${group}/${version}` : version, resource, namespace, name};
}

export function isNamespaces({apiVersion, resource, namespace}: ResourcePath): boolean {
  return apiVersion === 'v1' && resource === 'namespaces' && namespace === undefined;
}

/** Whether the API server hands the request on to a Pod, a Service or a node, which then writes the answer. */
export function leadsToWorkload(path: string): boolean {
  return /^\/api\/v1\/(namespaces\/[^/]+\/(pods|services)|nodes)\/[^/]+\/proxy(\/|$)/.test(path);
}

/** The API server takes any value but these two for true, an empty one too. */
export function isSet(query: URLSearchParams, name: string): boolean {
  return !['0', 'false'].includes(query.get(name)?.toLowerCase() ?? 'false');
}
