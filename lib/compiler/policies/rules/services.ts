// Services: `rules[].enforce.services` and `serviceOptions`.
import {metadataFields} from '../../../kube/core/object.js';
import {row, type Row, type Tables} from '../../format/rule-table.js';
import {mutates} from '../../model/mutation.js';
import {rowTestsFor} from '../../model/rule-kinds/matcher.js';
import {
  allowListRows,
  type EncodeContext,
  forbiddenKeyRows,
  type Mode,
  ruleTables,
  tableFor,
} from '../../model/rule-kinds/rows.js';
import {cel, concat, metadataIn, metadataPath, when} from '../cel.js';
import {resourceRule, type ValidatingPolicy} from '../policy.js';
import {candidate, decide, type TableCheck} from '../table-check.js';
import {rulePolicy} from './rule-policy.js';

const serviceTypes = {
  nodePort: 'NodePort',
  externalName: 'ExternalName',
  loadBalancer: 'LoadBalancer',
} as const;

function asRange(address: string): string {
  const text = address.trim();
  return text.includes('/') ? text : `${text}/${text.includes(':') ? 128 : 32}`;
}

function externalIpRows(ranges: string[] | undefined): Row[] {
  const field = 'serviceOptions.externalIPs';
  if (!ranges) return [];
  return [
    ...ranges.map(range => row(field, 'allow', {test: 'within', operand: asRange(range)})),
    row(field, 'deny', {}),
  ];
}

function serviceKeyRows({model, tenant}: EncodeContext): Row[] {
  const options = tenant.spec.serviceOptions;
  const forbidden = forbiddenKeyRows('serviceOptions', options);
  // A key that the tenant forbids and then sets itself has the tenant's value, but only where defaults run.
  const supplied = metadataFields.flatMap(scope =>
    rowTestsFor({exact: Object.keys(options?.additionalMetadata?.[scope] ?? {}).sort()}, 'allow').map(
      comparison => row('serviceOptions.additionalMetadata', 'allow', {scope, ...comparison}),
    ),
  );
  return forbidden.length > 0 && mutates(model.settings) ? [...supplied, ...forbidden] : forbidden;
}

export function encodeServices(context: EncodeContext): Tables {
  const options = context.tenant.spec.serviceOptions;
  const off = Object.entries(serviceTypes)
    .filter(([key]) => options?.allowedServices?.[key as keyof typeof serviceTypes] === false)
    .map(([, type]) => type as string);
  const on = ['ClusterIP', ...Object.values(serviceTypes)].filter(type => !off.includes(type));
  return {
    ...ruleTables(context, {
      name: 'service-types',
      rowsOf: ({services}, action) => rowTestsFor({exact: services?.types}, action),
    }),
    ...ruleTables(context, {
      name: 'load-balancers',
      // A range that only overlaps a denied one still opens part of it.
      rowsOf: ({services}, action) =>
        (services?.loadBalancers?.cidrs ?? []).map(range => ({
          test: action === 'allow' ? 'within' : 'overlaps',
          operand: asRange(range),
        })),
      needsValue: () => true,
    }),
    ...ruleTables(context, {
      name: 'external-names',
      rowsOf: ({services}, action) =>
        (services?.externalNames?.hostnames ?? []).flatMap(entry => rowTestsFor(entry, action)),
    }),
    ...ruleTables(context, {
      name: 'node-ports',
      rowsOf: ({services}) =>
        (services?.nodePorts?.ports ?? []).map(({from, to}) => ({test: 'between', operand: `${from}-${to}`})),
      needsValue: action => action !== 'audit',
    }),
    'allowed-services': allowListRows(
      'serviceOptions.allowedServices',
      off.length > 0 ? {allowed: on} : undefined,
    ),
    'external-ips': externalIpRows(options?.externalIPs?.allowed),
    'service-keys': serviceKeyRows(context),
  };
}

/** The keys of labels and annotations, as candidates. `keys` gives the CEL for one part's. */
export function keyCandidates(keys: (part: 'labels' | 'annotations') => string): string {
  return concat(
    ...metadataFields.map(
      part =>
        `${keys(part)}.map(key, ${candidate({path: `'metadata.${part}'`, value: 'key', scope: `'${part}'`})})`,
    ),
  );
}

export function servicesPolicy(mode: Mode): ValidatingPolicy {
  const spec = 'dyn(object).spec';
  const address = (path: string, text: string): string =>
    candidate({
      path,
      value: `${text}.trim()`,
      normal: `${text}.trim() + (${text}.contains('/') ? '' : ${text}.contains(':') ? '/128' : '/32')`,
    });
  const addresses = (field: string): string =>
    `${spec}.?${field}.orValue([]).transformList(i, text, ${address(`'spec.${field}[' + string(i) + ']'`, 'text')})`;
  const legacyKey = `'service.beta.kubernetes.io/load-balancer-source-ranges'`;
  const balancerAddresses = concat(
    when(`has(${spec}.loadBalancerIP)`, `[${address(`'spec.loadBalancerIP'`, `${spec}.loadBalancerIP`)}]`),
    addresses('loadBalancerSourceRanges'),
    cel`${metadataIn('object', 'annotations')}[?${legacyKey}].orValue('').split(',')
      .map(text, text.trim() != '', ${address(metadataPath('annotations', legacyKey), 'text')})`,
  );
  const noAddress = candidate({path: `'spec.loadBalancerIP or spec.loadBalancerSourceRanges'`, value: `''`});
  const port = candidate({
    path: `'spec.ports[' + string(i) + '].nodePort'`,
    value: `has(port.nodePort) ? string(port.nodePort) : ''`,
  });
  const allocates = cel`${spec}.type == 'NodePort'
    || (${spec}.type == 'LoadBalancer' && ${spec}.?allocateLoadBalancerNodePorts.orValue(true))`;
  const name = `${spec}.externalName`;
  const externalName = candidate({
    path: `'spec.externalName'`,
    value: name,
    normal: `${name}.endsWith('.') ? ${name}.substring(0, size(${name}) - 1) : ${name}`,
  });
  const type = `[${candidate({path: `'spec.type'`, value: `${spec}.type`})}]`;

  const rules: TableCheck[] = [
    {table: 'service-types', candidates: type, tests: ['is']},
    {
      table: 'load-balancers',
      candidates: when(
        `${spec}.type == 'LoadBalancer'`,
        `(size(variables.addresses) > 0 ? variables.addresses : [${noAddress}])`,
      ),
      tests: ['within', 'overlaps'],
      onlyNormal: true,
    },
    {
      table: 'external-names',
      candidates: when(`${spec}.type == 'ExternalName'`, `[${externalName}]`),
      alsoNormal: true,
    },
    {
      table: 'node-ports',
      candidates: `${spec}.?ports.orValue([]).transformList(i, port, has(port.nodePort) || ${allocates}, ${port})`,
      tests: ['between'],
    },
  ];
  const older: TableCheck[] = [
    {table: 'allowed-services', candidates: type, tests: ['is']},
    {table: 'external-ips', candidates: addresses('externalIPs'), tests: ['within'], onlyNormal: true},
    {table: 'service-keys', candidates: keyCandidates(part => metadataIn('object', part))},
  ];
  const {variables, findings} = decide([
    ...rules.map(question => ({...question, table: tableFor(mode, question.table)})),
    ...(mode === 'enforce' ? older : []),
  ]);
  return rulePolicy(mode, {
    topic: 'services',
    resources: [resourceRule('', ['services'])],
    variables: {...variables, addresses: balancerAddresses},
    findings,
  });
}
