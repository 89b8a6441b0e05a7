// A cordon that is made on the cluster: one more binding of the cordon policy. It lacks our marker, so no sync prunes it.

import {annotationKeys, labelKeys} from '../compiler/format/keys.js';
import {cordonBindingName, policyName} from '../compiler/format/names.js';
import {ignoreStatus} from '../kube/client/api-error.js';
import {Client, refTo} from '../kube/client/client.js';
import {kinds} from '../kube/core/kinds.js';
import type {KubeObject} from '../kube/core/object.js';
import {inParallel} from '../util/async.js';
import {isSame} from '../util/json.js';
import type {CallerRights} from './rights.js';

/** `at` is a timestamp. */
export type Cordon = {tenant: string; by: string; at: string};

export function cordonBinding(tenant: string, by: string): KubeObject {
  const {apiVersion, kind} = kinds.validatingPolicyBinding;
  const namespaceSelector = {matchLabels: {[labelKeys.tenant]: tenant}};
  return {
    apiVersion,
    kind,
    metadata: {
      name: cordonBindingName(tenant),
      labels: {[labelKeys.cordon]: tenant},
      annotations: {[annotationKeys.cordonedBy]: by},
    },
    spec: {
      policyName: policyName('cordon'),
      matchResources: {matchPolicy: 'Equivalent', namespaceSelector, objectSelector: {}},
      validationActions: ['Deny'],
    },
  };
}

/** Undefined for any other binding, and for one that was edited and so may freeze nothing. */
export function cordonOf(binding: KubeObject): Cordon | undefined {
  const {name, labels = {}, annotations = {}, creationTimestamp: at = ''} = binding.metadata;
  const tenant = labels[labelKeys.cordon];
  if (tenant === undefined || name !== cordonBindingName(tenant)) return undefined;
  const by = annotations[annotationKeys.cordonedBy] ?? '<unknown>';
  return isSame(binding['spec'], cordonBinding(tenant, by)['spec']) ? {tenant, by, at} : undefined;
}

export function formatCordon({by, at}: Cordon): string {
  return `by ${by} at ${at}`;
}

/** By tenant, as far as the caller may read them. Everyone whom a Tenant names may read its own. */
export async function findCordons(cluster: Client, rights: CallerRights): Promise<Map<string, Cordon>> {
  const kind = kinds.validatingPolicyBinding;
  const bindings = rights.administrator
    ? await ignoreStatus([403, 404], cluster.list(kind, {labelSelector: labelKeys.cordon}))
    : await inParallel(
        rights.policyBindings.filter(name => name.startsWith(cordonBindingName(''))),
        name => ignoreStatus([403, 404], cluster.get(refTo(kind, name))),
      );
  const cordons = (bindings ?? []).flatMap(binding => (binding && cordonOf(binding)) ?? []);
  return new Map(cordons.map(cordon => [cordon.tenant, cordon]));
}

export function isCordonedByGit({metadata}: KubeObject): boolean {
  return metadata.labels?.[labelKeys.cordoned] === 'true';
}
