// The checks that had to wait for a namespace.
import {checkMetadataEntry} from '../checks/names.js';
import {checkRule} from '../checks/rule.js';
import type {AppliedRule} from '../types.js';
import type {Claim} from './claims.js';
import {type Addition, checkReserved, isReserved, type Metadata} from './metadata.js';
import type {Scope} from './scope.js';

export function checkAdditions(
  scope: Scope,
  claim: Claim,
  authored: Metadata,
  result: Metadata,
  additions: readonly Addition[],
): void {
  for (const {section, key, value, at} of additions) {
    if (isReserved(section, key)) {
      checkReserved(scope, claim.name, key, value, at);
      continue;
    }
    checkMetadataEntry(section, key, value, at).forEach(scope.report);
    const written = authored[section][key];
    if (claim.manifest && Object.hasOwn(authored[section], key) && written !== result[section][key]) {
      scope.report({
        severity: 'warning',
        code: 'metadata-overridden',
        at: claim.manifest.locate(['metadata', section, key]),
        message: `namespace "${claim.name}" sets ${key} to "${written}", and tenant "${scope.name}" overrides it with "${result[section][key]}"`,
        fix: 'remove it here, or move it in the Tenant to additionalMetadataList, with a namespaceSelector',
      });
    }
  }
}

/** A rule with no template has been checked as it was written. */
export function checkExpandedRule(scope: Scope, {index, rule}: AppliedRule): void {
  if (rule !== scope.spec.rules?.[index]) checkRule(rule, ['spec', 'rules', index]).forEach(scope.report);
}
