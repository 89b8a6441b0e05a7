// Ingresses, Routes and the Gateway API: `rules[].enforce.ingress`, `ingressOptions` and `gatewayOptions`.
import {row, type Tables} from '../../format/rule-table.js';
import {rowTestsFor} from '../../model/rule-kinds/matcher.js';
import {
  allowListRows,
  type EncodeContext,
  type Mode,
  ruleTables,
  tableFor,
} from '../../model/rule-kinds/rows.js';
import {bind, cel, concat, flatten, when} from '../cel.js';
import {resourceRule, type ValidatingPolicy} from '../policy.js';
import {candidate, decide, type TableCheck} from '../table-check.js';
import {classOrAnnotation, classQuestion, legacyClassAnnotations} from './classes.js';
import {rulePolicy} from './rule-policy.js';

export function encodeHostnames(context: EncodeContext): Tables {
  const {allowedHostnames, allowWildcardHostnames} = context.tenant.spec.ingressOptions ?? {};
  const field = 'ingressOptions.allowedHostnames';
  const wildcard = {test: 'starts-with', operand: '*'};
  return {
    ...ruleTables(context, {
      name: 'hostnames',
      rowsOf: ({ingress: {types = [], hostnames = []} = {}}, action) =>
        (types.length > 0 ? hostnames : [])
          .flatMap(entry => rowTestsFor(entry, action))
          .map(comparison => ({scope: types.join(','), ...comparison})),
      // With no host, a rule or a default backend takes the traffic for any name.
      needsValue: () => true,
    }),
    'allowed-hostnames': allowedHostnames
      ? [...allowListRows(field, allowedHostnames), row(field, 'deny', {test: 'missing'})]
      : [],
    wildcards: allowWildcardHostnames ? [] : [row('ingressOptions.allowWildcardHostnames', 'deny', wildcard)],
  };
}

const spec = 'dyn(object).?spec';

function host(path: string, value: string): string {
  return candidate({path, value: `${value}.trim()`, scope: 'request.kind.kind'});
}

/** The candidates of a list, or one empty candidate in place of none. */
function orMissing(list: string, path: string): string {
  return bind('hosts', list, `size(hosts) > 0 ? hosts : [${host(path, `''`)}]`);
}

export function ingressesPolicy(mode: Mode): ValidatingPolicy {
  const inRule = host(`'spec.rules[' + string(i) + '].host'`, `rule.?host.orValue('')`);
  const tlsPath = `'spec.tls[' + string(i) + '].hosts'`;
  const inTls = orMissing(
    `tls.?hosts.orValue([]).transformList(j, name, ${host(`${tlsPath} + '[' + string(j) + ']'`, 'name')})`,
    tlsPath,
  );
  const hosts = concat(
    orMissing(`${spec}.?rules.orValue([]).transformList(i, rule, ${inRule})`, `'spec.rules[].host'`),
    flatten(`${spec}.?tls.orValue([]).transformList(i, tls, ${inTls})`),
  );
  const candidates = 'variables.hosts';
  const older: TableCheck[] = [
    {table: 'allowed-hostnames', candidates},
    {table: 'wildcards', candidates, tests: ['starts-with']},
    classQuestion('ingress', classOrAnnotation('object', 'ingressClassName', legacyClassAnnotations.ingress)),
  ];
  const {variables, findings} = decide([
    {table: tableFor(mode, 'hostnames'), candidates},
    ...(mode === 'enforce' ? older : []),
  ]);
  return rulePolicy(mode, {
    topic: 'ingresses',
    resources: [resourceRule('networking.k8s.io', ['ingresses'])],
    variables: {...variables, hosts},
    findings,
  });
}

export function routesPolicy(mode: Mode): ValidatingPolicy {
  const inListener = host(`'spec.listeners[' + string(i) + '].hostname'`, `listener.?hostname.orValue('')`);
  const inRoute = host(`'spec.hostnames[' + string(i) + ']'`, 'name');
  const candidates = cel`
    (request.kind.kind == 'Route' ? [${host(`'spec.host'`, `${spec}.?host.orValue('')`)}]
    : request.kind.kind in ['Gateway', 'ListenerSet']
      ? ${orMissing(`${spec}.?listeners.orValue([]).transformList(i, listener, ${inListener})`, `'spec.listeners[].hostname'`)}
    : ${orMissing(`${spec}.?hostnames.orValue([]).transformList(i, name, ${inRoute})`, `'spec.hostnames'`)})`;
  const gatewayClass = candidate({
    path: `'spec.gatewayClassName'`,
    value: `${spec}.?gatewayClassName.orValue('')`,
  });
  const classes = classQuestion('gateway', when(`request.kind.kind == 'Gateway'`, `[${gatewayClass}]`));
  return rulePolicy(mode, {
    topic: 'routes',
    resources: [
      resourceRule('gateway.networking.k8s.io', [
        'gateways',
        'grpcroutes',
        'httproutes',
        'listenersets',
        'tlsroutes',
      ]),
      resourceRule('route.openshift.io', ['routes']),
    ],
    ...decide([{table: tableFor(mode, 'hostnames'), candidates}, ...(mode === 'enforce' ? [classes] : [])]),
  });
}
