// Everything about a Pod in one policy, since the server pays for each policy that matches.
import type {StringMap} from '../../../kube/core/object.js';
import {compareText} from '../../../util/text.js';
import type {Tables} from '../../format/rule-table.js';
import {rowTestsFor} from '../../model/rule-kinds/matcher.js';
import {
  type EncodeContext,
  formatScope,
  type Mode,
  ruleTables,
  tableFor,
} from '../../model/rule-kinds/rows.js';
import {annotation, bind, cel, concat, hasAnnotation, isCreate, stringList, when, words} from '../cel.js';
import {finding, resourceRule, type ValidatingPolicy} from '../policy.js';
import {
  admits,
  askAll,
  candidate,
  findingsFrom,
  rowColumns as r,
  type TableCheck,
  tableVariables,
} from '../table-check.js';
import {classQuestion} from './classes.js';
import {imageRules, targetsOf} from './images.js';
import {resourceFindings} from './resources.js';
import {rulePolicy} from './rule-policy.js';

export const podSpec = 'dyn(object).spec';

export function encodePods(context: EncodeContext): Tables {
  return {
    ...ruleTables(context, {
      name: 'schedulers',
      rowsOf: ({workloads}, action) =>
        (workloads?.schedulers ?? []).flatMap(entry => rowTestsFor(entry, action)),
    }),
    ...ruleTables(context, {
      name: 'qos-classes',
      rowsOf: (enforce, action) =>
        rowTestsFor({exact: enforce.workloads?.qosClasses}, action).map(comparison => ({
          scope: formatScope(targetsOf(enforce)),
          ...comparison,
        })),
    }),
  };
}

export function encodeNodeSelector({tenant}: EncodeContext): StringMap {
  const pairs = Object.entries(tenant.spec.nodeSelector ?? {}).map(pair => pair.join('='));
  return {'node-selector': pairs.sort(compareText).join(' ')};
}

/** The tenant's node selector as pairs of key and value. */
export const nodeSelectorPairs = when(
  hasAnnotation('node-selector'),
  `${words('node-selector')}.map(pair, pair.split('='))`,
);

function nodeSelectorFindings(): string {
  const stated = (object: string): string => `dyn(${object}).spec.?nodeSelector[?pair[0]]`;
  const report = finding({
    path: `'spec.nodeSelector[' + strings.quote(pair[0]) + ']'`,
    value: `${stated('object')}.orValue('')`,
    field: `'nodeSelector'`,
    problem: `${stated('object')}.hasValue() ? 'is not allowed' : 'must be set'`,
    allowed: `${annotation('node-selector')}.replace(' ', ',')`,
    table: `'node-selector'`,
    matched: `''`,
  });
  // A Pod's selector cannot be mended once it runs, so an update is judged only if it changes it.
  return cel`${nodeSelectorPairs}.map(pair,
    ${stated('object')} != optional.of(pair[1]) && (${isCreate} || ${stated('object')} != ${stated('oldObject')}), ${report})`;
}

const statedQos = 'dyn(object).?status.?qosClass';

/** As Kubernetes computes it: Pod-level resources replace the containers', and zero counts as unset. */
function qosClass(): string {
  const holders = cel`(has(${podSpec}.resources) ? [${podSpec}]
    : has(${podSpec}.initContainers) ? ${podSpec}.containers + ${podSpec}.initContainers : ${podSpec}.containers)`;
  const always = (holds: (request: string, limit: string) => string): string => {
    const amount = (part: string, name: string): string => `h.?resources.?${part}.?${name}.orValue('0')`;
    const conditions = ['cpu', 'memory'].map(name => holds(amount('requests', name), amount('limits', name)));
    return `${holders}.all(h, ${conditions.join(' && ')})`;
  };
  return cel`${always((request, limit) => `${request} == '0' && ${limit} == '0'`)} ? 'BestEffort'
    : ${always((request, limit) => `${limit} != '0' && quantity(${request}).compareTo(quantity(${limit})) == 0`)}
      ? 'Guaranteed' : 'Burstable'`;
}

function qosQuestion(mode: Mode): TableCheck {
  const present = cel`['pod', 'containers'] + ${when(`has(${podSpec}.initContainers)`, `['initcontainers']`)}
    + ${when(`has(${podSpec}.ephemeralContainers)`, `['ephemeralcontainers']`)}
    + ${when(`${podSpec}.?volumes.orValue([]).exists(v, has(v.image))`, `['volumes']`)}`;
  const method: Omit<TableCheck, 'candidates'> = {
    table: tableFor(mode, 'qos-classes'),
    tests: ['is'],
    applies: () => `(${r.scope} == '*' || sets.intersects(${present}, ${r.scope}.split(',')))`,
  };
  // The server keeps a class that the request states in its status, true or not, so both are judged.
  const names = bind(
    'actual',
    qosClass(),
    `${statedQos}.orValue(actual) == actual ? [actual] : ${stringList('actual', `${statedQos}.value()`)}`,
  );
  // Rows name their classes, so where the table neither names this one nor closes the list, none can match.
  const text = annotation(method.table);
  const passes = `(!${text}.contains(name) && !${text}.contains('unmatched')) || ${admits(method, {value: 'name'})}`;
  return {
    ...method,
    candidates: `${names}.map(name, ${candidate({path: `'status.qosClass'`, value: 'name'})})`,
    shortcut: `[${qosClass()}].all(name, ${statedQos}.orValue(name) == name && (${passes}))`,
  };
}

function podQuestions(mode: Mode): TableCheck[] {
  const field = (name: string): string =>
    `[${candidate({path: `'spec.${name}'`, value: `${podSpec}.?${name}.orValue('')`})}]`;
  const questions = [
    {table: tableFor(mode, 'schedulers'), candidates: field('schedulerName')},
    qosQuestion(mode),
  ];
  const classes = [
    classQuestion('priority', when(isCreate, field('priorityClassName'))),
    classQuestion('runtime', when(isCreate, field('runtimeClassName'))),
  ];
  return mode === 'enforce' ? [...questions, ...classes] : questions;
}

export function podsPolicy(mode: Mode): ValidatingPolicy {
  const images = imageRules(mode, {spec: podSpec, path: `'spec'`});
  const questions = podQuestions(mode);
  return rulePolicy(mode, {
    topic: 'pods',
    resources: [resourceRule('', ['pods', 'pods/ephemeralcontainers', 'pods/resize'])],
    variables: {
      ...tableVariables([...images.tables, ...questions]),
      ...images.variables,
    },
    findings: concat(
      findingsFrom(concat(images.refusals, ...askAll(questions))),
      resourceFindings(mode, podSpec),
      ...(mode === 'enforce' ? [nodeSelectorFindings()] : []),
    ),
  });
}

/** Warns whoever applies a workload, since the refusal of its Pods shows only in events. */
export function templatesPolicy(): ValidatingPolicy {
  const images = imageRules('enforce', {spec: 'variables.pod', path: 'variables.path'});
  const inCronJob = `request.kind.kind == 'CronJob'`;
  return rulePolicy('enforce', {
    topic: 'templates',
    warns: true,
    lead: 'its Pods would be refused',
    resources: [
      resourceRule('apps', ['daemonsets', 'deployments', 'replicasets', 'statefulsets']),
      resourceRule('batch', ['cronjobs', 'jobs']),
      resourceRule('', ['replicationcontrollers']),
    ],
    variables: {
      path: `${inCronJob} ? 'spec.jobTemplate.spec.template.spec' : 'spec.template.spec'`,
      pod: `(${inCronJob} ? dyn(object).spec.jobTemplate.spec : dyn(object).spec).template.spec`,
      ...tableVariables(images.tables),
      // A controller makes the Pods, not this caller, so rules with an audience are left out.
      audiences: `['']`,
      ...images.variables,
    },
    findings: findingsFrom(images.refusals),
  });
}
