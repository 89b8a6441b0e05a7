// `cordoned`, `preventDeletion`, and edits of a Tenant on the cluster.

import {annotationKeys, labelKeys} from '../../format/keys.js';
import {isKubernetes, orAdministrator, username} from '../callers.js';
import {cel, isCreate, literal, when} from '../cel.js';
import {hasLabels, resourceRule, type ValidatingPolicy} from '../policy.js';
import {onlyViolations, violation} from '../violations.js';

export function cordonGuard(): ValidatingPolicy {
  const cordoned = {...hasLabels(labelKeys.tenant), matchLabels: {[labelKeys.cordoned]: 'true'}};
  const frozen = violation('cordoned', {
    path: `'namespace'`,
    value: 'has(request.namespace) ? request.namespace : variables.name',
    field: `'cordoned'`,
    allowed: literal('An administrator can run kubectl capsule uncordon'),
  });
  return {
    topic: 'cordon',
    description:
      "Protects a cordoned tenant's namespaces from writes, exec and attach by its people and ServiceAccounts. Administrators, Kubernetes, the platform and outside accounts still write, and any account may renew a Lease or record an Event.",
    resources: [
      resourceRule('*', ['*/*'], ['CREATE', 'UPDATE', 'DELETE']),
      resourceRule('', ['pods/attach', 'pods/exec'], ['CONNECT']),
      resourceRule('', ['namespaces', 'namespaces/*'], ['CREATE', 'UPDATE', 'DELETE'], '*'),
    ],
    bindings: [{namespaceSelector: cordoned}],
    conditions: {'not-kubernetes-itself': `!${isKubernetes}`},
    rulesFrom: `(namespaceObject != null ? dyn(namespaceObject) : ${isCreate} ? dyn(object) : dyn(oldObject))`,
    variables: {
      isAccount: `${username}.startsWith('system:serviceaccount:')`,
      isOutsideAccount: 'variables.isAccount && !variables.isTenantAccount && !variables.isNamedAccount',
      keepsRunning: cel`
        // A workload that cannot renew its Lease loses leadership, and one that cannot record Events fails unseen.
        variables.isAccount && (request.resource.resource == 'leases'
          ? request.resource.group == 'coordination.k8s.io' && request.operation == 'UPDATE'
          : request.resource.resource == 'events' && request.resource.group in ['', 'events.k8s.io'] && request.operation != 'DELETE')`,
    },
    violations: `variables.isOutsideAccount || variables.keepsRunning ? [] : [${frozen}]`,
    unless: orAdministrator,
    platformMay: onlyViolations('cordoned'),
  };
}

export function deletionGuard(): ValidatingPolicy {
  const prevented = violation('deletion-prevented', {
    path: `'Tenant'`,
    value: 'variables.name',
    field: `'preventDeletion'`,
    allowed: literal('Turn the field off and sync before you remove it'),
  });
  return {
    topic: 'tenant-deletion',
    description:
      'Protects a Tenant with preventDeletion from being deleted by anyone, administrators included.',
    resources: [resourceRule('capsule.clastix.io', ['tenants'], ['DELETE'], 'Cluster')],
    bindings: [{}],
    readsRules: false,
    violations: when('dyn(oldObject).?spec.?preventDeletion.orValue(false)', `[${prevented}]`),
  };
}

/** It only warns: with the webhook down or Git out of reach, such an edit may be what an administrator wants. */
export function tenantEditWarning(): ValidatingPolicy {
  const digestIn = (metadata: string): string =>
    `variables.${metadata}.annotations[?'${annotationKeys.specDigest}'].orValue('')`;
  const edited = violation('tenant-edited', {
    path: `'Tenant'`,
    value: 'variables.name',
    allowed: cel`'Change it in Git. To freeze the tenant at once, run kubectl capsule cordon ' + variables.name`,
  });
  return {
    topic: 'tenant-edits',
    description:
      'Warns any caller who edits the spec of a rendered Tenant on the cluster, since rules and access are rendered from Git. It refuses nothing.',
    resources: [resourceRule('capsule.clastix.io', ['tenants'], ['UPDATE'], 'Cluster')],
    bindings: [{objectSelector: hasLabels(labelKeys.managedBy)}],
    conditions: {'changes-the-spec': 'dyn(object).?spec != dyn(oldObject).?spec'},
    warns: true,
    readsRules: false,
    variables: {
      writer: `dyn(request).?options.?fieldManager.orValue('')`,
      isSync: cel`
        // A sync brings a new digest of the spec. One that undoes an edit comes from the manager of the digest.
        ${digestIn('metadata')} != '' && (${digestIn('metadata')} != ${digestIn('oldMetadata')}
          || dyn(oldObject).metadata.?managedFields.orValue([]).exists(entry, entry.?manager.orValue('-') == variables.writer
            && entry.?fieldsV1[?'f:metadata'][?'f:annotations'][?'f:${annotationKeys.specDigest}'].hasValue()))`,
    },
    violations: when(
      `'${labelKeys.managedBy}' in variables.oldMetadata.labels && !variables.isSync`,
      `[${edited}]`,
    ),
  };
}
