// The syntax that Kubernetes demands of names, labels and selectors.
import {isDnsLabel, isDnsSubdomain, isLabelValue, isQualifiedName} from '../../../kube/core/names.js';
import {type MetadataField, metadataFields, type StringMap} from '../../../kube/core/object.js';
import type {LabelSelector} from '../../../kube/core/types.js';
import type {FieldPath} from '../../../util/field-path.js';
import {quoted} from '../../../util/text.js';
import {keyPrefix, labelKeys} from '../../format/keys.js';
import type {AddedMetadata} from '../generated/types.js';
import {type FieldDiagnostic, FieldReporter, isTemplate} from './field.js';
import {isPlaceholder, placeholderFix} from './pasted-text.js';
const wordRule = 'at most 63 letters, digits and inner "-", "_" or "."';
const mostAnnotationBytes = 256 * 1024;

export function checkDnsLabel(name: string, at: FieldReporter): void {
  if (isDnsLabel(name)) return;
  at.error(
    'invalid-name',
    `${quoted(name)} is not a valid name`,
    isPlaceholder(name) ? placeholderFix : 'use at most 63 lower-case letters, digits and inner "-"',
  );
}

export function checkDnsSubdomain(name: string, at: FieldReporter): void {
  if (isDnsSubdomain(name)) return;
  at.error(
    'invalid-name',
    `${quoted(name)} is not a valid name`,
    isPlaceholder(name) ? placeholderFix : 'use lower-case letters, digits and inner "-" or "."',
  );
}

export function checkKey(key: string, at: FieldReporter, metadataField: MetadataField = 'labels'): void {
  if (isQualifiedName(metadataField === 'annotations' ? key.toLowerCase() : key)) return;
  at.error(
    'invalid-key',
    `${quoted(key)} is not a valid key`,
    `use ${wordRule}, after an optional prefix such as example.com/`,
  );
}

export function checkLabelValue(value: string, at: FieldReporter): void {
  if (isLabelValue(value)) return;
  at.error(
    'invalid-label',
    `${quoted(value)} is not a valid label value`,
    isPlaceholder(value) ? placeholderFix : `use ${wordRule}`,
  );
}

export function checkLabels(labels: StringMap, at: FieldReporter): void {
  for (const [key, value] of Object.entries(labels)) {
    checkKey(key, at.in(key));
    checkLabelValue(value, at.in(key));
  }
}

export function checkMetadata(metadata: AddedMetadata, at: FieldReporter): void {
  at.with(metadata, 'labels', checkLabels);
  at.with(metadata, 'annotations', (annotations, at) => {
    let bytes = 0;
    for (const [key, value] of Object.entries(annotations)) {
      checkKey(key, at.in(key), 'annotations');
      bytes += key.length + Buffer.byteLength(value);
    }
    if (bytes > mostAnnotationBytes)
      at.error('too-large', 'Kubernetes takes 256 KiB at most', 'shorten them');
  });
}

/** One label or annotation that may hold templates, in which case that half is left for later. */
export function checkEntry(
  metadataField: MetadataField,
  key: string,
  value: string,
  at: FieldReporter,
): void {
  if (!isTemplate(key)) checkKey(key, at, metadataField);
  if (metadataField === 'labels' && !isTemplate(value)) checkLabelValue(value, at);
}

export function checkMetadataEntry(
  metadataField: MetadataField,
  key: string,
  value: string,
  path: FieldPath,
): FieldDiagnostic[] {
  return FieldReporter.check(path, at => checkEntry(metadataField, key, value, at));
}

export function eachEntry(metadata: AddedMetadata, at: FieldReporter, check: typeof checkEntry): void {
  for (const metadataField of metadataFields) {
    for (const [key, value] of Object.entries(metadata[metadataField] ?? {}))
      check(metadataField, key, value, at.in(metadataField, key));
  }
}

/** The guards tell our objects from a tenant's own by these keys. */
export function checkUnreserved(key: string, at: FieldReporter): void {
  if (!key.startsWith(keyPrefix) && key !== labelKeys.promote && key !== labelKeys.promoteOwner) return;
  at.error(
    'reserved-key',
    'a Tenant cannot set this key, since it decides what is guarded or granted',
    'use a key of your own',
  );
}

/** Labels and annotations that a Tenant puts on RoleBindings, Pods or Services, where no template expands. */
export function checkLiteralMetadata(metadata: AddedMetadata, at: FieldReporter): void {
  checkMetadata(metadata, at);
  eachEntry(metadata, at, (_section, key, _value, at) => checkUnreserved(key, at));
}

export function checkOperands(
  {operator, values = []}: {operator: string; values?: string[]},
  at: FieldReporter,
): void {
  const takesValues = operator === 'In' || operator === 'NotIn';
  if (takesValues && values.length === 0)
    at.error('invalid-selector', `${operator} needs values`, 'add values, or use Exists');
  if (!takesValues && values.length > 0) {
    at.in('values').error(
      'invalid-selector',
      `${operator} takes no values`,
      'remove them, or use In or NotIn',
    );
  }
}

export function checkSelector(selector: LabelSelector, at: FieldReporter): void {
  at.with(selector, 'matchLabels', checkLabels);
  at.each(selector, 'matchExpressions', (requirement, at) => {
    at.with(requirement, 'key', checkKey);
    at.each(requirement, 'values', checkLabelValue);
    checkOperands(requirement, at);
  });
}
