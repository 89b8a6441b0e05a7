// What only an administrator may do to a tenant's Namespace, which holds its rules.
import {lastApplied, type MetadataField, metadataFields, type StringMap} from '../../../kube/core/object.js';
import {keysReadBy} from '../../../kube/core/selector.js';
import {sortedUnique} from '../../../util/text.js';
import {annotationKeys, labelKeys} from '../../format/keys.js';
import {row, type Tables} from '../../format/rule-table.js';
import {type EncodeContext, forbiddenKeyRows, type NamespaceContext} from '../../model/rule-kinds/rows.js';
import type {Settings} from '../../model/types.js';
import {isAdministrator, isKubernetes} from '../callers.js';
import {
  bind,
  cel,
  changedMetadata,
  concat,
  isCreate,
  metadataIn,
  metadataPath,
  objectName,
  when,
  words,
} from '../cel.js';
import {finding, hasLabels, type Operation, resourceRule, type ValidatingPolicy} from '../policy.js';
import {keyCandidates} from '../rules/services.js';
import {decide} from '../table-check.js';
import {isReservedKey, reservedKey} from './reserved-keys.js';

/**
 * The server takes 256 KiB of annotations on an object, and a client-side apply stores ours twice. Were owners
 * free to fill the rest, they could keep a change to their rules from landing.
 */
export const annotationBudget = {ours: 96 * 1024, owners: 32 * 1024};
const mostKeysOfOwners = 500;

export function encodeNamespaceKeys({model, tenant, namespace}: NamespaceContext): StringMap {
  const {rules = [], namespaceOptions} = tenant.spec;
  const selectors = [...rules, ...(namespaceOptions?.additionalMetadataList ?? [])];
  const read = [
    ...selectors.flatMap(({namespaceSelector}) => keysReadBy(namespaceSelector)),
    ...model.networkLabels,
  ];
  const list = (keys: string[]): string => sortedUnique(keys).join(' ');
  return {
    [annotationKeys.setLabels]: list(Object.keys(namespace.labels)),
    [annotationKeys.setAnnotations]: list(Object.keys(namespace.annotations)),
    'selector-labels': list(read.filter(key => !reservedKey.test(key))),
  };
}

export function encodeForbiddenKeys({tenant: {spec}}: EncodeContext): Tables {
  const managedOnly = spec.namespaceOptions?.managedMetadataOnly
    ? [row('namespaceOptions.managedMetadataOnly', 'deny', {})]
    : [];
  return {'namespace-keys': [...forbiddenKeyRows('namespaceOptions', spec.namespaceOptions), ...managedOnly]};
}

const fromGit = `${metadataIn('oldObject', 'labels')}[?'${labelKeys.managedBy}'].orValue('') != 'webhook'`;

/** Why only administrators change a key, or '' if anyone may. */
function lockOn(part: MetadataField, key: string): string {
  return cel`(${isReservedKey(key)} ? 'is reserved'
    : ${key} in variables.${part}OfGit ? 'is set from Git'
    ${part === 'labels' ? `: ${key} in variables.selectorLabels ? 'is read by a selector'` : ''}
    ${part === 'annotations' ? `: ${key} == '${lastApplied}' && ${fromGit} ? 'is read by the next sync'` : ''} : '')`;
}

function report(path: string, value: string, problem: string, allowed: string): string {
  return finding({path, value, field: `'namespace guard'`, problem, allowed: `'${allowed}'`});
}

function lockedChanges(part: MetadataField): string {
  const value = `${metadataIn('object', part)}[?key].orValue('')`;
  const each = report(
    metadataPath(part, 'key'),
    value,
    lockOn(part, 'key'),
    'Only an administrator may change it',
  );
  return `variables.changed.${part}.map(key, ${lockOn(part, 'key')} != '', ${each})`;
}

/** A second manager of a key keeps it alive after Git drops it, and so does wiping the record of the first. */
function managersChanged(): string {
  const managed = (object: string, part: MetadataField): string => cel`
    dyn(${object}).metadata.?managedFields.orValue([]).transformMapEntry(i, entry,
      entry.?fieldsV1[?'f:metadata'][?'f:${part}'].orValue({}).transformMapEntry(key, unused,
        key.startsWith('f:') && ${bind('name', 'key.substring(2)', lockOn(part, 'name'))} != '',
        {entry.?manager.orValue('') + ' ' + entry.?operation.orValue('') + ' ' + entry.?subresource.orValue('') + ' ' + key: true}))`;
  return metadataFields
    .map(part => `${managed('object', part)} != ${managed('oldObject', part)}`)
    .join(' || ');
}

function updateFindings(forbidden: string): string {
  const differs = (field: string): string =>
    `dyn(object).${field}.orValue([]) != dyn(oldObject).${field}.orValue([])`;
  const adminOnly = (path: string): string =>
    `[${report(`'${path}'`, `''`, `'would change'`, 'Only an administrator may change it')}]`;
  const own = (part: MetadataField): string =>
    `${metadataIn('object', part)}.transformList(key, value, ${lockOn(part, 'key')} == '', size(key) + size(bytes(value)))`;
  const grows = metadataFields.map(
    part => `variables.changed.${part}.exists(key, key in ${metadataIn('object', part)})`,
  );
  const tooMuch = cel`(${grows.join(' || ')}) && (([0] + ${own('annotations')}).sum() > ${annotationBudget.owners}
    || size(${own('labels')}) + size(${own('annotations')}) > ${mostKeysOfOwners})`;
  const limit = `Keep to ${mostKeysOfOwners} keys and ${annotationBudget.owners / 1024} KiB of annotations`;
  return concat(
    bind(
      'locked',
      concat(...metadataFields.map(lockedChanges)),
      `size(locked) > 0 ? locked : ${when(managersChanged(), adminOnly('who manages the keys that Git sets'))}`,
    ),
    forbidden,
    when(differs('metadata.?ownerReferences'), adminOnly('metadata.ownerReferences')),
    when(`${differs('?spec.?finalizers')} && !${isKubernetes}`, adminOnly('spec.finalizers')),
    when(tooMuch, `[${report(`'metadata'`, `''`, `'would leave no room for the rules'`, limit)}]`),
  );
}

export function namespaceGuard({webhook}: Pick<Settings, 'webhook'>): ValidatingPolicy {
  const addedKeys = (part: MetadataField): string =>
    `variables.changed.${part}.filter(key, key in ${metadataIn('object', part)} && ${lockOn(part, 'key')} == '')`;
  const forbidden = decide([{table: 'namespace-keys', candidates: keyCandidates(addedKeys)}]);
  const refuse = (problem: string, allowed: string): string =>
    `[${report(`'namespace'`, objectName, `'${problem}'`, allowed)}]`;
  const create = refuse(
    'cannot be made part of a tenant here',
    'Namespaces come from Git: run kubectl capsule create namespace NAME --git DIR',
  );
  const remove = when(
    `'${labelKeys.tenant}' in ${metadataIn('oldObject', 'labels')} && ${fromGit} && !${isKubernetes}`,
    refuse('came from Git', 'Remove it there, and then have an administrator delete it'),
  );
  // With the webhook, a policy of its own judges new namespaces.
  const operations: Operation[] = webhook.enabled ? ['UPDATE', 'DELETE'] : ['CREATE', 'UPDATE', 'DELETE'];
  const oursAlone = [
    {key: labelKeys.tenant, operator: 'Exists'},
    {key: labelKeys.capsuleTenant, operator: 'DoesNotExist'},
  ];
  return {
    topic: 'namespaces',
    resources: [
      resourceRule('', ['namespaces', 'namespaces/status', 'namespaces/finalize'], operations, '*'),
    ],
    // An object selector sees the old labels too, so dropping the label is no way out.
    bindings: [
      {objectSelector: hasLabels(labelKeys.capsuleTenant)},
      {suffix: '-unassigned', objectSelector: {matchExpressions: oursAlone}},
    ],
    // Asked first, so that nothing an owner piles onto the object can make a sync overrun the cost limit.
    conditions: {'not-an-administrator': `!${isAdministrator}`},
    holder: `(${isCreate} ? dyn(object) : dyn(oldObject))`,
    // A namespace that Capsule still runs, or that is being claimed, has no rules yet; the reserved keys hold there too.
    readsRules: `'${labelKeys.tenant}' in ${metadataIn('oldObject', 'labels')} && !${isKubernetes}`,
    variables: {
      changed: changedMetadata,
      labelsOfGit: words(annotationKeys.setLabels),
      annotationsOfGit: words(annotationKeys.setAnnotations),
      selectorLabels: words('selector-labels'),
      ...forbidden.variables,
    },
    findings: `(${isCreate} ? ${create} : object == null ? ${remove} : ${updateFindings(forbidden.findings)})`,
  };
}
