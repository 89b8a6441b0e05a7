import {builtInKinds, kindNamed} from '../../../kube/core/kinds.js';
import {type MetadataField, metadataFields} from '../../../kube/core/object.js';
import {nearest} from '../../../util/spelling.js';
import {quoted} from '../../../util/text.js';
import type {MetadataKeyRule, MetadataRule} from '../generated/types.js';
import {isKeyPattern, keyPattern} from '../pattern.js';
import {type FieldReporter, isTemplate} from './field.js';
import {checkMatch} from './match.js';
import {checkKey, checkLabelValue, checkUnreserved} from './names.js';
import {checkNamePattern} from './patterns.js';

const code = 'invalid-metadata-rule';

/** A kind that its groups do not have would switch the rule off. Only built-in groups can be known here. */
function checkKind(kind: string, {apiGroups = []}: MetadataRule, at: FieldReporter): void {
  const written = apiGroups.length > 0 ? apiGroups : [''];
  if (kind.includes('*') || [kind, ...written].some(isTemplate)) return;
  if (!/^[A-Za-z][A-Za-z0-9-]*$/.test(kind))
    return at.error(code, `${quoted(kind)} is not a kind`, 'write one kind per entry, such as Pod');

  const groups = written.map(group => (group === 'v1' ? '' : (group.split('/')[0] ?? '')));
  const known = builtInKinds.filter(({group}) => groups.includes(group));
  const found = known.find(info => info.kind === kind);
  if (found && !found.namespaced && kind !== 'Namespace') {
    at.error(code, `a ${kind} is in no namespace, so no tenant's rule reaches it`, 'remove it');
  }
  if (found) return;

  const meant =
    kindNamed(kind)?.kind ??
    nearest(
      kind,
      known.map(info => info.kind),
    );
  const usualGroup = builtInKinds.find(info => info.kind === meant)?.group;
  if (groups.every(group => known.some(info => info.group === group))) {
    const move =
      usualGroup === undefined ? 'name its group in apiGroups' : `add "${usualGroup || 'v1'}" to apiGroups`;
    const steps = [meant && meant !== kind && `write ${meant}`, !groups.includes(usualGroup ?? '*') && move];
    const where = apiGroups.length > 0 ? apiGroups.map(quoted).join(' or ') : 'the core group, the default,';
    at.error(code, `${where} has no kind ${quoted(kind)}`, steps.filter(Boolean).join(', and '));
  } else if (meant && /^[a-z]/.test(kind)) at.error(code, `${quoted(kind)} is not a kind`, `write ${meant}`);
}

function checkKeyRule(
  metadataField: MetadataField,
  key: string,
  rule: MetadataKeyRule,
  action: string,
  at: FieldReporter,
): void {
  const sets = rule.default !== undefined || rule.managed !== undefined;
  if (!isTemplate(key)) {
    if (!isKeyPattern(key)) checkKey(key, at, metadataField);
    else if (sets) at.error(code, 'default and managed need one key, not a pattern', 'write the key out');
    else checkNamePattern(keyPattern(key), at);
    if (sets) checkUnreserved(key, at);
  }
  for (const field of ['default', 'managed'] as const) {
    const value = rule[field];
    if (metadataField === 'labels' && value !== undefined && !isTemplate(value))
      checkLabelValue(value, at.in(field));
  }
  at.each(rule, 'values', (match, at) => checkMatch(match, 'text', action, at));

  if (rule.required && action !== 'allow') {
    at.in('required').warn(
      'no-effect',
      `it counts only under allow, and the action is ${action}`,
      'set action: allow',
    );
  } else if (!sets && !rule.required && !rule.values?.length) {
    at.warn(
      'no-effect',
      'with no values it matches nothing',
      "to match any value, write values: [{exp: '.*'}]",
    );
  }
}

export function checkMetadataRule(rule: MetadataRule, action: string, at: FieldReporter): void {
  at.each(rule, 'kinds', (kind, at) => checkKind(kind, rule, at));
  if (!rule.labels && !rule.annotations)
    at.error(code, 'it has neither labels nor annotations', 'add one of them');
  const hasWildcard = [...rule.kinds, ...(rule.apiGroups ?? [])].some(name => name?.includes('*'));
  for (const metadataField of metadataFields) {
    for (const [key, keyRule] of Object.entries(rule[metadataField] ?? {})) {
      checkKeyRule(metadataField, key, keyRule, action, at.in(metadataField, key));
      if (hasWildcard && keyRule.managed !== undefined) {
        at.in(metadataField, key, 'managed').error(
          code,
          'it needs kinds and apiGroups without *',
          'list them, or use default',
        );
      }
    }
  }
}
