// Makes a kind of rule from a list of values. The last rule that matches a value decides, and an allow closes the list.

import {valueAt} from '../../../util/field-path.js';
import type {StoredTable} from '../../format/namespace-data.js';
import {closesList, decodeItems, encodeItems, type Row} from '../../format/rule-table.js';
import type {Enforce} from '../types.js';
import type {EntryType} from './entry-types.js';
import {actionOf, readRuleRows, ruleTables} from './rows.js';
import type {RuleScope} from './scopes.js';
import type {ListKind, RowEffect, RuleField} from './types.js';
import {formatPullPolicies, formatRowTest} from './wording.js';

/** The type of the items in the list at a dotted path. */
type EntryAt<T, Path> = Path extends `${infer Key}.${infer Rest}`
  ? EntryAt<NonNullable<T[Key & keyof T]>, Rest>
  : NonNullable<T[Path & keyof T]> extends (infer Entry)[]
    ? Entry
    : never;

export type ListKindOptions<Field extends RuleField> = {
  field: Field;
  table: StoredTable;
  /** What the values are, in the plural. */
  noun: string;
  entryType: EntryType<NoInfer<EntryAt<Enforce, Field>>>;
  /** Set if another field of the rule says where the list applies. */
  scope?: RuleScope;
  /** Whether a rule with this action also objects to a request that gives no value. By default none does. */
  requiresValue?(action: string): boolean;
  /** Set if Capsule has this kind too: how its refusals write the path of the value. */
  capsulePath?: RegExp;
};

export function listKind<Field extends RuleField>(
  options: ListKindOptions<Field>,
): ListKind & {field: Field} {
  const {field, table, noun, entryType, scope, requiresValue, capsulePath} = options;
  const path = field.split('.');
  const written = (enforce: Enforce): EntryAt<Enforce, Field>[] =>
    (valueAt(enforce, path) ?? []) as EntryAt<Enforce, Field>[];
  const inEffect = (enforce: Enforce): EntryAt<Enforce, Field>[] =>
    scope?.isRequired && scope.of(enforce).length === 0 ? [] : written(enforce);
  const where = (items: string[]): string => (scope && items.length > 0 ? ` ${scope.format(items)}` : '');

  function describeRow(row: Row): RowEffect {
    const closing = {unmatched: 'all other', missing: 'unstated'}[row.test];
    const values = closing ? `${closing} ${noun}` : `${noun} ${formatRowTest(row, 'sentence')}`;
    const what = values + formatPullPolicies(decodeItems(row.detail)) + where(decodeItems(row.scope));
    return {row, verb: row.action, what, isFallback: closesList(row)};
  }

  return {
    field,
    check: (enforce, at) =>
      written(enforce).forEach((entry, index) =>
        entryType.check(entry, actionOf(enforce), at.in(...path, index)),
      ),
    isUsedBy: enforce => written(enforce).length > 0,
    encode: context =>
      ruleTables(context, {
        table,
        requiresValue,
        rowsOf: (enforce, action) =>
          entryType
            .rows(inEffect(enforce), action)
            .map(row => ({scope: encodeItems(scope?.of(enforce)), ...row})),
      }),
    describe(enforce) {
      const entries = inEffect(enforce);
      if (entries.length === 0) return [];
      return [
        {
          verb: actionOf(enforce),
          what: `${noun} ${entryType.format(entries)}${where(scope?.of(enforce) ?? [])}`,
        },
      ];
    },
    describeRows: namespace => readRuleRows(namespace, table).map(describeRow),
    list: {
      table,
      tests: entryType.tests,
      entries: written,
      capsuleMatchers: (enforce, valuePath, kind) =>
        capsulePath?.test(valuePath) && (scope?.appliesInCapsule(enforce, valuePath, kind) ?? true)
          ? entryType.matchers(written(enforce))
          : [],
    },
  };
}
