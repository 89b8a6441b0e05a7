// Builds rows from the two ways in which a Tenant restricts a value: `rules`, and the older lists.
import type {KubeObject} from '../../../kube/core/object.js';
import {type StoredTable, readTable, tableFor, type Tables} from '../../format/namespace-data.js';
import {row, type Row} from '../../format/rule-table.js';
import type {AllowedList, ForbiddenList} from '../generated/types.js';
import type {AppliedRule, Enforce, Model, ResolvedNamespace, ResolvedTenant} from '../types.js';
import {rowTestsFor} from './matcher.js';

/** What the encoder of a rule may read. */
export type EncodeContext = {
  model: Model;
  tenant: ResolvedTenant;
  namespace: Pick<ResolvedNamespace, 'rules'>;
};

/** What the encoder of a guard may read. */
export type NamespaceContext = EncodeContext & {namespace: ResolvedNamespace};

export type EnforceBlock = {enforce: Enforce; action: string; row(rest: Partial<Row>): Row};

/** The `enforce` blocks that apply, last first. */
export function enforceBlocks(rules: AppliedRule[]): EnforceBlock[] {
  const blocks: EnforceBlock[] = [];
  for (const {index, rule} of rules) {
    if (!rule.enforce) continue;
    const action = actionOf(rule.enforce);
    const audience = rule.audience?.length ? 'audience' : '*';
    blocks.push({
      enforce: rule.enforce,
      action,
      row: rest => row(`rules[${index}]`, action, {audience, ...rest}),
    });
  }
  return blocks.reverse();
}

export function actionOf(enforce: Enforce | undefined): string {
  return enforce?.action ?? 'deny';
}

/** The rows of a kind of rule on a Namespace: those that are enforced, then those that only audit. */
export function readRuleRows(namespace: KubeObject, table: StoredTable): Row[] {
  return [...readTable(namespace, table), ...readTable(namespace, tableFor('audit', table))];
}

type RuleTable = {
  table: StoredTable;
  rowsOf(enforce: Enforce, action: string): Partial<Row>[];
  /** Whether a block of this action refuses (or audits) a request that gives no value. */
  requiresValue?(action: string): boolean;
  /** Set where `detail` says what a row applies to, as `scope` does. */
  keyed?: boolean;
};

/** A table for enforcing and one for auditing. Each allow block also closes the list where it applies. */
export function ruleTables(
  {model, namespace}: EncodeContext,
  {table, rowsOf, requiresValue, keyed}: RuleTable,
): Tables {
  const rows: Row[] = [];
  const closers = new Map<string, Row>();
  for (const block of enforceBlocks(namespace.rules)) {
    for (const each of rowsOf(block.enforce, block.action).map(block.row)) {
      rows.push(each);
      const close = (test: string): void => {
        const action = block.action === 'audit' ? 'audit' : 'deny';
        const detail = keyed ? each.detail : '*';
        const binds = each.audience === '*' ? '*' : each.field;
        const key = [test, action, binds, each.scope, detail].join(' ');
        closers.set(key, {...each, action, detail, test, operand: '-'});
      };
      if (block.action === 'allow' && model.settings.unmatched === 'deny') close('unmatched');
      if (requiresValue?.(block.action)) close('missing');
    }
  }
  if (rows.length === 0) return {};
  const all = [...rows, ...closers.values()];
  return {
    [table]: all.filter(({action}) => action !== 'audit'),
    [tableFor('audit', table)]: all.filter(({action}) => action === 'audit'),
  };
}

/** Absent restricts nothing; present but empty allows nothing. */
export function allowListRows(field: string, list: AllowedList | undefined): Row[] {
  if (!list) return [];
  const allows = rowTestsFor({exact: list.allowed, exp: list.allowedRegex}, 'allow');
  return [...allows.map(test => row(field, 'allow', test)), row(field, 'deny', {})];
}

/** Rows over the keys of labels and annotations, from `forbiddenLabels` and `forbiddenAnnotations`. */
export function forbiddenKeyRows(
  parent: string,
  options: {forbiddenLabels?: ForbiddenList; forbiddenAnnotations?: ForbiddenList} | undefined,
): Row[] {
  const rowsOf = (field: string, scope: string, list: ForbiddenList | undefined): Row[] =>
    rowTestsFor({exact: list?.denied, exp: list?.deniedRegex}, 'deny').map(test =>
      row(`${parent}.${field}`, 'deny', {scope, ...test}),
    );
  return [
    ...rowsOf('forbiddenLabels', 'labels', options?.forbiddenLabels),
    ...rowsOf('forbiddenAnnotations', 'annotations', options?.forbiddenAnnotations),
  ];
}
