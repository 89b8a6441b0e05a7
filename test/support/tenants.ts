// Small objects for tests of what is applied to a cluster.
import {folderWith} from './cli.js';
import {tenant} from './repository.js';

/** A Tenant with one owner. `namespaces` is comma-separated. */
export function tenantOf(name: string, owner: string, namespaces: string, spec: object = {}) {
  return tenant(name, namespaces ? [namespaces] : [], {owners: [{kind: 'User', name: owner}], ...spec});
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
export function folderOf(
  ...objects: {kind: string; metadata?: {name: string}; [field: string]: unknown}[]
): string {
  return folderWith(
    Object.fromEntries(objects.map(object => [`${object.kind}-${object.metadata?.name}.json`, object])),
  );
}
