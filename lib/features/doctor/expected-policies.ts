// The policies that a cluster should have, worked out from the cluster alone.

import {annotationKeys} from '../../compiler/format/keys.js';
import {policyName} from '../../compiler/format/names.js';
import {mutatingPolicies, validatingPolicies} from '../../compiler/policies/registry.js';
import {renderMutatingPolicy, renderValidatingPolicy} from '../../compiler/policies/render-policy.js';
import {kinds} from '../../kube/core/kinds.js';
import type {KubeObject} from '../../kube/core/object.js';
import {ofKind} from '../apply/inventory.js';
import type {CheckContext} from './types.js';

export function expectedPolicies({
  inventory,
  webhook,
}: Pick<CheckContext, 'inventory' | 'webhook'>): KubeObject[] {
  const listed = ofKind(inventory, kinds.validatingPolicy).flatMap(
    ({metadata}) => metadata.annotations?.[annotationKeys.mutatingPolicies]?.split(' ') ?? [],
  );
  // The first release stored no such list, but there a policy still shows that its binding is missing, and the reverse.
  const present = [kinds.mutatingPolicy, kinds.mutatingPolicyBinding]
    .flatMap(kind => ofKind(inventory, kind))
    .map(({metadata}) => metadata.name);
  const defaults = mutatingPolicies.filter(({topic}) => [...listed, ...present].includes(policyName(topic)));
  return [
    ...validatingPolicies(webhook).flatMap(renderValidatingPolicy),
    ...defaults.flatMap(renderMutatingPolicy),
  ];
}
