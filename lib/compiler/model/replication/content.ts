// From what an item gives to the content of a copy, with the checks that any copy must pass.
import {isBinding} from '../../../kube/core/bindings.js';
import {builtInKind, isKind, kinds} from '../../../kube/core/kinds.js';
import {groupKindOf, groupOf, type KubeObject, metadataFields, rbacGroup} from '../../../kube/core/object.js';
import {keysReadBy} from '../../../kube/core/selector.js';
import {valueAt} from '../../../util/field-path.js';
import {isRecord, withSortedKeys} from '../../../util/json.js';
import {nearest} from '../../../util/spelling.js';
import {quoted} from '../../../util/text.js';
import {annotationKeys, capsuleMarks, keyPrefix, labelKeys} from '../../format/keys.js';
import {isReservedName} from '../../format/names.js';
import {FieldReporter} from '../checks/field.js';
import {checkDnsSubdomain, checkMetadata, eachEntry} from '../checks/names.js';
import {checkPassedObject} from '../checks/other-kinds.js';
import {missingKinds} from '../field-table.js';
import type {AddedMetadata, ResourceReference} from '../generated/types.js';
import {checkKubernetesKind, isMeantForUs} from '../load/classify.js';
import {withoutKeys, withoutServerFields} from '../load/server-fields.js';
import {waveAnnotation} from '../resolve/metadata.js';
import {hasCheckedBody, withStoredBody} from './bodies.js';

/** Kubernetes makes these in every namespace, so a copy would have to be merged into its object. */
export function isMadeByKubernetes(object: KubeObject): boolean {
  return ['ServiceAccount/default', 'ConfigMap/kube-root-ca.crt'].includes(
    `${groupKindOf(object)}/${object.metadata.name}`,
  );
}

function hasHeader(value: unknown, at: FieldReporter): value is KubeObject {
  const missing = [['apiVersion'], ['kind'], ['metadata', 'name']].filter(path => {
    const text = valueAt(value, path);
    return typeof text !== 'string' || text === '';
  });
  for (const path of missing) {
    const written = valueAt(value, path);
    if (isRecord(written))
      at.in(...path).error('wrong-type', 'it is not text', 'quote a value that starts with {{');
    else at.in(...path).error('missing-field', 'a copy needs this, as text', `set ${path.join('.')}`);
  }
  return missing.length === 0;
}

function checkKind(object: KubeObject, at: FieldReporter): void {
  const {apiVersion, kind} = object;
  const refuse = (message: string, fix: string): void => at.in('kind').error('not-supported', message, fix);
  if (isKind(object, kinds.namespace))
    return refuse(
      'a Namespace cannot be a copy, since rules and access are rendered for declared ones',
      `list it in the Tenant's annotation ${annotationKeys.namespaces}`,
    );
  if (isMeantForUs(object) && Object.hasOwn(missingKinds, kind))
    return refuse(
      `a ${kind} needs the Capsule operator or its proxy, so nothing would act on it`,
      missingKinds[kind]!,
    );
  if (isMeantForUs(object))
    return refuse(
      `a ${kind} cannot be a copy, since Capsule's kinds are read before copies are made`,
      `write it in the repository once for each tenant, or put what it says in the Tenant`,
    );
  if (kind.endsWith('List') && 'items' in object)
    return refuse('a list is not one object', 'write each of its items as an item or a document of its own');
  if (!checkKubernetesKind(object, at)) return;
  const served = builtInKind(object)?.apiVersion;
  if (served && served !== apiVersion && hasCheckedBody(object))
    at.in('apiVersion').error(
      'unknown-version',
      `there is no ${kind} in ${quoted(apiVersion)}`,
      `write ${served}`,
    );
  if (!/^(?:[a-z0-9][a-z0-9.-]*\/)?v[a-z0-9]+ [A-Za-z][A-Za-z0-9-]*$/.test(`${apiVersion} ${kind}`))
    at.in('kind').error(
      'unknown-kind',
      `${quoted(apiVersion)} and ${quoted(kind)} name no kind`,
      'write them like apps/v1 and Deployment',
    );
  if (isMadeByKubernetes(object))
    at.in('metadata', 'name').error(
      'not-supported',
      'Kubernetes makes this object in every namespace, and a copy is never merged into that of someone else',
      'give the copy another name. To add to this one, such as imagePullSecrets, write a manifest of it for each namespace',
    );
}

function checkName(object: KubeObject, at: FieldReporter): void {
  const {name} = object.metadata;
  if (groupOf(object.apiVersion) !== rbacGroup) checkDnsSubdomain(name, at);
  else if (!/^[^\s/%\p{C}]{1,253}$/u.test(name) || /^\.\.?$/.test(name))
    at.error(
      'invalid-name',
      `${quoted(name)} is not a valid name`,
      'use at most 253 characters, with no space, "/" or "%"',
    );
  if (isReservedName(object))
    at.error(
      'name-taken',
      `${quoted(name)} is kept for objects that are rendered from Tenants`,
      'choose a name that does not start with "capsule"',
    );
}

function checkKeys(object: KubeObject, at: FieldReporter): void {
  const {metadata} = object;
  checkMetadata(metadata, at);
  eachEntry(metadata, at, (_field, key, _value, at) => {
    if (key === labelKeys.promote || key === labelKeys.promoteOwner)
      at.error(
        'reserved-key',
        'a copy cannot ask for a promotion, since owners are known before copies are made',
        'declare the ServiceAccount in the repository, or copy a RoleBinding for it',
      );
    else if (key.startsWith(keyPrefix))
      at.error(
        'reserved-key',
        'a copy cannot set this key, since it decides what is guarded or granted',
        'use a key of your own',
      );
    else if (key === waveAnnotation)
      at.warn(
        'no-effect',
        'it is not rendered on a copy, since a wave of its own would let one tenant hold up the others',
        'remove it',
      );
  });
  const fields = [
    'name',
    'namespace',
    'labels',
    'annotations',
    'finalizers',
    'ownerReferences',
    'generateName',
  ];
  for (const field of Object.keys(metadata).filter(key => !fields.includes(key)))
    at.in(field).error(
      'unknown-field',
      'unknown field',
      `write ${nearest(field, fields) ?? 'it under labels or annotations'}`,
    );
  if (!Array.isArray(metadata.finalizers ?? []))
    at.in('finalizers').error('wrong-type', 'it is not a list', 'put the items in [ ]');
  if (metadata.ownerReferences?.length)
    at.in('ownerReferences').error(
      'not-supported',
      'an owner is named by its uid, which only a cluster knows',
      'remove them: a copy is pruned when it leaves Git',
    );
  if (metadata.finalizers?.length && isBinding(object))
    at.in('finalizers').error(
      'not-supported',
      'a binding would go on granting after it has left Git',
      'remove them',
    );
}

function isSound(check: (at: FieldReporter) => void): boolean {
  return !FieldReporter.check([], check).some(({severity}) => severity === 'error');
}

/** Undefined where an error leaves nothing to look at further. The result keeps the namespace that the item states. */
export function contentOf(value: unknown, added: AddedMetadata, at: FieldReporter): KubeObject | undefined {
  if (!hasHeader(value, at)) return undefined;
  if (!isSound(quiet => checkPassedObject(value, quiet))) return void checkPassedObject(value, at);

  const {metadata, ...rest} = withoutServerFields(value);
  for (const field of metadataFields) {
    const entries = Object.entries({...metadata[field], ...added[field]}).map(([key, text]) => [
      key,
      text ?? '',
    ]);
    if (entries.length > 0) metadata[field] = Object.fromEntries(entries);
    else delete metadata[field];
  }
  const object = {...rest, metadata} as KubeObject;
  checkKind(object, at);
  checkName(object, at.in('metadata', 'name'));
  checkKeys(object, at.in('metadata'));
  const stored = withStoredBody(object, at);
  if (!stored) return undefined;
  return withSortedKeys({
    ...stored,
    metadata: withoutKeys(metadata, key => key === waveAnnotation || capsuleMarks.includes(key)),
  });
}

/** A source as an item. It loses the labels that the selector names, as under Capsule, and the keys by which a deployer orders it. */
export function asItem(source: KubeObject, {selector}: ResourceReference): KubeObject {
  const {
    ownerReferences: _owners,
    namespace: _namespace,
    labels,
    ...metadata
  } = withoutKeys(source.metadata, key => key === waveAnnotation);
  const selectedBy = keysReadBy(selector);
  const kept = Object.entries(labels ?? {}).filter(([key]) => !selectedBy.includes(key));
  return {...source, metadata: {...metadata, labels: Object.fromEntries(kept)}};
}
