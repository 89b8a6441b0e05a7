// Checks on rules and metadata that can only run once their templates are expanded for a namespace.
import {checkMetadataEntry} from '../checks/names.js';
import {checkRule} from '../checks/rule.js';
import type {AppliedRule} from '../types.js';
import type {NamespaceAssignment} from './assignments.js';
import type {TenantContext} from './context.js';
import {type Addition, checkReserved, isReserved, type LabelsAndAnnotations} from './metadata.js';

export function checkAdditions(
  context: TenantContext,
  assignment: NamespaceAssignment,
  authored: LabelsAndAnnotations,
  result: LabelsAndAnnotations,
  additions: readonly Addition[],
): void {
  for (const {metadataField, key, value, at} of additions) {
    if (isReserved(metadataField, key)) {
      checkReserved(context, assignment.name, key, value, at);
      continue;
    }
    checkMetadataEntry(metadataField, key, value, at).forEach(context.report);
    const written = authored[metadataField][key];
    if (
      assignment.manifest &&
      Object.hasOwn(authored[metadataField], key) &&
      written !== result[metadataField][key]
    ) {
      context.report({
        severity: 'warning',
        code: 'metadata-overridden',
        at: assignment.manifest.locate(['metadata', metadataField, key]),
        message: `namespace "${assignment.name}" sets ${key} to "${written}", and tenant "${context.name}" overrides it with "${result[metadataField][key]}"`,
        fix: 'remove it here, or move it in the Tenant to additionalMetadataList, with a namespaceSelector',
      });
    }
  }
}

/** A rule with no template has been checked as it was written. */
export function checkExpandedRule(context: TenantContext, {index, rule}: AppliedRule): void {
  if (rule !== context.spec.rules?.[index]) checkRule(rule, ['spec', 'rules', index]).forEach(context.report);
}
