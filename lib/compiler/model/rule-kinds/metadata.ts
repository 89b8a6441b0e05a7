// Labels and annotations: `metadata` in a rule, and `namespaceOptions.requiredMetadata`, which shares its table.
// A row's scope is a pattern over `<group>/<version>/<Kind>`, or `Namespace`, which no wildcard reaches.

import {type MetadataField, metadataFields} from '../../../kube/core/object.js';
import {compareText, orList} from '../../../util/text.js';
import {readTable, type Tables} from '../../format/namespace-data.js';
import {closesList, escapeOperand, row, type Row, unescapeOperand} from '../../format/rule-table.js';
import {checkMetadataRule} from '../checks/metadata-rule.js';
import type {MetadataKeyRule, MetadataRule} from '../generated/types.js';
import {keyPattern} from '../pattern.js';
import type {Enforce} from '../types.js';
import {quotePattern, rowTestsFor, spaceless} from './matcher.js';
import {actionOf, type EncodeContext, enforceBlocks, readRuleRows, ruleTables} from './rows.js';
import type {RuleEffect, RuleKind} from './types.js';
import {formatMatcher, formatRowTest} from './wording.js';

export const namespaceScope = 'Namespace';

function kindsPattern({apiGroups = [], kinds}: MetadataRule): string {
  const glob = (text: string, anything: string): string =>
    text.trim().split('*').map(quotePattern).join(anything);
  const groups = (apiGroups.length > 0 ? apiGroups : ['v1']).map(group => {
    if (['', 'v1'].includes(group.trim())) return '/v1';
    return group.includes('/') ? glob(group, '[^/]*') : `${glob(group, '[^/]*')}/[^/]*`;
  });
  const group = (items: string[]): string => (items.length === 1 ? items.join('') : `(?:${items.join('|')})`);
  const others = kinds.filter(kind => kind.trim() !== 'Namespace').map(kind => glob(kind, '[^/]*'));
  const reachesNamespace = others.length < kinds.length && new RegExp(`^${group(groups)}$`).test('/v1');
  const patterns = [
    ...(others.length > 0 ? [`${group(groups)}/${group(others)}`] : []),
    ...(reachesNamespace ? [namespaceScope] : []),
  ];
  return spaceless(patterns.join('|'));
}

export type KeyEntry = {scope: string; part: MetadataField; key: string; rule: MetadataKeyRule};

/** Each key that a block's metadata rules name. */
export function keyEntries({metadata = []}: Enforce): KeyEntry[] {
  return metadata.flatMap(each => {
    const scope = kindsPattern(each);
    return (scope === '' ? [] : metadataFields).flatMap(part =>
      Object.entries(each[part] ?? {})
        .sort(([a], [b]) => compareText(a, b))
        .map(([key, rule]) => ({scope, part, key: key.trim(), rule})),
    );
  });
}

export function reachesObjects({scope}: {scope: string}): boolean {
  return scope !== namespaceScope;
}

export function reachesNamespaces({scope}: {scope: string}): boolean {
  return scope.split('|').at(-1) === namespaceScope;
}

function scopeAndDetail({scope, part, key}: KeyEntry): Partial<Row> {
  return {scope, detail: `${part}=${spaceless(keyPattern(key))}`};
}

function encodeMetadata(context: EncodeContext): Tables {
  const byRules = enforceBlocks(context.namespace.rules).flatMap(block =>
    keyEntries(block.enforce)
      .filter(({rule}) => block.action === 'allow' && rule.required)
      .map(entry => block.row(scopeAndDetail(entry))),
  );
  const byOptions = metadataFields.flatMap(part =>
    Object.entries(context.tenant.spec.namespaceOptions?.requiredMetadata?.[part] ?? {})
      .sort(([a], [b]) => compareText(a, b))
      .map(([key, exp]) =>
        row('namespaceOptions.requiredMetadata', 'allow', {
          scope: namespaceScope,
          detail: `${part}=${spaceless(quotePattern(key))}`,
          ...rowTestsFor({exp}, 'allow', true)[0],
        }),
      ),
  );
  return {
    ...ruleTables(context, {
      table: 'metadata',
      keyed: true,
      rowsOf: (enforce, action) =>
        keyEntries(enforce).flatMap(entry =>
          (entry.rule.values ?? [])
            .flatMap(value => rowTestsFor(value, action, entry.part === 'annotations'))
            .map(test => ({...scopeAndDetail(entry), ...test})),
        ),
    }),
    'required-metadata': [...byRules, ...byOptions],
    'metadata-defaults': defaultRows(context),
  };
}

/** The columns of a row that sets a label or an annotation. */
export function settingColumns(part: MetadataField, key: string, value: string): Partial<Row> {
  return {detail: `${part}=${key}`, test: 'is', operand: escapeOperand(value)};
}

/** Unlike in other tables every row takes effect, in order, so the one that wins comes last. */
function defaultRows({namespace}: EncodeContext): Row[] {
  const blocks = enforceBlocks(namespace.rules).toReversed();
  return (['default', 'managed'] as const).flatMap(action =>
    blocks.flatMap(block =>
      keyEntries(block.enforce)
        .filter(reachesObjects)
        .flatMap(({scope, part, key, rule: {[action]: value}}) =>
          value === undefined ? [] : [block.row({action, scope, ...settingColumns(part, key, value)})],
        ),
    ),
  );
}

/** `labels=team` is `label team`. */
export function formatKey({detail}: Row): string {
  return detail.replace(/^(label|annotation)s=/, '$1 ').replaceAll('\\.', '.');
}

/** The scope of a metadata row is a pattern over `<group>/<version>/<Kind>`. */
function formatKinds({scope}: Row): string {
  const globs = scope.replaceAll('[^/]*', '*').replaceAll('(?:', '(').replaceAll('\\', '');
  return ` on ${globs
    .replace(/^\/v1\//, '')
    .replace(/^\(([^()]*)\)(?=$|\|)/, '$1')
    .replaceAll('|', ' or ')}`;
}

function describeKey(noun: string, rule: MetadataKeyRule, action: string, where: string): RuleEffect[] {
  const {values = [], required, managed, default: fallback} = rule;
  const matched = orList(values.map(value => formatMatcher(value, 'sentence')));
  return [
    ...(required && action === 'allow' ? [{verb: 'require', what: noun + where}] : []),
    ...(values.length > 0 ? [{verb: action, what: `${noun} with the value ${matched}${where}`}] : []),
    ...(managed === undefined ? [] : [{verb: 'set', what: `${noun} to "${managed}"${where}`}]),
    ...(fallback === undefined
      ? []
      : [{verb: 'set', what: `${noun} to "${fallback}"${where} if it is absent`}]),
  ];
}

export const metadataKind: RuleKind = {
  check: (enforce, at) =>
    at.each(enforce, 'metadata', (rule, at) => checkMetadataRule(rule, actionOf(enforce), at)),
  isUsedBy: ({metadata = []}) => metadata.length > 0,
  encode: encodeMetadata,

  describe: enforce =>
    (enforce.metadata ?? []).flatMap(rule => {
      const where = ` on ${rule.kinds.includes('*') ? 'every kind' : orList(rule.kinds)}`;
      return metadataFields.flatMap(part =>
        Object.entries(rule[part] ?? {}).flatMap(([key, keyRule]) =>
          describeKey(`${part.slice(0, -1)} ${key}`, keyRule, actionOf(enforce), where),
        ),
      );
    }),

  describeRows: namespace => [
    ...readRuleRows(namespace, 'metadata').map(row => {
      const value = closesList(row) ? 'any other value' : `the value ${formatRowTest(row, 'sentence')}`;
      return {
        row,
        verb: row.action,
        what: `${formatKey(row)} with ${value}${formatKinds(row)}`,
        isFallback: closesList(row),
      };
    }),
    ...readTable(namespace, 'required-metadata').map(row => ({
      row,
      verb: 'require',
      what: formatKey(row) + formatKinds(row),
    })),
    ...readTable(namespace, 'metadata-defaults').map(row => {
      const absent = row.action === 'default' ? ' if it is absent' : '';
      return {
        row,
        verb: 'set',
        what: `${formatKey(row)} to "${unescapeOperand(row.operand)}"${formatKinds(row)}${absent}`,
      };
    }),
  ],

  list: undefined,
};
