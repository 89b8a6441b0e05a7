// Where each object goes in a folder of rendered manifests.
import {createHash} from 'node:crypto';
import {builtInKind} from '../../kube/core/kinds.js';
import {groupOf, type KubeObject} from '../../kube/core/object.js';
import type {Rendering} from './render.js';

export const sharedFolder = 'shared';
export const tenantsFolder = 'tenants';

/** Each object by its path, with forward slashes. The paths sort so that `kubectl apply -R` can take the folder. */
export function filesOf({shared, tenants}: Rendering): Map<string, KubeObject> {
  const files = new Map<string, KubeObject>();
  for (const object of shared) files.set(`${sharedFolder}/${pathOf(object)}`, object);
  for (const [tenant, objects] of tenants)
    for (const object of objects) files.set(`${tenantFolder(tenant)}/${pathOf(object)}`, object);
  return files;
}

export function tenantFolder(tenant: string): string {
  return `${tenantsFolder}/${fileName(tenant)}`;
}

function pathOf(object: KubeObject): string {
  const {name, namespace} = object.metadata;
  const group = groupOf(object.apiVersion);
  const isKnown = builtInKind(object) !== undefined || group === 'capsule.clastix.io';
  const kind = (isKnown ? object.kind : `${object.kind}.${group}`).toLowerCase();
  return `${namespace ? `namespaces/${fileName(namespace)}` : 'cluster'}/${fileName(`${kind}:${name}`)}.yaml`;
}

/** A name that every file system takes, and that differs for different names even where case does not count. */
function fileName(name: string): string {
  const safe = name.toLowerCase().replace(/[^a-z0-9.-]/g, '_');
  const isDevice = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/.test(name);
  if (/^[a-z0-9][a-z0-9.:-]{0,149}$/.test(name) && !isDevice) return safe;
  return `_${safe.slice(0, 100).replaceAll('.', '_')}_${createHash('sha256').update(name).digest('hex').slice(0, 12)}`;
}
