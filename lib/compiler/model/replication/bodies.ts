// The kinds whose copies are checked field by field, and rendered as the API server stores them.
import {isKind, kinds} from '../../../kube/core/kinds.js';
import {groupOf, type KubeObject, rbacGroup, type TypeMeta} from '../../../kube/core/object.js';
import type {Subject} from '../../../kube/core/types.js';
import {isRecord, isSame} from '../../../util/json.js';
import {nearest} from '../../../util/spelling.js';
import {orList} from '../../../util/text.js';
import type {FieldReporter} from '../checks/field.js';
import {checkIdentity} from '../checks/identities.js';
import {checkNetworkPolicy} from '../checks/network.js';
import {checkLimitRange, checkQuota} from '../checks/quota.js';
import type {BindingBody, LimitRangeBody, NetworkPolicyBody, ResourceQuotaBody} from '../generated/types.js';
import {definitions} from '../load/schemas.js';
import {validateDocument} from '../load/validate.js';
import {storedAmounts, storedLimitRange, storedNetworkPolicy, withoutEmpty} from '../server-defaults.js';

type BodyKind = {type: TypeMeta; schema: string; stored(body: never, at: FieldReporter): object};

function storedBinding({roleRef, subjects = []}: BindingBody, at: FieldReporter): object {
  const stored = subjects.map(({kind, name, namespace}, index): Subject => {
    if (kind === 'ServiceAccount') return {kind, name, ...(namespace && {namespace})};
    checkIdentity({kind, name}, at.in('subjects', index));
    return {apiGroup: rbacGroup, kind, name};
  });
  // With no `subjects`, a sync would leave the last subject in place.
  if (stored.length === 0)
    at.error(
      'missing-field',
      'it has no subjects',
      'add one, or leave the binding out with an if in a generator',
    );
  return {roleRef: {...roleRef, apiGroup: rbacGroup}, subjects: stored};
}

const bodyKinds: BodyKind[] = [
  {
    type: kinds.resourceQuota,
    schema: 'ResourceQuotaBody',
    stored({spec}: ResourceQuotaBody, at) {
      checkQuota(spec, at.in('spec'));
      return {spec: withoutEmpty({...spec, hard: spec.hard && storedAmounts(spec.hard)})};
    },
  },
  {
    type: kinds.limitRange,
    schema: 'LimitRangeBody',
    stored({spec}: LimitRangeBody, at) {
      checkLimitRange(spec, at.in('spec'));
      return {spec: storedLimitRange(spec)};
    },
  },
  {
    type: kinds.networkPolicy,
    schema: 'NetworkPolicyBody',
    stored({spec}: NetworkPolicyBody, at) {
      checkNetworkPolicy(spec, at.in('spec'));
      return {spec: storedNetworkPolicy(spec)};
    },
  },
  {type: kinds.roleBinding, schema: 'BindingBody', stored: storedBinding},
  {type: kinds.clusterRoleBinding, schema: 'BindingBody', stored: storedBinding},
];

/** The entries of a map of text. No message quotes a value, or a key that a slip may have joined to one, since it may be a Secret's. */
function textEntries(object: KubeObject, field: string, at: FieldReporter): [string, string][] {
  const map = object[field] ?? {};
  if (!isRecord(map)) {
    at.in(field).error('wrong-type', 'it is not a mapping', 'write key: value on each line, with no dash');
    return [];
  }
  return Object.entries(map).map(([key, value]) => {
    if (!/^(?!\.\.|\.$)[\w.-]{1,253}$/.test(key))
      at.in(field).error(
        'invalid-key',
        'one of its keys is not valid',
        'use letters, digits, "-", "_" and ".", and put a space after the colon',
      );
    else if (typeof (value ?? '') !== 'string')
      at.in(field, key).error(
        'wrong-type',
        'the value is not text',
        'quote it; in a generator, pass it through quote',
      );
    return [key, String(value ?? '')];
  });
}

/** A sync removes no key that it once wrote as `stringData`, so that becomes `data`. */
function withStoredData(object: KubeObject, at: FieldReporter): KubeObject {
  const {data: _data, stringData: _text, ...rest} = object;
  const entries = textEntries(object, 'data', at);
  const isSecret = isKind(object, kinds.secret);
  const fields = [
    'apiVersion',
    'kind',
    'metadata',
    'data',
    'immutable',
    ...(isSecret ? ['stringData', 'type'] : ['binaryData']),
  ];
  for (const field of Object.keys(object).filter(key => !fields.includes(key)))
    at.in(field).error(
      'unknown-field',
      'unknown field',
      `write ${nearest(field, fields) ?? orList(fields.slice(3))}`,
    );
  if (!isSecret) textEntries(object, 'binaryData', at);
  for (const [field, type] of Object.entries({type: 'string', immutable: 'boolean'}))
    if (field in object && typeof object[field] !== type)
      at.in(field).error('wrong-type', `it is not a ${type}`, 'correct it, or remove it');
  if (isSecret) {
    for (const entry of entries) {
      entry[1] = entry[1].replace(/[\r\n]/g, '');
      if (entry[1].length % 4 !== 0 || !/^[A-Za-z0-9+/]*={0,2}$/.test(entry[1]))
        at.in('data', entry[0]).error(
          'invalid-value',
          'the value is not base64',
          'encode it, or put it under stringData',
        );
    }
    for (const [key, text] of textEntries(object, 'stringData', at))
      entries.push([key, Buffer.from(text).toString('base64')]);
    rest['type'] ||= 'Opaque';
  }
  return {...rest, ...(entries.length > 0 && {data: Object.fromEntries(entries)})} as KubeObject;
}

export function hasCheckedBody(type: TypeMeta): boolean {
  return [kinds.secret, kinds.configMap, ...bodyKinds.map(each => each.type)].some(kind =>
    isKind(type, kind),
  );
}

/** Undefined if it does not fit its schema. An object of any other kind stays as it is. */
export function withStoredBody(object: KubeObject, at: FieldReporter): KubeObject | undefined {
  if (isKind(object, kinds.secret) || isKind(object, kinds.configMap)) return withStoredData(object, at);
  // The API server stores an empty list of rules as null.
  if (
    groupOf(object.apiVersion) === rbacGroup &&
    /^(Cluster)?Role$/.test(object.kind) &&
    !object['aggregationRule']
  )
    return {...object, rules: isSame(object['rules'], []) ? null : (object['rules'] ?? null)};
  const bodyKind = bodyKinds.find(({type}) => isKind(object, type));
  if (!bodyKind) return object;
  const {apiVersion, kind, metadata, ...body} = object;
  const schema = {name: bodyKind.schema, apiVersion, kind, schema: definitions[bodyKind.schema] ?? {}};
  const {value, flawed} = validateDocument(body as KubeObject, schema, at);
  return value && flawed.length === 0
    ? {apiVersion, kind, metadata, ...bodyKind.stored(value as never, at)}
    : undefined;
}
