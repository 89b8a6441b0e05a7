// The two ways in which a mutating policy changes an object.
import {isDeepStrictEqual} from 'node:util';
import jsonPatch, {type Operation} from 'fast-json-patch';
import {CannotTell} from '../../../util/errors.js';
import {isRecord} from '../../../util/json.js';
import {builtInKind} from '../../core/kinds.js';
import type {KubeObject} from '../../core/object.js';
import {type GoField, goTypeOf, type JsonObject, own, shapes, type StructuralSchema} from '../shapes.js';

/** A patch that the server would refuse, in its words. */
export class BadPatch extends Error {}

/** A failed `test` leaves the object as it was. */
export function applyJsonPatch(object: KubeObject, operations: unknown): KubeObject {
  if (!Array.isArray(operations) || !operations.every(isRecord)) {
    throw new BadPatch('type mismatch: JSONPatchType.expression should evaluate to array of JSONPatch');
  }
  let result = structuredClone(object);
  for (const written of operations) {
    const operation = structuredClone(written) as unknown as Operation;
    try {
      result = jsonPatch.applyOperation(result, lenient(result, operation), true).newDocument;
    } catch (error) {
      if (error instanceof Error && error.name === 'TEST_OPERATION_FAILED') return object;
      const {op, path} = operation;
      throw new BadPatch(
        `JSON Patch: ${op} operation does not apply: doc is missing path: "${path}": missing value`,
      );
    }
  }
  return result;
}

/** The server's library lets `replace` add a key to a map. */
function lenient(object: KubeObject, operation: Operation): Operation {
  if (operation.op !== 'replace') return operation;
  const parent: unknown = jsonPatch.getValueByPointer(object, operation.path.replace(/\/[^/]*$/, ''));
  return isRecord(parent) ? {...operation, op: 'add'} : operation;
}

/** How a value merges, whether a Go type or a schema says so. */
type Merging = Pick<GoField, 'mergeKeys' | 'atomic'> & {
  isKnown: boolean;
  fallback?: unknown;
  at(key: string): Merging;
};

function ofField({type, mergeKeys, atomic, default: fallback}: GoField): Merging {
  const inner = (key: string): GoField =>
    /^(\[\]|\{\})/.test(type) ? {type: type.slice(2)} : (own(shapes[type], key) ?? {type: 'any'});
  return {isKnown: true, mergeKeys, atomic, fallback, at: key => ofField(inner(key))};
}

function ofSchema(schema: StructuralSchema | undefined, isRoot = false): Merging {
  const listType = schema?.['x-kubernetes-list-type'];
  const others = isRecord(schema?.additionalProperties) ? schema.additionalProperties : undefined;
  return {
    isKnown: schema !== undefined,
    mergeKeys: listType === 'set' ? [] : schema?.['x-kubernetes-list-map-keys'],
    atomic: schema?.['x-kubernetes-map-type'] === 'atomic',
    fallback: schema?.default,
    at: key =>
      isRoot && key === 'metadata'
        ? ofField({type: 'meta/v1.ObjectMeta'})
        : ofSchema(schema && (schema.items ?? own(schema.properties, key) ?? others ?? {})),
  };
}

/** Merges as server-side apply does. Replacing an atomic list or map is not allowed. */
export function applyConfiguration(
  object: KubeObject,
  patch: unknown,
  schema: StructuralSchema | undefined,
): KubeObject {
  if (!isRecord(patch)) throw new BadPatch('unsupported return type from ApplyConfiguration expression');
  const merging = builtInKind(object) ? ofField({type: goTypeOf(object)}) : ofSchema(schema, true);
  return merge(structuredClone(object), patch, merging, '') as KubeObject;
}

function merge(base: unknown, patch: unknown, merging: Merging, path: string): unknown {
  if (typeof patch !== 'object' || patch === null) return patch;
  if (Array.isArray(patch) && !merging.isKnown) {
    throw new CannotTell(
      `how the list ${path} merges depends on a CustomResourceDefinition that is not known`,
    );
  }
  if (merging.atomic || (Array.isArray(patch) && !merging.mergeKeys)) {
    const fault = `may not mutate atomic arrays, maps or structs: ${path}`;
    throw new BadPatch(`error applying patch: invalid ApplyConfiguration: ${fault}`);
  }
  if (Array.isArray(patch)) return mergeLists(Array.isArray(base) ? base : [], patch, merging, path);
  const fields = isRecord(base) ? base : {};
  const merged = Object.entries(patch).map(([key, value]) => [
    key,
    merge(own(fields, key), value, merging.at(key), `${path}.${key}`),
  ]);
  return {...fields, ...Object.fromEntries(merged)};
}

/** The patch's items keep their order. The others keep theirs, each ahead of the next shared item. */
function mergeLists(base: unknown[], patch: unknown[], merging: Merging, path: string): unknown[] {
  const {mergeKeys = []} = merging;
  const item = merging.at('');
  const identity = (value: unknown): unknown =>
    mergeKeys.length === 0
      ? value
      : mergeKeys.map(key => (value as JsonObject)[key] ?? item.at(key).fallback);
  const indexIn = (list: unknown[], value: unknown): number =>
    list.findIndex(other => isDeepStrictEqual(identity(other), identity(value)));
  const result: unknown[] = [];
  let next = 0;
  const takeThrough = (last: number): void => {
    for (; next <= last; next++) {
      result.push(merge(base[indexIn(base, patch[next])], patch[next], item, `${path}[${next}]`));
    }
  };
  for (const value of base) {
    const shared = indexIn(patch, value);
    if (shared < 0) result.push(value);
    else takeThrough(shared);
  }
  takeThrough(patch.length - 1);
  return result;
}
