import type {Reason} from '../admission/types.js';
import {type Finding, policyName} from './policy.js';

export type {Finding};

/** What one of our policies found. None for any other reason, or for a policy that failed to run. */
export function findingsOf(reason: Reason): Finding[] {
  if (reason.stage !== 'validating-policy' || !reason.policy.metadata.name.startsWith(policyName('')))
    return [];
  const outcome = reason.evaluate('variables.findings');
  return outcome.kind === 'value' && Array.isArray(outcome.value) ? (outcome.value as Finding[]) : [];
}
