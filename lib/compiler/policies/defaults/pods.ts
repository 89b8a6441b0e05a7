// What a new Pod is given: default classes, the node selector, requests and limits.

import {featureLabels} from '../../format/keys.js';
import {bind, cel, concat, flatten, hasStored, when} from '../cel.js';
import {type MutatingPolicy, patch, pointerStep, resourceRule, type Variables} from '../policy.js';
import {nodeSelectorPairs} from '../rules/node-selector.js';
import {podSpec} from '../rules/pods.js';
import {limitByRatio, resourceRuleVariables} from '../rules/resources.js';
import {defaultClassPatches} from './classes.js';

/** For each holder `h`, its requests or limits after the last rule about each. `wanted` is rule `r`'s amount, or ''. */
function amountsAfterRules(part: 'requests' | 'limits', wanted: string): string {
  return cel`
    // For each holder, its ${part} after the last rule about each, whatever that rule's action. An amount of '' removes one.
    variables.resourceHolders.transformList(i, h, ${bind(
      'changes',
      `variables.resourceRules[i].map(rules, rules[0]).transformMapEntry(j, r, r.part == '${part}', {r.resource: string(${wanted})})`,
      cel`[h.${part}.transformMapEntry(name, amount, !(name in changes), {string(name): string(amount)}),
        changes.transformMap(name, amount, amount != '', amount)].transformMapEntry(j, half, half)`,
    )})`;
}

function resourceDefaultVariables(): Variables {
  const keptOrDefault = (part: string): string => cel`
    r.policy == 'Remove' ? '' : r.resource in h.${part} ? h.${part}[r.resource] : r.policy == 'Default' ? r.operand`;
  const hasRequest = 'r.resource in variables.requests[i]';
  const request = 'variables.requests[i][r.resource]';
  const replace = (part: string): string =>
    when(`variables.${part}[i] != h.${part}`, `[${patch(`h.pointer + '/${part}'`, `variables.${part}[i]`)}]`);
  return {
    ...resourceRuleVariables('resource-defaults'),
    requests: amountsAfterRules('requests', `${keptOrDefault('requests')} : ''`),
    limits: amountsAfterRules(
      'limits',
      cel`r.policy == 'MatchRequest' && ${hasRequest} ? ${request} : ${keptOrDefault('limits')}
        : r.policy == 'Ratio' && ${hasRequest} ? ${limitByRatio(request)} : ''`,
    ),
    patchesByHolder: cel`
      variables.resourceHolders.transformList(i, h, ${bind(
        'patches',
        concat(replace('requests'), replace('limits')),
        `${when('size(patches) > 0 && !h.isSet', `[${patch('h.pointer', '{}')}]`)} + patches`,
      )})`,
    resourcePatches: flatten('variables.patchesByHolder'),
  };
}

export function podDefaultsPolicy(): MutatingPolicy {
  const clear = (field: string): string => when(`has(${podSpec}.${field})`, `[${patch(`'/spec/${field}'`)}]`);
  const cleared = cel`
    // The change makes the API server run its Priority plugin again, which fills these in from the class.
    ${clear('priority')} + ${clear('preemptionPolicy')}`;
  return {
    topic: 'pod-defaults',
    description:
      "Keeps a tenant's Pods on its nodes and within its resource policies, whoever creates them: fills in the default priority and runtime class, the node selector, requests and limits.",
    label: featureLabels.podDefaults,
    reads: ['default-priority-class', 'default-runtime-class', 'node-selector', 'resource-defaults'],
    resources: [resourceRule('', ['pods'], ['CREATE'])],
    variables: {
      priorityPatches: defaultClassPatches('priority', 'priorityClassName', [cleared]),
      runtimePatches: defaultClassPatches('runtime', 'runtimeClassName'),
      nodeSelectorPatches: cel`
        ${when(`!has(${podSpec}.nodeSelector)`, `[${patch(`'/spec/nodeSelector'`, '{}')}]`)}
        + ${nodeSelectorPairs}.map(pair, !${podSpec}.?nodeSelector[?pair[0]].hasValue(),
          ${patch(`'/spec/nodeSelector/' + ${pointerStep('pair[0]')}`, 'pair[1]')})`,
      ...resourceDefaultVariables(),
    },
    patches: concat(
      'variables.priorityPatches',
      'variables.runtimePatches',
      when(hasStored('node-selector'), 'variables.nodeSelectorPatches'),
      when(hasStored('resource-defaults'), 'variables.resourcePatches'),
    ),
  };
}
