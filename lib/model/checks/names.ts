// The syntax that Kubernetes demands of names, labels and selectors.
import type {StringMap} from '../../kube/object.js';
import type {LabelSelector} from '../../kube/selector.js';
import {quoted} from '../../source/problem.js';
import {keyPrefix, labelKeys} from '../keys.js';
import type {FieldPath} from '../types.js';
import {Field, type Finding, isTemplate} from './field.js';

export const sections = ['labels', 'annotations'] as const;
export type Section = (typeof sections)[number];
type Metadata = Partial<Record<Section, StringMap>>;

const subdomain = /^[a-z0-9](?:[-a-z0-9]*[a-z0-9])?(?:\.[a-z0-9](?:[-a-z0-9]*[a-z0-9])?)*$/;
const word = /^[A-Za-z0-9](?:[\w.-]{0,61}[A-Za-z0-9])?$/;
const wordRule = 'at most 63 letters, digits and inner "-", "_" or "."';
const mostAnnotationBytes = 256 * 1024;

export function isDnsLabel(text: string): boolean {
  return /^[a-z0-9](?:[-a-z0-9]{0,61}[a-z0-9])?$/.test(text);
}

export function isDnsSubdomain(text: string): boolean {
  return text.length <= 253 && subdomain.test(text);
}

export function isQualifiedName(text: string): boolean {
  const slash = text.indexOf('/');
  return word.test(text.slice(slash + 1)) && (slash < 0 || isDnsSubdomain(text.slice(0, slash)));
}

export function checkDnsLabel(name: string, at: Field): void {
  if (isDnsLabel(name)) return;
  at.error(
    'invalid-name',
    `${quoted(name)} is not a valid name`,
    'use at most 63 lower-case letters, digits and inner "-"',
  );
}

export function checkDnsSubdomain(name: string, at: Field): void {
  if (isDnsSubdomain(name)) return;
  at.error(
    'invalid-name',
    `${quoted(name)} is not a valid name`,
    'use lower-case letters, digits and inner "-" or "."',
  );
}

export function checkKey(key: string, at: Field, section: Section = 'labels'): void {
  if (isQualifiedName(section === 'annotations' ? key.toLowerCase() : key)) return;
  at.error(
    'invalid-key',
    `${quoted(key)} is not a valid key`,
    `use ${wordRule}, after an optional prefix such as example.com/`,
  );
}

export function checkLabelValue(value: string, at: Field): void {
  if (value === '' || word.test(value)) return;
  at.error('invalid-label', `${quoted(value)} is not a valid label value`, `use ${wordRule}`);
}

export function checkLabels(labels: StringMap, at: Field): void {
  for (const [key, value] of Object.entries(labels)) {
    checkKey(key, at.in(key));
    checkLabelValue(value, at.in(key));
  }
}

export function checkMetadata(metadata: Metadata, at: Field): void {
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
export function checkEntry(section: Section, key: string, value: string, at: Field): void {
  if (!isTemplate(key)) checkKey(key, at, section);
  if (section === 'labels' && !isTemplate(value)) checkLabelValue(value, at);
}

export function checkMetadataEntry(section: Section, key: string, value: string, path: FieldPath): Finding[] {
  return Field.check(path, at => checkEntry(section, key, value, at));
}

export function eachEntry(metadata: Metadata, at: Field, check: typeof checkEntry): void {
  for (const section of sections) {
    for (const [key, value] of Object.entries(metadata[section] ?? {}))
      check(section, key, value, at.in(section, key));
  }
}

/** The guards tell our objects from a tenant's own by these keys. */
export function checkUnreserved(key: string, at: Field): void {
  if (!key.startsWith(keyPrefix) && key !== labelKeys.promote && key !== labelKeys.promoteOwner) return;
  at.error(
    'reserved-key',
    'a Tenant cannot set this key, since it decides what is guarded or granted',
    'use a key of your own',
  );
}

/** Labels and annotations that a Tenant puts on RoleBindings, Pods or Services, where no template expands. */
export function checkLiteralMetadata(metadata: Metadata, at: Field): void {
  checkMetadata(metadata, at);
  eachEntry(metadata, at, (_section, key, _value, at) => checkUnreserved(key, at));
}

export function checkOperands(
  {operator, values = []}: {operator: string; values?: string[]},
  at: Field,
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

export function checkSelector(selector: LabelSelector, at: Field): void {
  at.with(selector, 'matchLabels', checkLabels);
  at.each(selector, 'matchExpressions', (requirement, at) => {
    at.with(requirement, 'key', checkKey);
    at.each(requirement, 'values', checkLabelValue);
    checkOperands(requirement, at);
  });
}
