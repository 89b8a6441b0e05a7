// Requests and limits: `workloads.resources`. A row's test is the policy, such as `Ratio`.

import {formatQuantity, parseQuantity} from '../../../kube/core/quantity.js';
import {compareText} from '../../../util/text.js';
import {readTable, type Tables} from '../../format/namespace-data.js';
import {decodeItems, type Row} from '../../format/rule-table.js';
import {checkResourcePolicies} from '../checks/resource-policies.js';
import {type EncodeContext, type EnforceBlock, enforceBlocks} from './rows.js';
import {formatTargets, targetsOf} from './scopes.js';
import type {RuleEffect, RuleKind} from './types.js';

const clears = (policy: string): boolean => policy === 'Preserve' || policy === 'Default';

/** A ratio is stored in millionths, since CEL cannot multiply quantities. */
function operandOf(policy: string, value: string | number | undefined): string {
  const quantity = value === undefined ? undefined : parseQuantity(value);
  if (!quantity) return '-';
  return policy === 'Ratio' ? `${quantity.nanos / 1000n}e-6` : formatQuantity(quantity);
}

function rowsOfBlock(block: EnforceBlock): Row[] {
  const stated = targetsOf(block.enforce);
  return (['requests', 'limits'] as const).flatMap(part =>
    Object.entries(block.enforce.workloads?.resources?.[part] ?? {})
      .sort(([a], [b]) => compareText(a, b))
      .flatMap(([resource, {policy, value}]) => {
        // With no targets a rule reaches the Pod level only where the Pod states the resource there, and fills
        // in nothing. Otherwise Ratio would refuse every ordinary Pod, and Default could make one invalid.
        const podLevel = /^(cpu|memory|hugepages-.*)$/.test(resource);
        const implied = [
          'containers',
          'initcontainers',
          ...(podLevel && policy !== 'Default' ? ['pod-if-set'] : []),
        ];
        const targets = stated.length > 0 ? stated.filter(target => podLevel || target !== 'pod') : implied;
        const rest = {detail: `${part}=${resource}`, test: policy, operand: operandOf(policy, value)};
        return targets.length > 0 ? [block.row({scope: targets.join(','), ...rest})] : [];
      }),
  );
}

function encodeResources({model, namespace}: EncodeContext): Tables {
  const rows = enforceBlocks(namespace.rules).flatMap(rowsOfBlock);
  const constraints = (wanted: (action: string) => boolean): Row[] => {
    const kept = rows.filter(({action, test}) => clears(test) || wanted(action));
    return kept.every(({test}) => clears(test)) ? [] : kept;
  };
  // Under `unmatched: admit` an allow is an exception to a deny, and breaking it refuses nothing.
  const lenient = (each: Row): Row =>
    each.action === 'allow' && model.settings.unmatched === 'admit' ? {...each, action: 'exempt'} : each;
  return {
    resources: constraints(action => action !== 'audit').map(lenient),
    'audit-resources': constraints(action => action === 'audit'),
    'resource-defaults': rows.every(({test}) => test === 'Preserve') ? [] : rows,
  };
}

function resourceEffect(
  noun: string,
  policy: string,
  value: unknown,
  action: string | undefined,
): RuleEffect {
  switch (policy) {
    case 'Default':
      return {verb: 'set', what: `${noun} to ${value} if it is absent`};
    case 'Remove':
      return {verb: 'remove', what: noun};
    case 'MatchRequest':
      return {verb: 'set', what: `${noun} to the request`};
    case 'Ratio':
      return {
        verb: action === 'audit' ? 'audit' : 'hold',
        what: `${noun} within ${value} times the request, and set it so if it is absent`,
      };
    default:
      return {verb: 'keep', what: `${noun} as it is written`};
  }
}

const inTargets = (targets: string[]): string => (targets.length > 0 ? `, in ${formatTargets(targets)}` : '');

export const resourcesKind: RuleKind = {
  check: (enforce, at) => at.with(enforce, 'workloads', checkResourcePolicies),
  isUsedBy: ({workloads}) => workloads?.resources !== undefined,
  encode: encodeResources,

  describe: enforce =>
    (['requests', 'limits'] as const).flatMap(part =>
      Object.entries(enforce.workloads?.resources?.[part] ?? {}).map(([name, {policy, value}]) => {
        const {verb, what} = resourceEffect(
          `the ${name} ${part.slice(0, -1)}`,
          policy,
          value,
          enforce.action,
        );
        return {verb, what: what + inTargets(targetsOf(enforce))};
      }),
    ),

  // Only the table of defaults has a row for every policy.
  describeRows: namespace =>
    readTable(namespace, 'resource-defaults').map(row => {
      const [part = '', name] = row.detail.split('=');
      const value = row.test === 'Ratio' ? Number(row.operand) : row.operand;
      const {verb, what} = resourceEffect(`the ${name} ${part.slice(0, -1)}`, row.test, value, row.action);
      const targets = decodeItems(row.scope).filter(target => target !== 'pod-if-set');
      return {
        row,
        verb,
        what: what + (targets.join() === 'containers,initcontainers' ? '' : inTargets(targets)),
      };
    }),

  list: undefined,
};
