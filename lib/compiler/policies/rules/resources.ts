// Requests and limits: `rules[].enforce.workloads.resources`. A row's test is the policy, such as `Ratio`.
import {formatQuantity, parseQuantity} from '../../../kube/core/quantity.js';
import {compareText} from '../../../util/text.js';
import {columnsOf, type Row, type Tables} from '../../format/rule-table.js';
import {
  type EncodeContext,
  type EnforceBlock,
  enforceBlocks,
  type Mode,
  tableFor,
} from '../../model/rule-kinds/rows.js';
import {bind, cel, concat, flatten, hasAnnotation, subresource, when} from '../cel.js';
import {finding} from '../policy.js';
import {rowColumns as r, rowsFor} from '../table-check.js';
import {targetsOf} from './images.js';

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

export function encodeResources({model, namespace}: EncodeContext): Tables {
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

/** Each place in a Pod that holds resources, as `{target, path, pointer, has, requests, limits}`. */
export function resourceHolders(spec: string): string {
  const holder = (target: string, parent: string, path: string, pointer: string): string =>
    cel`{'target': dyn('${target}'), 'path': dyn(${path}), 'pointer': dyn(${pointer}), 'has': dyn(has(${parent}.resources)),
      'requests': dyn(${parent}.?resources.?requests.orValue({})), 'limits': dyn(${parent}.?resources.?limits.orValue({}))}`;
  const inContainers = (field: string): string => {
    const path = `'spec.${field}[' + string(i) + '].resources'`;
    const each = holder(field.toLowerCase(), 'c', path, `'/spec/${field}/' + string(i) + '/resources'`);
    return `${spec}.?${field}.orValue([]).transformList(i, c, ${each})`;
  };
  const podLevel = holder('pod', spec, `'spec.resources'`, `'/spec/resources'`);
  return concat(`[${podLevel}]`, inContainers('initContainers'), inContainers('containers'));
}

export const partOf = (row: Row): string => `${row.detail}.split('=')[0]`;
export const resourceOf = (row: Row): string => `${row.detail}.split('=')[1]`;

/** Whether row `r` applies to the holder `h`. */
export const reachesHolder = cel`
  (h.target in ${r.scope}.split(',') || (h.target == 'pod' && ${r.scope}.endsWith('pod-if-set')
    && (${resourceOf(r)} in h.requests || ${resourceOf(r)} in h.limits)))`;

/** A request times a ratio, rounded down to a millicore or a byte, as the text of a quantity. */
export function timesRatio(request: string, resource: string, ratio: string): string {
  const units = `int(quantity(${request}).asApproximateFloat() * (${resource} == 'cpu' ? 1000.0 : 1.0) + 0.5)`;
  const product = bind(
    'n',
    `[${units}, int(${ratio}.split('e')[0])]`,
    'n[0] / 1000000 * n[1] + n[0] % 1000000 * n[1] / 1000000',
  );
  return bind(
    'most',
    product,
    cel`${resource} == 'cpu' ? string(most) + 'm'
      : most % 1048576 == 0 ? string(most / 1048576) + 'Mi' : string(most)`,
  );
}

export function resourceFindings(mode: Mode, spec: string): string {
  const table = tableFor(mode, 'resources');
  const complies = bind(
    'name',
    resourceOf(r),
    cel`${r.test} == 'Remove' ? !(name in h[${partOf(r)}])
      : !(name in h.requests && name in h.limits) ? ${r.test} == 'MatchRequest' && !(name in h.requests || name in h.limits)
      : ${r.test} == 'MatchRequest' ? quantity(h.limits[name]).compareTo(quantity(h.requests[name])) == 0
      : quantity(h.requests[name]).isGreaterThan(quantity('0'))
        && quantity(h.limits[name]).compareTo(quantity(${timesRatio('h.requests[name]', 'name', r.operand)})) <= 0`,
  );
  // A letter for each row about one resource, the latest rule first: it clears the earlier ones, passes, fails,
  // is an allow that was missed, or says nothing. A miss counts unless an earlier rule passes before a clear.
  const letter = cel`
    ${r.test} == 'Preserve' || ${r.test} == 'Default' ? 'c'
    : ${complies} ? (${r.action} == 'allow' || ${r.action} == 'exempt' ? 'p' : '-')
    : ${r.action} == 'allow' ? 'm' : ${r.action} == 'exempt' ? '-' : 'f'`;
  const broken = bind(
    'letters',
    `group.map(r, ${letter}).join('')`,
    cel`letters.matches('^[-m]*f') ? [group[letters.indexOf('f')]]
      : letters.matches('^-*m[-m]*(c|$)') ? [group[letters.indexOf('m')]] : []`,
  );
  const report = finding({
    path: `h.path + '.' + ${r.detail}.replace('=', '.')`,
    value: `h[${partOf(r)}][?${resourceOf(r)}].orValue('')`,
    field: r.field,
    problem: `'breaks the policy ' + ${r.test}`,
    allowed: cel`${r.test} == 'Remove' ? 'no value'
      : ${r.test} == 'MatchRequest' ? 'the same as the request'
      : ${resourceOf(r)} in h.requests
        ? 'a limit of up to ' + ${timesRatio(`h.requests[${resourceOf(r)}]`, resourceOf(r), r.operand)} + ' for this request'
      : 'a request, and a limit of up to ' + string(double(${r.operand})) + ' times that'`,
    table: `'${table}'`,
    matched: r.field,
  });
  const other = columnsOf('o');
  const inHolder = bind(
    'reaching',
    `rows.filter(r, ${reachesHolder})`,
    cel`reaching.transformList(i, r, !reaching.exists(j, o, j < i && ${other.detail} == ${r.detail}),
        reaching.filter(o, ${other.detail} == ${r.detail}))
      .map(group, ${broken}).map(found, size(found) > 0, ${bind('r', 'found[0]', report)})`,
  );
  return when(
    `${hasAnnotation(table)} && ${subresource} != 'ephemeralcontainers'`,
    bind('rows', rowsFor(table), flatten(`${resourceHolders(spec)}.map(h, ${inHolder})`)),
  );
}
