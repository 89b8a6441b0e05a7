// The API server copies the labels and annotations of a Binding to its Pod, where no policy sees the change.

import {isKubernetes, orAdministrator} from '../callers.js';
import {cel, forLabelsAndAnnotations, literal, metadataPath} from '../cel.js';
import {resourceRule, type ValidatingPolicy} from '../policy.js';
import {onlyViolations, violation} from '../violations.js';

export function podBindingsGuard(): ValidatingPolicy {
  const copied = violation('key-on-binding', {
    path: metadataPath('part', 'key'),
    value: 'value',
    allowed: literal('Set it on the Pod itself'),
  });
  return {
    topic: 'pod-bindings',
    description:
      "Protects the labels and annotations of Pods from a tenant that schedules its own: the API server copies those of a Binding to the Pod, past every rule. Kubernetes and the platform's schedulers may.",
    resources: [resourceRule('', ['bindings', 'pods/binding'], ['CREATE'])],
    conditions: {'not-kubernetes-itself': `!${isKubernetes}`},
    violations: forLabelsAndAnnotations(cel`
      variables.metadata[part].transformList(key, value,
        // The API server itself adds these, from the node.
        !(part == 'labels' && key in ['topology.kubernetes.io/region', 'topology.kubernetes.io/zone']), ${copied})`),
    unless: orAdministrator,
    platformMay: onlyViolations('key-on-binding'),
  };
}
