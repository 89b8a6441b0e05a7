// Requests and limits: the CEL for `rules[].enforce.workloads.resources`.

import type {TableName} from '../../format/namespace-data.js';
import {bind, cel, dynMap, flatten, literal, stringMap} from '../cel.js';
import type {Variables} from '../policy.js';
import {bindsCaller, rowColumns, rowsOf} from '../table-check.js';
import {violation} from '../violations.js';

function holder(target: string, parent: string, path: string, pointer: string): string {
  return dynMap({
    target: literal(target),
    path,
    pointer,
    isSet: `has(${parent}.resources)`,
    requests: `${parent}.?resources.?requests.orValue({})`,
    limits: `${parent}.?resources.?limits.orValue({})`,
  });
}

function holdersIn(list: string): string {
  const each = holder(
    list.toLowerCase(),
    'c',
    `'spec.${list}[' + string(i) + '].resources'`,
    `'/spec/${list}/' + string(i) + '/resources'`,
  );
  return `dyn(object).spec.?${list}.orValue([]).transformList(i, c, ${each})`;
}

/** `resourceHolders`, and beside each holder in `resourceRules` the rows of the table that apply to it. */
export function resourceRuleVariables(table: TableName): Variables {
  const {field, action, scope, detail, test, operand} = rowColumns;
  const rule = stringMap({
    field,
    action,
    scope,
    part: `${detail}.split('=')[0]`,
    resource: `${detail}.split('=')[1]`,
    policy: test,
    operand,
  });
  return {
    resourceHolders: cel`
      // The Pod itself, and each of its containers.
      [${holder('pod', 'dyn(object).spec', `'spec.resources'`, `'/spec/resources'`)}]
      + ${holdersIn('initContainers')} + ${holdersIn('containers')}`,
    resourceRows: `${rowsOf(table)}.map(row, ${bindsCaller}, ${rule})`,
    resourceRules: cel`
      // For each holder, the rules that apply to it: a list for each request or limit, with the Tenant's last rule first.
      variables.resourceHolders.map(h, ${bind(
        'rules',
        cel`variables.resourceRows.filter(r, h.target in r.scope.split(',')
          // A rule with no targets applies at the Pod level only if the Pod states the resource there.
          || (h.target == 'pod' && r.scope.endsWith('pod-if-set') && (r.resource in h.requests || r.resource in h.limits)))`,
        cel`rules.transformList(i, r,
          !rules.exists(j, other, j < i && other.resource == r.resource && other.part == r.part),
          rules.filter(other, other.resource == r.resource && other.part == r.part))`,
      )})`,
  };
}

/** The limit that the Ratio rule `r` allows for a request, as the text of a quantity. */
export function limitByRatio(request: string): string {
  const units = `int(quantity(${request}).asApproximateFloat() * (r.resource == 'cpu' ? 1000.0 : 1.0) + 0.5)`;
  const product = bind(
    'ratio',
    `int(r.operand.split('e')[0])`,
    'amount / 1000000 * ratio + amount % 1000000 * ratio / 1000000',
  );
  const asQuantity = cel`r.resource == 'cpu' ? string(most) + 'm' : most % 1048576 == 0 ? string(most / 1048576) + 'Mi' : string(most)`;
  return cel`
    // CEL cannot multiply quantities: this is millicores or bytes, times the ratio in millionths, rounded down.
    [${units}].map(amount, ${product}).map(most, ${asQuantity})[0]`;
}

/** The variables behind `resourceViolations`. */
export function resourceVariables(table: TableName): Variables {
  const [request, limit] = ['h.requests[r.resource]', 'h.limits[r.resource]'];
  const complies = cel`
    (r.policy == 'Remove' ? !(r.resource in h[r.part])
      : !(r.resource in h.requests && r.resource in h.limits)
        ? r.policy == 'MatchRequest' && !(r.resource in h.requests || r.resource in h.limits)
      : r.policy == 'MatchRequest' ? quantity(${limit}).compareTo(quantity(${request})) == 0
      : quantity(${request}).isGreaterThan(quantity('0')) && quantity(${limit}).compareTo(quantity(${limitByRatio(request)})) <= 0)`;
  const report = violation('resource-policy', {
    path: `h.path + '.' + r.part + '.' + r.resource`,
    value: `h[r.part][?r.resource].orValue('')`,
    field: 'r.field',
    argument: 'r.policy',
    allowed: cel`r.policy == 'Remove' ? 'no value'
      : r.policy == 'MatchRequest' ? 'the same as the request'
      : limit != '' ? 'a limit of up to ' + limit + ' for this request'
      : 'a request, and a limit of up to ' + string(double(r.operand)) + ' times that'`,
    table: literal(table),
    matched: 'r.field',
    suggested: 'limit',
  });
  const highestLimit = `r.policy == 'Ratio' && r.resource in h.requests ? ${limitByRatio(request)} : ''`;

  return {
    ...resourceRuleVariables(table),
    resourceOutcomes: cel`
      // A letter for each of those rules: it clears the earlier ones (c), passes (p), fails (f),
      // is an allow that was missed (m), or says nothing (-).
      variables.resourceHolders.transformList(i, h, variables.resourceRules[i].map(rules, rules.map(r,
        r.policy == 'Preserve' || r.policy == 'Default' ? 'c'
        : ${complies} ? (r.action == 'allow' || r.action == 'exempt' ? 'p' : '-')
        : r.action == 'allow' ? 'm' : r.action == 'exempt' ? '-' : 'f').join('')))`,
    brokenResourceRules: cel`
      // A rule that fails counts unless a later one passes or clears.
      // A missed allow counts unless another passes before a rule clears.
      variables.resourceOutcomes.transformList(i, outcomes, outcomes.transformList(j, letters,
        letters.matches('^[-m]*f') || letters.matches('^-*m[-m]*(c|$)'),
        variables.resourceRules[i][j][letters.indexOf(letters.matches('^[-m]*f') ? 'f' : 'm')]))`,
    violationsByHolder: cel`
      variables.resourceHolders.transformList(i, h, variables.brokenResourceRules[i].map(r, ${bind('limit', highestLimit, report)}))`,
    resourceViolations: flatten('variables.violationsByHolder'),
  };
}
