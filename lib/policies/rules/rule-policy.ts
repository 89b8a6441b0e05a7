import {labelKeys} from '../../model/keys.js';
import {featureLabels} from '../features.js';
import {labelled, onlyBookkeeping, type ValidatingPolicy} from '../policy.js';
import type {Mode} from '../rows.js';

/** What the policies for a Tenant's rules share. Rules bind every caller; auditing is the same CEL on other tables. */
export function rulePolicy(mode: Mode, policy: ValidatingPolicy): ValidatingPolicy {
  const audits = mode === 'audit';
  return {
    skip: onlyBookkeeping,
    bindings: [{namespaceSelector: labelled(audits ? featureLabels.audit : labelKeys.tenant)}],
    ...policy,
    ...(audits && {topic: `audit-${policy.topic}`, warns: true}),
  };
}
