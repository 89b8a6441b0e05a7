// What only an administrator may do to a tenant's Namespace, which holds its rules.

import {lastApplied, metadataFields} from '../../../kube/core/object.js';
import {labelKeys} from '../../format/keys.js';
import {notAnAdministrator} from '../callers.js';
import {
  cel,
  concat,
  forLabelsAndAnnotations,
  isCreate,
  literal,
  literals,
  metadataPath,
  storedList,
  when,
} from '../cel.js';
import {hasLabels, type Operation, resourceRule, type ValidatingPolicy, type Variables} from '../policy.js';
import {judgedKey, tableCheckVariables, tableViolations} from '../table-check.js';
import {onlyViolations, pseudoPaths, violation, violationAmong, type ViolationCode} from '../violations.js';
import {lastAppliedVariables, lastAppliedWayOut} from './last-applied.js';
import {annotationBudget, matchesReservedKey} from './namespace-keys.js';
import {guardedByKey, platformKeyVariables} from './platform-keys.js';

const mostKeysOfOwners = 500;
const askAdministrator = literal('Only an administrator may change it');

const fixedLocks = cel`${matchesReservedKey} ? 'key-reserved'
    : key in variables.keysOfGit[part] ? 'key-set-from-git'
    : part == 'labels' && key in variables.selectorLabels ? 'key-read-by-selector'`;
const isLastAppliedOfGit = `part == 'annotations' && key == '${lastApplied}' && variables.isFromGit`;

/** The code for why only administrators may change the `key` of one `part`, or '' if anyone may. */
const lockOnKey = cel`
  (${fixedLocks}
    : ${isLastAppliedOfGit} && !variables.mayWriteLastApplied ? 'key-read-by-sync'
    : '')`;

const changedKey = {path: metadataPath('part', 'key'), value: `variables.metadata[part][?key].orValue('')`};
const lockedKey = violationAmong(
  ['key-reserved', 'key-set-from-git', 'key-read-by-selector'],
  'variables.locks[part][key]',
  {...changedKey, allowed: askAdministrator},
);
const readBySync = violation('key-read-by-sync', {path: changedKey.path, allowed: lastAppliedWayOut});

const lockedField = (path: string): string =>
  `[${violation('field-locked', {path: literal(path), allowed: askAdministrator})}]`;
const differs = (field: string): string =>
  `dyn(object).${field}.orValue([]) != dyn(oldObject).${field}.orValue([])`;

const tooLarge = violation('metadata-too-large', {
  path: `'metadata'`,
  allowed: literal(
    `Keep to ${mostKeysOfOwners} keys and ${annotationBudget.owners / 1024} KiB of annotations`,
  ),
});

const updateVariables: Variables = {
  isFromGit: `variables.oldMetadata.labels[?'${labelKeys.managedBy}'].orValue('') != 'webhook'`,
  keysOfGit: `{'labels': ${storedList('set-labels')}, 'annotations': ${storedList('set-annotations')}}`,
  selectorLabels: storedList('selector-labels'),
  ...lastAppliedVariables(`(${fixedLocks} : ${guardedByKey}) == ''`),
  locks: cel`
    // For each key before or after the request: why only an administrator may change it, or '' if anyone may.
    variables.metadata.transformMap(part, after,
      (after.map(key, key) + variables.oldMetadata[part].filter(key, !(key in after)))
        .transformMapEntry(i, key, {key: ${lockOnKey}}))`,
  lockedChanges: cel`
    // kubectl's annotation comes first: where it is refused, the other changes are mostly kubectl's doing.
    ${concat(
      `['annotations'].map(part, variables.changedKeys[part].map(key, variables.locks[part][key] == 'key-read-by-sync', ${readBySync}))[0]`,
      forLabelsAndAnnotations(
        `variables.changedKeys[part].map(key, !(variables.locks[part][key] in ['', 'key-read-by-sync']), ${lockedKey})`,
      ),
    )}`,
  managersOfLockedKeys: cel`
    // Who manages each locked key, before and after the request. A second manager would keep a key alive
    // after Git drops it, and so would wiping the record of the first.
    [dyn(oldObject), dyn(object)].map(version, ${literals(metadataFields)}.map(part,
      version.metadata.?managedFields.orValue([]).transformMapEntry(i, entry,
        entry.?fieldsV1[?'f:metadata'][?'f:' + part].orValue({}).transformMapEntry(field, unused,
          field.startsWith('f:') && [field.substring(2)].all(key, ${lockOnKey} != ''),
          {entry.?manager.orValue('') + ' ' + entry.?operation.orValue('') + ' ' + entry.?subresource.orValue('') + ' ' + field: true}))))`,
  addedKeys: forLabelsAndAnnotations(cel`
    // In place of kubectl's annotation stand the keys that it names.
    (variables.changedKeys[part].filter(key,
        key in variables.metadata[part] && variables.locks[part][key] == '' && !(${isLastAppliedOfGit}))
      + variables.lastAppliedKeys[part].filter(key, variables.mayWriteLastApplied && !(key in variables.changedKeys[part] && key in variables.metadata[part]))
    ).map(key, ${judgedKey})`),
  ...tableCheckVariables([{table: 'namespace-keys', values: 'variables.addedKeys'}]),
  sizesOfOwnKeys: cel`
    variables.metadata.transformMap(part, entries,
      entries.transformList(key, value, variables.locks[part][key] == '', size(key) + size(bytes(value))))`,
  isTooLarge: cel`
    // Owners who filled the Namespace could keep a change to their rules from landing. They may always shrink it.
    variables.changedKeys.exists(part, keys, keys.exists(key, key in variables.metadata[part]))
    && (([0] + variables.sizesOfOwnKeys.annotations).sum() > ${annotationBudget.owners}
      || size(variables.sizesOfOwnKeys.labels) + size(variables.sizesOfOwnKeys.annotations) > ${mostKeysOfOwners})`,
  updateViolations: concat(
    cel`(size(variables.lockedChanges) > 0 ? variables.lockedChanges
      : variables.managersOfLockedKeys[0] != variables.managersOfLockedKeys[1] ? ${lockedField(pseudoPaths.fieldManagers)} : [])`,
    'variables.platformKeyChanges',
    tableViolations,
    cel`
      // Deleting the object that an ownerReference names would delete the Namespace.
      ${when(differs('metadata.?ownerReferences'), lockedField('metadata.ownerReferences'))}`,
    when(`${differs('?spec.?finalizers')} && !variables.isKubernetes`, lockedField('spec.finalizers')),
    when('variables.isTooLarge', `[${tooLarge}]`),
  ),
};

export function namespaceGuard(webhook: boolean): ValidatingPolicy {
  const refuse = (code: ViolationCode, allowed: string): string =>
    `[${violation(code, {path: `'namespace'`, value: 'variables.name', allowed: literal(allowed)})}]`;
  const create = refuse(
    'namespace-claimed',
    'Namespaces come from Git: run kubectl capsule create namespace NAME --git DIR',
  );
  const remove = when(
    'variables.hasRules && variables.isFromGit && !variables.isKubernetes',
    refuse('namespace-from-git', 'Remove it there, and then have an administrator delete it'),
  );
  // With the webhook, a policy of its own judges new namespaces.
  const operations: Operation[] = webhook ? ['UPDATE', 'DELETE'] : ['CREATE', 'UPDATE', 'DELETE'];
  const oursAlone = [
    {key: labelKeys.tenant, operator: 'Exists'},
    {key: labelKeys.capsuleTenant, operator: 'DoesNotExist'},
  ];

  return {
    topic: 'namespaces',
    description:
      "Protects a tenant's Namespaces, which hold its rules, from everyone but administrators: nobody else adds one to a tenant, deletes one that came from Git, or changes the keys that Git sets or that tools read. The platform may also set its own keys, and those that the Tenant forbids.",
    resources: [
      resourceRule('', ['namespaces', 'namespaces/status', 'namespaces/finalize'], operations, '*'),
    ],
    // An object selector sees the old labels too, so dropping the label is no way out.
    bindings: [
      {objectSelector: hasLabels(labelKeys.capsuleTenant)},
      {suffix: '-unassigned', objectSelector: {matchExpressions: oursAlone}},
    ],
    // Asked first, so that nothing an owner piles onto the object can make a sync overrun the cost limit.
    conditions: notAnAdministrator,
    rulesFrom: `(${isCreate} ? dyn(object) : dyn(oldObject))`,
    readsRules: 'variables.hasRules && !variables.isKubernetes',
    variables: {
      hasRules: cel`
        // A Namespace that Capsule still runs, or that is being claimed, has none yet. Its reserved keys are locked too.
        '${labelKeys.tenant}' in variables.oldMetadata.labels`,
      ...updateVariables,
      ...platformKeyVariables,
    },
    violations: `${isCreate} ? ${create} : object == null ? ${remove} : variables.updateViolations`,
    platformMay: cel`
      // The platform may set its own keys, and those that the Tenant forbids.
      ${onlyViolations('key-of-platform', 'denied', 'not-allowed')}`,
  };
}
