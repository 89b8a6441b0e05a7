// Labels and annotations: the CEL for `rules[].enforce.metadata` and `namespaceOptions.requiredMetadata`.

import {lastApplied} from '../../../kube/core/object.js';
import {annotationKeys, featureLabels, labelKeys} from '../../format/keys.js';
import {policyName} from '../../format/names.js';
import {type Mode, tableFor, type TableName} from '../../format/namespace-data.js';
import {namespaceScope} from '../../model/rule-kinds/metadata.js';
import {username} from '../callers.js';
import {
  bind,
  cel,
  concat,
  forLabelsAndAnnotations,
  hasStored,
  isCreate,
  literal,
  literals,
  metadataPath,
  when,
} from '../cel.js';
import {matchesReservedKey} from '../guards/namespace-keys.js';
import {isPlatformKey} from '../guards/platform-keys.js';
import {statedLimits} from '../limits.js';
import {
  hasLabels,
  onlyFinalizersOrOwners,
  resourceRule,
  rulePolicy,
  statusChangesMetadata,
  type ValidatingPolicy,
  type Variables,
} from '../policy.js';
import {isRenderedIn} from '../rendered-marker.js';
import {
  bindsCaller,
  judgedValue,
  rowColumns,
  rowComment,
  rowsOf,
  type TableCheck,
  tableCheckVariables,
  tableViolations,
  testHolds,
} from '../table-check.js';
import {violationAmong} from '../violations.js';

export const metadataTables: TableName[] = ['metadata', 'audit-metadata', 'required-metadata'];

export const requestedKind = `(request.kind.group + '/' + request.kind.version + '/' + request.kind.kind)`;

const {field, scope, detail, test, operand} = rowColumns;

/** Whether `row` is about this kind. Its scope is a pattern. */
export function coversKind(kind: string): string {
  return `${kind}.matches('^(?:' + ${scope} + ')$')`;
}

/** A row's detail is `labels=<pattern>` or `annotations=<pattern>`. */
export const rowPart = `${detail}.split('=', 2)[0]`;
export const rowKey = `${detail}.split('=', 2)[1]`;
const coversKey = (key: string): string => `${key}.matches('^(?:' + ${rowKey} + ')$')`;

export const skipsAsRendered = cel`
  // Only an administrator can make an object count as rendered, and no rule may refuse what is rendered from Git.
  ${isRenderedIn('object')}`;

type MetadataTarget = {
  kind: string;
  /** The keys of one `part` whose values are judged. */
  keys: string;
  /** Whether a `row` that covers the kind applies to this request. By default all do. */
  applies?: string;
};

function metadataRules(
  mode: Mode,
  {kind, keys, applies}: MetadataTarget,
): Pick<ValidatingPolicy, 'variables' | 'violations'> {
  const rowFilter = [coversKind(kind), applies].filter(Boolean).join(' && ');
  // An update is judged only by the keys that it changes.
  const checksRequired = `(${isCreate} || variables.changedKeys[${rowPart}].exists(key, ${coversKey('key')}))`;
  const entry = judgedValue({
    path: metadataPath('part', 'key'),
    value: `variables.metadata[part][?key].orValue('')`,
    scope: 'part',
    detail: 'key',
  });
  const check: TableCheck = {
    table: tableFor(mode, 'metadata'),
    values: 'variables.entries',
    applies: `${rowPart} == v.scope && ${coversKey('v.detail')}`,
    rowFilter,
  };
  const missing = violationAmong(
    ['not-allowed', 'required'],
    `size(values) > 0 ? 'not-allowed' : 'required'`,
    {
      path: metadataPath(rowPart, cel`${rowKey}.replace('\\.', '.')`),
      value: `size(values) > 0 ? values[0] : ''`,
      field,
      allowed: `${test} == 'unmatched' ? '' : ${operand}`,
      table: `'required-metadata'`,
      matched: `''`,
    },
  );
  const valuesOfKey = `variables.metadata[${rowPart}].transformList(key, value, ${coversKey('key')}, string(value))`;

  return {
    variables: {
      entries: forLabelsAndAnnotations(`${keys}.map(key, ${entry})`),
      ...tableCheckVariables([check]),
      requiredRows: cel`
        ${rowComment}
        ${rowsOf('required-metadata')}.filter(row, ${bindsCaller} && ${rowFilter} && ${checksRequired})`,
      requiredViolations: cel`
        variables.requiredRows.map(row, ${bind(
          'values',
          valuesOfKey,
          `values.exists(value, ${test} == 'unmatched' || ${testHolds('value')}) ? [] : [${missing}]`,
        )}).map(found, size(found) > 0, found[0])`,
    },
    violations:
      mode === 'enforce'
        ? concat(tableViolations, when(hasStored('required-metadata'), 'variables.requiredViolations'))
        : tableViolations,
  };
}

const ownKeys = [
  labelKeys.capsuleTenant,
  labelKeys.promote,
  labelKeys.promoteOwner,
  annotationKeys.bound,
  annotationKeys.boundAsOwner,
];

const objectVariables: Variables = {
  isMadeUnasked: cel`
    // Kubernetes makes these by itself, and no Pod or Service works without them.
    (variables.isKubernetes || ${username} == 'system:kube-proxy') && [request.kind.group + '/' + request.kind.kind].all(kind,
      kind in ['/Endpoints', '/Event', 'apps/ControllerRevision', 'discovery.k8s.io/EndpointSlice', 'events.k8s.io/Event']
      || kind + '/' + variables.name in ['/ConfigMap/kube-root-ca.crt', '/ServiceAccount/default'])`,
  judgedKeys: cel`
    // An update is judged only by the keys that it changes.
    variables.changedKeys.transformMap(part, keys, keys.filter(key, key in variables.metadata[part]
      // No rule may get in the way of tenancy and promotion.
      && !(key in ${literals(ownKeys)})
      // Kubernetes records the state of rollouts and volumes under these keys.
      && !(variables.isKubernetes && (request.kind.kind == 'ReplicaSet' ? key.startsWith('deployment.kubernetes.io/')
        : request.kind.kind == 'PersistentVolumeClaim' && oldObject != null && key.matches('^(pv|volume|volume[.]beta)[.]kubernetes[.]io/')))))`,
};

export function metadataPolicy(mode: Mode): ValidatingPolicy {
  const labels = mode === 'audit' ? [featureLabels.metadata, featureLabels.audit] : [featureLabels.metadata];
  const {variables, violations} = metadataRules(mode, {
    kind: requestedKind,
    keys: 'variables.judgedKeys[part]',
    applies: cel`(!variables.isMadeUnasked
      // Such an object is judged only by a rule that names its kind.
      || ${scope}.matches('[/|:]' + request.kind.kind + '($|[|)])'))`,
  });
  return rulePolicy(mode, {
    topic: 'metadata',
    judges: "the labels and annotations of the objects in a tenant's namespaces",
    resources: [resourceRule('*', ['*', '*/status'])],
    bindings: [{namespaceSelector: hasLabels(...labels)}],
    conditions: statusChangesMetadata,
    skip: `(${skipsAsRendered}) || (${onlyFinalizersOrOwners})`,
    variables: {...objectVariables, ...variables},
    violations,
    limits: statedLimits.metadata,
  });
}

export function namespaceMetadataPolicy(mode: Mode): ValidatingPolicy {
  return rulePolicy(mode, {
    topic: 'namespace-metadata',
    judges: "the labels and annotations of a tenant's Namespaces",
    resources: [resourceRule('', ['namespaces', 'namespaces/status', 'namespaces/finalize'], undefined, '*')],
    bindings: [{objectSelector: hasLabels(mode === 'audit' ? featureLabels.audit : labelKeys.tenant)}],
    // A Namespace is judged by the rules that arrive with it.
    rulesFrom: 'object',
    skip: `!(${metadataTables.map(hasStored).join(' || ')})`,
    ...metadataRules(mode, {
      kind: literal(namespaceScope),
      keys: cel`
        // An update is judged only by the keys that it changes. The reserved ones are for ${policyName('namespaces')}.
        variables.changedKeys[part].filter(key, key != '${lastApplied}' && !${matchesReservedKey})`,
    }),
    platformMay: cel`
      // The platform may set its own keys, without which it may start no Pod, whatever the rules say of their values.
      oldObject != null && size(variables.findings) == size(variables.objections)
      && variables.objections.all(m, [m.value.detail].all(key, ${isPlatformKey}))`,
    limits: statedLimits.metadata,
  });
}
