// Ingresses, Routes and the Gateway API: `rules[].enforce.ingress`, `ingressOptions` and `gatewayOptions`.

import type {Mode, Tables} from '../../format/namespace-data.js';
import {row} from '../../format/rule-table.js';
import {allowListRows, type EncodeContext} from '../../model/rule-kinds/rows.js';
import {bind, cel, flatten, when} from '../cel.js';
import {statedLimits} from '../limits.js';
import {
  isJudgedWith,
  isStatusWrite,
  resourceRule,
  rulePolicy,
  statusChangesMetadata,
  type ValidatingPolicy,
} from '../policy.js';
import {
  judgedValue,
  ruleChecks,
  type RuleChecks,
  type TableCheck,
  tableCheckVariables,
  tableViolations,
} from '../table-check.js';
import {classCheck, classOrAnnotation, legacyClassAnnotations} from './classes.js';

export function encodeIngressOptions({tenant}: EncodeContext): Tables {
  const {allowedHostnames, allowWildcardHostnames} = tenant.spec.ingressOptions ?? {};
  const field = 'ingressOptions.allowedHostnames';
  const wildcard = {test: 'starts-with', operand: '*'};
  return {
    'allowed-hostnames': allowedHostnames
      ? [...allowListRows(field, allowedHostnames), row(field, 'deny', {test: 'missing'})]
      : [],
    wildcards: allowWildcardHostnames ? [] : [row('ingressOptions.allowWildcardHostnames', 'deny', wildcard)],
  };
}

const spec = 'dyn(object).?spec';

/** Both policies list the request's hostnames in a variable of this name. */
const ingressRuleChecks: RuleChecks<'ingress'> = {
  'ingress.hostnames': {values: 'variables.hosts'},
};

function host(path: string, value: string): string {
  return judgedValue({path, value: value === `''` ? value : `${value}.trim()`, scope: 'request.kind.kind'});
}

/** The values of a list, or one empty value in place of none. */
function orMissing(list: string, path: string): string {
  return bind('hosts', list, `size(hosts) > 0 ? hosts : [${host(path, `''`)}]`);
}

export function ingressesPolicy(mode: Mode): ValidatingPolicy {
  const inRule = host(`'spec.rules[' + string(i) + '].host'`, `rule.?host.orValue('')`);
  const inTls = orMissing(
    `tls.?hosts.orValue([]).transformList(j, name, ${host(`'spec.tls[' + string(i) + '].hosts[' + string(j) + ']'`, 'name')})`,
    `'spec.tls[' + string(i) + '].hosts'`,
  );
  const optionChecks: TableCheck[] = [
    {table: 'allowed-hostnames', values: 'variables.hosts'},
    // A wildcard certificate claims no traffic.
    {table: 'wildcards', values: when(`!(${isStatusWrite})`, 'variables.ruleHosts')},
    classCheck('ingress', 'variables.classes'),
  ];
  return rulePolicy(mode, {
    topic: 'ingresses',
    judges: `the hostnames${mode === 'enforce' ? ' and classes' : ''} of Ingresses`,
    resources: [resourceRule('networking.k8s.io', ['ingresses', 'ingresses/status'])],
    conditions: statusChangesMetadata,
    limits: statedLimits.hostnames,
    variables: {
      ruleHosts: cel`
        // An Ingress with no host takes the traffic for any name, so that is judged as an empty value.
        ${orMissing(`${spec}.?rules.orValue([]).transformList(i, rule, ${inRule})`, `'spec.rules[].host'`)}`,
      hostsByCertificate: `${spec}.?tls.orValue([]).transformList(i, tls, ${inTls})`,
      tlsHosts: flatten('variables.hostsByCertificate'),
      hosts: when(`!(${isStatusWrite})`, 'variables.ruleHosts + variables.tlsHosts'),
      classes: when(
        isJudgedWith(legacyClassAnnotations.ingress),
        classOrAnnotation('object', 'ingressClassName', legacyClassAnnotations.ingress),
      ),
      ...tableCheckVariables([
        ...ruleChecks(mode, ingressRuleChecks),
        ...(mode === 'enforce' ? optionChecks : []),
      ]),
    },
    violations: tableViolations,
  });
}

export function routesPolicy(mode: Mode): ValidatingPolicy {
  const inListener = host(`'spec.listeners[' + string(i) + '].hostname'`, `listener.?hostname.orValue('')`);
  const inRoute = host(`'spec.hostnames[' + string(i) + ']'`, 'name');
  const gatewayClass = judgedValue({
    path: `'spec.gatewayClassName'`,
    value: `${spec}.?gatewayClassName.orValue('')`,
  });
  const classes = classCheck('gateway', when(`request.kind.kind == 'Gateway'`, `[${gatewayClass}]`));
  return rulePolicy(mode, {
    topic: 'routes',
    judges: `the hostnames${mode === 'enforce' ? ' and classes' : ''} of Gateway API objects and OpenShift Routes`,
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
    limits: statedLimits.hostnames,
    variables: {
      hosts: cel`
        // An object with no hostname takes the traffic for any name, so that is judged as an empty value.
        request.kind.kind == 'Route' ? [${host(`'spec.host'`, `${spec}.?host.orValue('')`)}]
        : request.kind.kind in ['Gateway', 'ListenerSet']
          ? ${orMissing(`${spec}.?listeners.orValue([]).transformList(i, listener, ${inListener})`, `'spec.listeners[].hostname'`)}
        : ${orMissing(`${spec}.?hostnames.orValue([]).transformList(i, name, ${inRoute})`, `'spec.hostnames'`)}`,
      ...tableCheckVariables([
        ...ruleChecks(mode, ingressRuleChecks),
        ...(mode === 'enforce' ? [classes] : []),
      ]),
    },
    violations: tableViolations,
  });
}
