// Everything about a Pod in one policy, since the server pays for each policy that matches.

import {type Mode, tableFor, type TableName} from '../../format/namespace-data.js';
import {bind, cel, concat, hasStored, isCreate, subresource, when} from '../cel.js';
import {statedLimits} from '../limits.js';
import {
  onlyFinalizersOrOwners,
  resourceRule,
  rulePolicy,
  type ValidatingPolicy,
  type Variables,
} from '../policy.js';
import {
  isUnnamedIn,
  judgedValue,
  ruleChecks,
  type RuleChecks,
  tableCheckVariables,
  tableViolations,
} from '../table-check.js';
import {classCheck} from './classes.js';
import {imageChecks} from './images.js';
import {nodeSelectorVariables} from './node-selector.js';
import {resourceVariables} from './resources.js';

export const podSpec = 'dyn(object).spec';

/** CEL for the one value in a field of the Pod's spec. */
function specField(name: string): string {
  return `[${judgedValue({path: `'spec.${name}'`, value: `${podSpec}.?${name}.orValue('')`})}]`;
}

/** `imageChecks` judges the images. */
const podRuleChecks: RuleChecks<'workloads', 'workloads.registries'> = {
  'workloads.schedulers': {values: specField('schedulerName')},
  'workloads.qosClasses': {
    values: 'variables.qosValues',
    uses: ['scopes'],
    shortcut: 'variables.qosUnrestricted',
  },
};

function qosVariables(table: TableName): Variables {
  const stated = 'dyn(object).?status.?qosClass';
  const forEach = (holds: (request: string, limit: string) => string): string => {
    const amount = (part: string, name: string): string => `h.?resources.?${part}.?${name}.orValue('0')`;
    return `holders.all(h, ${['cpu', 'memory'].map(name => holds(amount('requests', name), amount('limits', name))).join(' && ')})`;
  };
  const targets = cel`'pod,containers'
    + (has(${podSpec}.initContainers) ? ',initcontainers' : '')
    + (has(${podSpec}.ephemeralContainers) ? ',ephemeralcontainers' : '')
    + (${podSpec}.?volumes.orValue([]).exists(volume, has(volume.image)) ? ',volumes' : '')`;

  return {
    qosClass: cel`
      // As Kubernetes computes it: Pod-level resources replace the containers', and zero counts as unset.
      ${bind(
        'holders',
        `has(${podSpec}.resources) ? [${podSpec}] : variables.containers`,
        cel`${forEach((request, limit) => `${request} == '0' && ${limit} == '0'`)} ? 'BestEffort'
          : ${forEach((request, limit) => `${limit} != '0' && quantity(${request}).compareTo(quantity(${limit})) == 0`)} ? 'Guaranteed'
          : 'Burstable'`,
      )}`,
    qosUnrestricted: cel`
      ${isUnnamedIn(table, 'variables.qosClass')} && ${stated}.orValue(variables.qosClass) == variables.qosClass`,
    qosValues: cel`
      // The API server keeps a class that the request states in its status, true or not, so both are judged.
      ([variables.qosClass] + (${stated}.orValue(variables.qosClass) == variables.qosClass ? [] : [string(${stated}.value())]))
        .map(name, ${judgedValue({path: `'status.qosClass'`, value: 'name', scope: targets})})`,
  };
}

export function podsPolicy(mode: Mode): ValidatingPolicy {
  const enforces = mode === 'enforce';
  const {variables, images, checks} = imageChecks(mode, podSpec, `'spec'`);
  const resources = tableFor(mode, 'resources');
  // A Pod keeps its classes for life.
  const classChecks = [
    classCheck('priority', when(isCreate, specField('priorityClassName'))),
    classCheck('runtime', when(isCreate, specField('runtimeClassName'))),
  ];
  return rulePolicy(mode, {
    topic: 'pods',
    judges: `the images, scheduler, QoS class${enforces ? ', priority and runtime class, node selector' : ''} and resources of Pods`,
    resources: [resourceRule('', ['pods', 'pods/ephemeralcontainers', 'pods/resize'])],
    limits: statedLimits.pods,
    variables: {
      ...variables,
      ...qosVariables(tableFor(mode, 'qos-classes')),
      ...tableCheckVariables(
        [...checks, ...ruleChecks(mode, podRuleChecks), ...(enforces ? classChecks : [])],
        images,
      ),
      ...resourceVariables(resources),
      ...nodeSelectorVariables,
    },
    violations: concat(
      tableViolations,
      when(
        `${hasStored(resources)} && ${subresource} != 'ephemeralcontainers'`,
        'variables.resourceViolations',
      ),
      ...(enforces ? [when(hasStored('node-selector'), 'variables.nodeSelectorViolations')] : []),
    ),
  });
}

export function templatesPolicy(): ValidatingPolicy {
  const {variables, images, checks} = imageChecks('enforce', 'variables.podSpec', 'variables.podPath');
  const inCronJob = `request.kind.kind == 'CronJob'`;
  return {
    topic: 'templates',
    description:
      'Warns whoever applies a workload that the images of its Pods would be refused, which otherwise shows only in events. It refuses nothing.',
    warns: true,
    lead: 'its Pods would be refused',
    resources: [
      resourceRule('apps', ['daemonsets', 'deployments', 'replicasets', 'statefulsets']),
      resourceRule('batch', ['cronjobs', 'jobs']),
      resourceRule('', ['replicationcontrollers']),
    ],
    skip: onlyFinalizersOrOwners,
    variables: {
      podPath: `${inCronJob} ? 'spec.jobTemplate.spec.template.spec' : 'spec.template.spec'`,
      podSpec: `(${inCronJob} ? dyn(object).spec.jobTemplate.spec : dyn(object).spec).template.spec`,
      audiences: cel`
        // A controller makes the Pods, not this caller, so rules with an audience are left out.
        ['']`,
      ...variables,
      ...tableCheckVariables(checks, images),
    },
    violations: tableViolations,
  };
}
