// Labels and annotations: the CEL for `rules[].enforce.metadata` and `namespaceOptions.requiredMetadata`.

import {lastApplied} from '../../../kube/core/object.js';
import {annotationKeys, featureLabels, labelKeys} from '../../format/keys.js';
import {policyName} from '../../format/names.js';
import {type Mode, tableFor, type TableName} from '../../format/namespace-data.js';
import {namespaceScope} from '../../model/rule-kinds/metadata.js';
import {
  bind,
  cel,
  concat,
  forLabelsAndAnnotations,
  hasStored,
  isCreate,
  literal,
  literals,
  metadataIn,
  metadataPath,
  when,
} from '../cel.js';
import {matchesReservedKey} from '../guards/namespace-keys.js';
import {hasLabels, onlyBookkeeping, resourceRule, rulePolicy, type ValidatingPolicy} from '../policy.js';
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

export const isRendered = cel`
  // Only an administrator can put this marker on an object, and no rule may refuse what is rendered from Git.
  request.kind.kind in ['RoleBinding', 'Role', 'ResourceQuota', 'LimitRange', 'NetworkPolicy']
  && '${labelKeys.managedBy}' in ${metadataIn('object', 'labels')}`;

type MetadataTarget = {
  kind: string;
  /** The keys of one `part` whose values are judged. */
  keys: string;
  /** Whether a `row` for a required key is checked. By default all are. */
  checksRequired?: string;
};

function metadataRules(
  mode: Mode,
  {kind, keys, checksRequired}: MetadataTarget,
): Pick<ValidatingPolicy, 'variables' | 'violations'> {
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
    rowFilter: coversKind(kind),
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
        ${rowsOf('required-metadata')}.filter(row, ${[bindsCaller, coversKind(kind), checksRequired].filter(Boolean).join(' && ')})`,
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

export function metadataPolicy(mode: Mode): ValidatingPolicy {
  const labels = mode === 'audit' ? [featureLabels.metadata, featureLabels.audit] : [featureLabels.metadata];
  return rulePolicy(mode, {
    topic: 'metadata',
    judges: "the labels and annotations of the objects in a tenant's namespaces",
    resources: [resourceRule('*', ['*'])],
    bindings: [{namespaceSelector: hasLabels(...labels)}],
    skip: `(${isRendered}) || (${onlyBookkeeping})`,
    ...metadataRules(mode, {
      kind: requestedKind,
      keys: cel`
        // No rule may get in the way of tenancy and promotion.
        variables.metadata[part].filter(key, !(key in ${literals(ownKeys)}))`,
    }),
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
      checksRequired: `(${isCreate} || variables.changedKeys[${rowPart}].exists(key, ${coversKey('key')}))`,
    }),
  });
}
