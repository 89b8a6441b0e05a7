// What the platform may change on a rendered object: nothing that the object says.

import {lastApplied, rbacGroup} from '../../../kube/core/object.js';
import {cel, literals} from '../cel.js';
import {isStatusWrite, type Variables} from '../policy.js';
import {matchesReservedKey} from './namespace-keys.js';

const same = (field: string): string => `dyn(object)${field} == dyn(oldObject)${field}`;

/** CEL for whether `holds` is true of each `field` that either map has. */
function everyField(before: string, after: string, holds: string): string {
  return `(${before}.map(field, field) + ${after}.map(field, field)).all(field, ${holds})`;
}

const readKeys = [lastApplied, 'app.kubernetes.io/managed-by'];

export const platformChangeVariables: Variables = {
  injectsCaBundle: cel`
    request.kind.group == 'admissionregistration.k8s.io'
    && size(dyn(object).?webhooks.orValue([])) == size(dyn(oldObject).?webhooks.orValue([]))
    && dyn(object).webhooks.all(i, hook, [dyn(oldObject).webhooks[i]].all(old,
      ${everyField('old', 'hook', `field == 'clientConfig' || hook[?field] == old[?field]`)}
      && hook.clientConfig.?url == old.clientConfig.?url && hook.clientConfig.?service == old.clientConfig.?service))`,
  writesStatus: cel`
    ${isStatusWrite}
    // The API server enforces the limits in a quota's status, so those may only follow its spec.
    && (request.resource.resource != 'resourcequotas' || ${same('.?status.?hard')} || dyn(object).?status.?hard == dyn(object).?spec.?hard)`,
  filledByKubernetes: cel`
    // Kubernetes binds a copied claim to its volume, and puts the token in a copied Secret of that type.
    !variables.isKubernetes || request.kind.group != '' ? ''
    : request.kind.kind == 'PersistentVolumeClaim' ? 'spec'
    : request.kind.kind == 'Secret' && dyn(oldObject).?type.orValue('') == 'kubernetes.io/service-account-token' ? 'data' : ''`,
  changesReadKey: cel`
    variables.changedKeys.exists(part, keys, keys.exists(key,
      // Selectors and templates may read any key of a Tenant or a TenantOwner.
      request.kind.group == 'capsule.clastix.io'
      || ${matchesReservedKey} || key in ${literals(readKeys)} || key.startsWith('meta.helm.sh/')
      // These would add a ClusterRole's rules to other roles, or change whose certificate a hook trusts.
      || key.startsWith('${rbacGroup}/') || key.startsWith('cert-manager.io/inject-')))`,
  keepsMeaning: cel`
    ${everyField(
      'dyn(oldObject)',
      'dyn(object)',
      cel`field == 'metadata' || ${same('[?field]')}
        || (field == 'status' && variables.writesStatus) || field == variables.filledByKubernetes || (field == 'webhooks' && variables.injectsCaBundle)`,
    )}
    && !variables.changesReadKey
    // Deleting the object that an ownerReference names would delete this one.
    && ${same('.metadata.?ownerReferences')}
    // A finalizer would keep a binding in force after Git has revoked it.
    && (!request.kind.kind.endsWith('RoleBinding') || ${same('.metadata.?finalizers')})`,
};
