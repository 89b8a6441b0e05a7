// Small objects for tests that need a tenant, and do not care much which.
import {folderWith} from './cli.js';

export function tenantOf(name: string, owner: string, namespaces: string, spec: object = {}) {
  return {
    apiVersion: 'capsule.clastix.io/v1beta2',
    kind: 'Tenant',
    metadata: {name, ...(namespaces && {annotations: {'capsule-gitops/namespaces': namespaces}})},
    spec: {owners: [{kind: 'User', name: owner}], ...spec},
  };
}

export function namespaceOf(name: string) {
  return {apiVersion: 'v1', kind: 'Namespace', metadata: {name}};
}

export function podOf(namespace: string, image: string, name = 'app') {
  return {
    apiVersion: 'v1',
    kind: 'Pod',
    metadata: {name, namespace},
    spec: {containers: [{name: 'app', image}]},
  };
}

/** A folder with a file for each object. */
export function repositoryWith(...objects: {kind: string; metadata?: {name: string}}[]): string {
  return folderWith(
    Object.fromEntries(objects.map(object => [`${object.kind}-${object.metadata?.name}.json`, object])),
  );
}
