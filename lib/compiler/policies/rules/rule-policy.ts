import {labelKeys} from '../../format/keys.js';
import type {Mode} from '../../model/rule-kinds/rows.js';
import {featureLabels} from '../features.js';
import {hasLabels, onlyBookkeeping, type ValidatingPolicy} from '../policy.js';

/** What the policies for a Tenant's rules share. Rules bind every caller; auditing is the same CEL on other tables. */
export function rulePolicy(mode: Mode, policy: ValidatingPolicy): ValidatingPolicy {
  const audits = mode === 'audit';
  return {
    skip: onlyBookkeeping,
    bindings: [{namespaceSelector: hasLabels(audits ? featureLabels.audit : labelKeys.tenant)}],
    ...policy,
    ...(audits && {topic: `audit-${policy.topic}`, warns: true}),
  };
}
