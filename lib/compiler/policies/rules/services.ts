// Services: `rules[].enforce.services` and `serviceOptions`.
import {metadataFields} from '../../../kube/core/object.js';
import {type Mode, tableFor, type Tables} from '../../format/namespace-data.js';
import {row, type Row} from '../../format/rule-table.js';
import {mutates} from '../../model/mutation.js';
import {asCidr} from '../../model/rule-kinds/entry-types.js';
import {rowTestsFor} from '../../model/rule-kinds/matcher.js';
import {allowListRows, type EncodeContext, forbiddenKeyRows} from '../../model/rule-kinds/rows.js';
import {cel, concat, forLabelsAndAnnotations, literal, metadataPath, subresource, when} from '../cel.js';
import {
  isJudgedWith,
  isStatusWrite,
  resourceRule,
  rulePolicy,
  statusChangesMetadata,
  type ValidatingPolicy,
  type Variables,
} from '../policy.js';
import {
  isUnnamedIn,
  judgedKey,
  judgedValue,
  ruleChecks,
  type RuleChecks,
  type TableCheck,
  tableCheckVariables,
  tableViolations,
} from '../table-check.js';
import {pseudoPaths} from '../violations.js';

const serviceTypes = {
  nodePort: 'NodePort',
  externalName: 'ExternalName',
  loadBalancer: 'LoadBalancer',
} as const;

function externalIpRows(ranges: string[] | undefined): Row[] {
  const field = 'serviceOptions.externalIPs';
  if (!ranges) return [];
  return [
    ...ranges.map(range => row(field, 'allow', {test: 'within', operand: asCidr(range)})),
    row(field, 'deny', {}),
  ];
}

function serviceKeyRows({model, tenant}: EncodeContext): Row[] {
  const options = tenant.spec.serviceOptions;
  const forbidden = forbiddenKeyRows('serviceOptions', options);
  // A key that the tenant forbids and then sets itself has the tenant's value, but only where defaults run.
  const supplied = metadataFields.flatMap(scope =>
    rowTestsFor({exact: Object.keys(options?.additionalMetadata?.[scope] ?? {}).sort()}, 'allow').map(test =>
      row('serviceOptions.additionalMetadata', 'allow', {scope, ...test}),
    ),
  );
  return forbidden.length > 0 && mutates(model.settings) ? [...supplied, ...forbidden] : forbidden;
}

export function encodeServiceOptions(context: EncodeContext): Tables {
  const options = context.tenant.spec.serviceOptions;
  const off = Object.entries(serviceTypes)
    .filter(([key]) => options?.allowedServices?.[key as keyof typeof serviceTypes] === false)
    .map(([, type]) => type as string);
  const on = ['ClusterIP', ...Object.values(serviceTypes)].filter(type => !off.includes(type));
  return {
    'allowed-services': allowListRows(
      'serviceOptions.allowedServices',
      off.length > 0 ? {allowed: on} : undefined,
    ),
    'external-ips': externalIpRows(options?.externalIPs?.allowed),
    'service-keys': serviceKeyRows(context),
  };
}

const spec = 'dyn(object).spec';
const sourceRangesKey = 'service.beta.kubernetes.io/load-balancer-source-ranges';
const sourceRangesAnnotation = literal(sourceRangesKey);

/** A write to `/status` cannot change the spec, so it is not judged by it. */
const inSpec = (values: string): string => when(`${subresource} != 'status'`, values);
const serviceType = inSpec(`[${judgedValue({path: `'spec.type'`, value: `${spec}.type`})}]`);

const serviceRuleChecks: RuleChecks<'services'> = {
  'services.types': {values: serviceType, shortcut: 'variables.typeUnrestricted'},
  'services.loadBalancers.cidrs': {
    values: when(
      `${spec}.type == 'LoadBalancer' && ${isJudgedWith(sourceRangesKey)}`,
      'variables.loadBalancerRanges',
    ),
    uses: ['compared'],
  },
  'services.externalNames.hostnames': {
    values: inSpec(when(`${spec}.type == 'ExternalName'`, 'variables.externalName')),
    uses: ['alias'],
  },
  'services.nodePorts.ports': {values: inSpec('variables.nodePorts')},
};

const optionChecks: TableCheck[] = [
  {table: 'allowed-services', values: serviceType, tests: ['is']},
  {table: 'external-ips', values: inSpec('variables.externalIps'), tests: ['within'], uses: ['compared']},
  {table: 'service-keys', values: 'variables.keys'},
];

/** The rows see an address alone as the range that holds only it. */
function address(path: string, text: string): string {
  return judgedValue({
    path,
    value: `${text}.trim()`,
    compared: `${text}.trim() + (${text}.contains('/') ? '' : ${text}.contains(':') ? '/128' : '/32')`,
  });
}

function addressesIn(field: string): string {
  return `${spec}.?${field}.orValue([]).transformList(i, text, ${address(`'spec.${field}[' + string(i) + ']'`, 'text')})`;
}

const serviceVariables: Variables = {
  loadBalancerAddresses: concat(
    when(`has(${spec}.loadBalancerIP)`, `[${address(`'spec.loadBalancerIP'`, `${spec}.loadBalancerIP`)}]`),
    addressesIn('loadBalancerSourceRanges'),
    cel`variables.metadata.annotations[?${sourceRangesAnnotation}].orValue('').split(',')
      .map(text, text.trim() != '', ${address(metadataPath(`'annotations'`, sourceRangesAnnotation), 'text')})`,
  ),
  loadBalancerRanges: cel`
    // A load balancer with no address or range is open to everyone, so that is judged as an empty value.
    size(variables.loadBalancerAddresses) > 0 ? variables.loadBalancerAddresses
      : [${judgedValue({path: literal(pseudoPaths.loadBalancerAddress), value: `''`})}]`,
  externalName: cel`
    // With a dot at its end, a name is still the same host.
    [${spec}.externalName].map(name, ${judgedValue({
      path: `'spec.externalName'`,
      value: 'name',
      alias: `name.endsWith('.') ? name.substring(0, size(name) - 1) : name`,
    })})`,
  nodePorts: cel`
    // A node port that is left to the API server is judged as an empty value.
    ${spec}.?ports.orValue([]).transformList(i, port,
      has(port.nodePort) || ${spec}.type == 'NodePort'
        || (${spec}.type == 'LoadBalancer' && ${spec}.?allocateLoadBalancerNodePorts.orValue(true)),
      ${judgedValue({path: `'spec.ports[' + string(i) + '].nodePort'`, value: `has(port.nodePort) ? string(port.nodePort) : ''`})})`,
  externalIps: addressesIn('externalIPs'),
  keys: cel`
    // An update is judged only by the keys that it changes, since a load balancer's controller may have set others.
    ${forLabelsAndAnnotations(`variables.changedKeys[part].map(key, key in variables.metadata[part], ${judgedKey})`)}`,
};

export function servicesPolicy(mode: Mode): ValidatingPolicy {
  const checks = [...ruleChecks(mode, serviceRuleChecks), ...(mode === 'enforce' ? optionChecks : [])];
  return rulePolicy(mode, {
    topic: 'services',
    judges: `the types, addresses, external names${mode === 'enforce' ? ', labels, annotations' : ''} and node ports of Services`,
    resources: [resourceRule('', ['services', 'services/status'])],
    conditions: statusChangesMetadata,
    violations: tableViolations,
    platformMay: cel`
      // Through /status, the platform may set the keys that serviceOptions forbids.
      ${isStatusWrite} && variables.findings.all(f, f[?'table'].orValue('') == 'service-keys')`,
    variables: {
      ...serviceVariables,
      typeUnrestricted: isUnnamedIn(tableFor(mode, 'service-types'), `${spec}.type`),
      ...tableCheckVariables(checks),
    },
  });
}
