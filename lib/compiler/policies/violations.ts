import type {Reason} from '../../kube/admission/types.js';
import {policyName, type Violation} from './policy.js';

/** What one of our policies found. None for any other reason, or for a policy that failed to run. */
export function violationsOf(reason: Reason): Violation[] {
  if (reason.stage !== 'validating-policy' || !reason.policy.metadata.name.startsWith(policyName('')))
    return [];
  const outcome = reason.evaluate('variables.findings');
  return outcome.kind === 'value' && Array.isArray(outcome.value) ? (outcome.value as Violation[]) : [];
}
