// What a new Pod is given: default classes, the node selector, requests and limits.
import {columnsOf} from '../../format/rule-table.js';
import {audiences} from '../callers.js';
import {bind, cel, concat, flatten, hasAnnotation, when} from '../cel.js';
import {featureLabels} from '../features.js';
import {type MutatingPolicy, patch, pointerStep, resourceRule} from '../policy.js';
import {nodeSelectorPairs, podSpec} from '../rules/pods.js';
import {partOf, reachesHolder, resourceHolders, resourceOf, timesRatio} from '../rules/resources.js';
import {rowColumns as r, rowsFor} from '../table-check.js';
import {defaultClassPatches} from './classes.js';

function nodeSelectorPatches(): string {
  const add = patch(`'/spec/nodeSelector/' + ${pointerStep('pair[0]')}`, 'pair[1]');
  return concat(
    when(
      `${hasAnnotation('node-selector')} && !has(${podSpec}.nodeSelector)`,
      `[${patch(`'/spec/nodeSelector'`, '{}')}]`,
    ),
    `${nodeSelectorPairs}.map(pair, !${podSpec}.?nodeSelector[?pair[0]].hasValue(), ${add})`,
  );
}

/** The map `h[part]` after the winning rows for that part. `wanted` is row `r`'s value, or '' for none. */
function settled(part: string, wanted: string): string {
  return bind(
    'changes',
    `winners.transformMapEntry(i, r, ${partOf(r)} == '${part}', {${resourceOf(r)}: string(${bind('name', resourceOf(r), wanted)})})`,
    cel`[h.${part}.transformMapEntry(name, amount, !(name in changes), {string(name): string(amount)}),
      changes.transformMap(name, amount, amount != '', amount)].transformMapEntry(i, half, half)`,
  );
}

/** Whatever its action, the last rule about a resource sets it. Limits follow from the requests as set. */
function resourcePatches(): string {
  const other = columnsOf('o');
  const winners = bind(
    'reaching',
    `rows.filter(r, ${reachesHolder})`,
    `reaching.transformList(i, r, !reaching.exists(j, o, j < i && ${other.detail} == ${r.detail}), r)`,
  );
  const kept = (part: string): string => cel`
    ${r.test} == 'Remove' ? '' : name in h.${part} ? h.${part}[name] : ${r.test} == 'Default' ? ${r.operand}`;
  const requests = settled('requests', `${kept('requests')} : ''`);
  const limits = settled(
    'limits',
    cel`${r.test} == 'MatchRequest' && name in requests ? requests[name] : ${kept('limits')}
      : ${r.test} == 'Ratio' && name in requests ? ${timesRatio('requests[name]', 'name', r.operand)} : ''`,
  );
  const replace = (part: string): string =>
    when(`${part} != h.${part}`, `[${patch(`h.pointer + '/${part}'`, part)}]`);
  const patches = bind(
    'changed',
    concat(replace('requests'), replace('limits')),
    `${when('size(changed) > 0 && !h.has', `[${patch('h.pointer', '{}')}]`)} + changed`,
  );
  const inHolder = bind('winners', winners, bind('requests', requests, bind('limits', limits, patches)));
  return when(
    hasAnnotation('resource-defaults'),
    bind('rows', rowsFor('resource-defaults'), flatten(`${resourceHolders(podSpec)}.map(h, ${inHolder})`)),
  );
}

export function podDefaultsPolicy(): MutatingPolicy {
  // The change makes the server run its Priority plugin again, which fills these in from the class.
  const cleared = ['priority', 'preemptionPolicy'].map(field =>
    when(`has(${podSpec}.${field})`, `[${patch(`'/spec/${field}'`)}]`),
  );
  return {
    topic: 'pod-defaults',
    label: featureLabels.podDefaults,
    resources: [resourceRule('', ['pods'], ['CREATE'])],
    variables: {audiences},
    patches: concat(
      defaultClassPatches('priority', 'priorityClassName', cleared),
      defaultClassPatches('runtime', 'runtimeClassName'),
      nodeSelectorPatches(),
      resourcePatches(),
    ),
  };
}
