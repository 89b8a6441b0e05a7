// Builds rows from the two ways in which a Tenant restricts a value: `rules`, and the older lists.
import {row, type Row, type Tables} from '../../format/rule-table.js';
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

/** `audit` rows have tables of their own, which only the warning policies read. */
export type Mode = 'enforce' | 'audit';

export function tableFor(mode: Mode, table: string): string {
  return mode === 'audit' ? `audit-${table}` : table;
}

export type EnforceBlock = {enforce: Enforce; action: string; row(rest: Partial<Row>): Row};

/** The `enforce` blocks that apply, last first. */
export function enforceBlocks(rules: AppliedRule[]): EnforceBlock[] {
  const blocks: EnforceBlock[] = [];
  for (const {index, rule} of rules) {
    if (!rule.enforce) continue;
    const action = rule.enforce.action ?? 'deny';
    const audience = rule.audience?.length ? 'audience' : '*';
    blocks.push({
      enforce: rule.enforce,
      action,
      row: rest => row(`rules[${index}]`, action, {audience, ...rest}),
    });
  }
  return blocks.reverse();
}

export function formatScope(items: readonly string[] = []): string {
  return items.length === 0 ? '*' : items.join(',');
}

type RuleTable = {
  name: string;
  rowsOf(enforce: Enforce, action: string): Partial<Row>[];
  /** Whether a block of this action refuses (or audits) a request that gives no value. */
  needsValue?(action: string): boolean;
  /** Set where `detail` says what a row applies to, as `scope` does. */
  keyed?: boolean;
};

/** A table for enforcing and one for auditing. Each allow block also closes the list where it applies. */
export function ruleTables(
  {model, namespace}: EncodeContext,
  {name, rowsOf, needsValue, keyed}: RuleTable,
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
      if (needsValue?.(block.action)) close('missing');
    }
  }
  if (rows.length === 0) return {};
  const all = [...rows, ...closers.values()];
  return {
    [name]: all.filter(({action}) => action !== 'audit'),
    [tableFor('audit', name)]: all.filter(({action}) => action === 'audit'),
  };
}

/** Absent restricts nothing; present but empty allows nothing. */
export function allowListRows(field: string, list: AllowedList | undefined): Row[] {
  if (!list) return [];
  const allows = rowTestsFor({exact: list.allowed, exp: list.allowedRegex}, 'allow');
  return [...allows.map(comparison => row(field, 'allow', comparison)), row(field, 'deny', {})];
}

/** Rows over the keys of labels and annotations, from `forbiddenLabels` and `forbiddenAnnotations`. */
export function forbiddenKeyRows(
  parent: string,
  options: {forbiddenLabels?: ForbiddenList; forbiddenAnnotations?: ForbiddenList} | undefined,
): Row[] {
  const rowsOf = (field: string, scope: string, list: ForbiddenList | undefined): Row[] =>
    rowTestsFor({exact: list?.denied, exp: list?.deniedRegex}, 'deny').map(comparison =>
      row(`${parent}.${field}`, 'deny', {scope, ...comparison}),
    );
  return [
    ...rowsOf('forbiddenLabels', 'labels', options?.forbiddenLabels),
    ...rowsOf('forbiddenAnnotations', 'annotations', options?.forbiddenAnnotations),
  ];
}
