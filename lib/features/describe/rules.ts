// `rules[].enforce` in words: from the Tenant, or from the tables on a Namespace. The tables are what the API server
// enforces there, with templates expanded and selectors applied, and viewers can read them too.

import {readAudience} from '../../compiler/format/namespace-data.js';
import {ruleIndexOf} from '../../compiler/format/rule-table.js';
import {allRuleKinds} from '../../compiler/model/rule-kinds/index.js';
import type {RowEffect, RuleEffect} from '../../compiler/model/rule-kinds/types.js';
import type {Rule} from '../../compiler/model/types.js';
import type {KubeObject} from '../../kube/core/object.js';
import {orList} from '../../util/text.js';

const forCallers = (callers: string[]): string => `, when the caller is ${orList(callers) || 'nobody'}`;

/** A line for each thing that the rule enforces. Rights and quota have sections of their own. */
export function describeRule({enforce, audience = []}: Rule): RuleEffect[] {
  if (!enforce) return [];
  const callers = audience.map(({kind, name}) => (kind === 'Custom' ? name : `${kind} ${name}`));
  const forWhom = callers.length > 0 ? forCallers(callers) : '';
  return allRuleKinds
    .flatMap(([, kind]) => kind.describe(enforce))
    .map(({verb, what}) => ({verb, what: what + forWhom}));
}

/** Cells of field, verb and object, in the Tenant's order. The rows that decide what no rule matches come last. */
export function rulesOn(namespace: KubeObject): string[][] {
  const order = ({row, isFallback}: RowEffect): number =>
    isFallback ? Number.MAX_SAFE_INTEGER : (ruleIndexOf(row.field) ?? 0);
  return allRuleKinds
    .flatMap(([, kind]) => kind.describeRows(namespace))
    .filter(({row}) => ruleIndexOf(row.field) !== undefined)
    .sort((a, b) => order(a) - order(b))
    .map(({row, verb, what, isFallback}) => [
      isFallback ? 'otherwise' : row.field,
      verb,
      what + (row.audience === '*' ? '' : forCallers(readAudience(namespace, row.field))),
    ]);
}
