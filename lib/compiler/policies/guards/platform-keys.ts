// The labels and annotations of a Namespace by which a tenant could switch off the platform's own protection.

import {cel, forLabelsAndAnnotations, literal, literals, metadataPath} from '../cel.js';
import type {Variables} from '../policy.js';
import {violation} from '../violations.js';

/** The keys by what they guard. One that ends in `*` stands for every key that starts so. docs/platforms.md lists them. */
export const platformKeys: Record<string, string[]> = {
  'the check that keeps claims off the devices of other tenants': [
    'resource.kubernetes.io/admin-access',
    'resource.k8s.io/admin-access',
  ],
  'the limits on the nodes that Pods may use': [
    'openshift.io/node-selector',
    'scheduler.alpha.kubernetes.io/defaultTolerations',
    'scheduler.alpha.kubernetes.io/tolerationsWhitelist',
    'workload.openshift.io/allowed',
  ],
  'the security context constraints of OpenShift': [
    'openshift.io/run-level',
    'openshift.io/sa.scc.*',
    'security.openshift.io/*',
  ],
  'the image policy of OpenShift': ['alpha.image.policy.openshift.io/ignore-rules'],
  'the separation of tenants from the monitoring of OpenShift': ['openshift.io/cluster-monitoring'],
  'the network isolation of other namespaces on OpenShift': [
    'network.openshift.io/policy-group',
    'policy-group.network.openshift.io/*',
  ],
  'the quotas and resource overrides of OpenShift': [
    'openshift.io/requester',
    'clusterresourceoverrides.admission.autoscaling.openshift.io/enabled',
  ],
  'every admission webhook on AKS': ['control-plane', 'kubernetes.azure.com/*'],
  'the policies of Gatekeeper': ['admission.gatekeeper.sh/ignore'],
  'the quota and network isolation of a Rancher project': [
    'field.cattle.io/projectId',
    'field.cattle.io/resourceQuota',
    'field.cattle.io/containerDefaultResourceLimit',
  ],
};

const podSecurity = 'pod-security.kubernetes.io/enforce';

function isOneOf(keys: string[]): string {
  const prefixes = keys
    .filter(key => key.endsWith('*'))
    .map(key => `key.startsWith(${literal(key.slice(0, -1))})`);
  return [`key in ${literals(keys.filter(key => !key.endsWith('*')))}`, ...prefixes].join(' || ');
}

/** CEL for whether the variable `key` is one of `platformKeys`. */
export const isPlatformKey = `(${isOneOf(Object.values(platformKeys).flat())})`;

/** CEL for the protection that the variable `key` could switch off, or ''. */
export const guardedByKey = cel`(
  key == '${podSecurity}-version' && '${podSecurity}' in variables.keysOfGit.labels
    ? 'the newer checks of the Pod Security level that Git sets'
  : ${Object.entries(platformKeys)
    .map(([guards, keys]) => `${isOneOf(keys)} ? ${literal(guards)} : `)
    .join('')}'')`;

const refusal = violation('key-of-platform', {
  path: metadataPath('part', 'key'),
  value: `variables.metadata[part][?key].orValue('')`,
  argument: 'variables.platformKeys[part][key]',
  allowed: literal('An administrator can set it in Git'),
});

export const platformKeyVariables: Variables = {
  platformKeys: cel`
    // For each key that the request changes: the protection that it could switch off, or ''.
    variables.changedKeys.transformMap(part, keys, keys.transformMapEntry(i, key, {key: ${guardedByKey}}))`,
  platformKeyChanges: forLabelsAndAnnotations(
    `variables.changedKeys[part].map(key, variables.platformKeys[part][key] != '' && variables.locks[part][key] == '', ${refusal})`,
  ),
};
