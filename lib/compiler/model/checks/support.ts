// No field is dropped in silence: each that this set-up does not enforce is reported, unless it is waived.
import type {KubeObject} from '../../../kube/core/object.js';
import type {FieldPath} from '../../../util/field-path.js';
import {isRecord} from '../../../util/json.js';
import {nearest} from '../../../util/spelling.js';
import {quoted} from '../../../util/text.js';
import {type FieldRow, fieldTable, missingKinds, replicationKinds} from '../field-table.js';
import type {Settings} from '../types.js';
import type {FieldReporter} from './field.js';

/** A waiver may leave out the start of a path: `spec.` or more. */
function names(waiver: string, path: string): boolean {
  return path === waiver || path.endsWith(`.${waiver}`);
}

export function isWaived({waive}: Settings, path: string): boolean {
  return waive.some(waiver => names(waiver, path));
}

export function checkWaiver(waiver: string, at: FieldReporter): void {
  const rows = Object.entries(fieldTable).flatMap(([kind, rows]) =>
    replicationKinds.includes(kind) ? [] : rows,
  );
  const waivable = [
    ...rows.filter(({support}) => support !== 'enforced').map(({path}) => path),
    ...Object.keys(missingKinds),
    ...replicationKinds,
  ];
  if (waivable.some(path => names(waiver, path))) return;
  if (rows.some(({path}) => names(waiver, path)))
    return at.error('invalid-waiver', `${quoted(waiver)} is always enforced`, 'remove it here');
  const spellings = waivable.flatMap(path => [
    path,
    path.replace(/^spec\./, ''),
    path.slice(path.lastIndexOf('.') + 1),
  ]);
  const near = nearest(waiver, spellings);
  at.error(
    'invalid-waiver',
    `${quoted(waiver)} is no field or kind that can be waived`,
    near ? `write ${near}` : 'copy the path from the message that offers to waive it',
  );
}

function isSet(value: unknown): boolean {
  return typeof value === 'object' && value !== null
    ? Object.values(value).some(isSet)
    : value !== '' && value !== false;
}

function stepsOf({path}: FieldRow): string[] {
  const annotations = 'metadata.annotations.';
  if (path.startsWith(annotations)) return ['metadata', 'annotations', path.slice(annotations.length)];
  return path.replaceAll('[]', '.*').replaceAll('<key>', '*').split('.');
}

/** Calls `found` for each value at the steps. A step that ends in `*` stands for every key that starts so. */
function visit(
  value: unknown,
  steps: string[],
  path: FieldPath,
  found: (value: unknown, path: FieldPath) => void,
): void {
  const step = steps[path.length];
  if (step === undefined) return found(value, path);
  if (Array.isArray(value))
    return value.forEach((item, index) => visit(item, steps, [...path, index], found));
  if (!isRecord(value)) return;
  const keys = step.endsWith('*')
    ? Object.keys(value).filter(key => key.startsWith(step.slice(0, -1)))
    : [step];
  for (const key of keys) if (value[key] !== undefined) visit(value[key], steps, [...path, key], found);
}

function report({path, support, note, instead}: FieldRow, {kubeVersion}: Settings, at: FieldReporter): void {
  const waive = `add "${path}" to waive in Settings to accept that`;
  const webhook = 'set webhook.enabled in Settings';
  switch (support) {
    case 'mutation':
      return at.warn(
        'needs-mutation',
        `on Kubernetes ${kubeVersion} without the webhook, ${note}`,
        `render for 1.36 or later, ${webhook}, or ${waive}`,
      );
    case 'selector':
      return at.warn(
        'needs-classes',
        `without the webhook ${note}, and it declares none`,
        `put the classes in the repository, list them under allowed, ${webhook}, or ${waive}`,
      );
    case 'webhook':
      return at.error(
        'needs-webhook',
        `only the webhook can enforce this; without it ${note}`,
        `${webhook}, remove the field, or ${waive}`,
      );
    case 'refused':
      if (instead) return at.error('not-supported', `this cannot be rendered: ${note}`, instead);
      return at.error('not-supported', `this is not enforced: ${note}`, `remove it, or ${waive}`);
    default:
      return at.warn('not-enforced', `this has no effect: ${note}`, `remove it, or ${waive}`);
  }
}

/** The fields of a document that ask for something and only get a note. */
export function notedFields(object: KubeObject): {row: FieldRow; path: FieldPath}[] {
  const found: {row: FieldRow; path: FieldPath}[] = [];
  for (const row of fieldTable[object.kind] ?? [])
    if (row.support === 'noted')
      visit(object, stepsOf(row), [], (value, path) => isSet(value) && found.push({row, path}));
  return found;
}

export type SupportCheck = (object: KubeObject, at: FieldReporter, version?: string) => void;

/** `kinds` are those that the repository declares. Given a `version`, the check is for its own fields alone. */
export function supportCheck(settings: Settings, kinds: ReadonlySet<string>): SupportCheck {
  const isMet = ({support, classKind = ''}: FieldRow): boolean =>
    support === 'enforced' ||
    support === 'noted' ||
    (settings.webhook.enabled && support !== 'warned' && support !== 'refused') ||
    (support === 'mutation' && settings.kubeMinor >= 36) ||
    (support === 'selector' && kinds.has(classKind));
  const unmet = Object.entries(fieldTable).flatMap(([kind, rows]) =>
    rows
      .filter(row => !isMet(row) && !isWaived(settings, row.path))
      .map(row => ({kind, row, steps: stepsOf(row)})),
  );

  return (object, at, version) => {
    for (const {kind, row, steps} of unmet) {
      if (kind !== object.kind || row.version !== version) continue;
      visit(object, steps, [], (value, path) => {
        if ((row.asks ?? isSet)(value, object, path)) report(row, settings, at.in(...path));
      });
    }
  };
}
