// A policy never sees a manifest as it was written: the server reads it into a Go type and back,
// which drops zero values and unknown fields, respells quantities and fills in defaults.
import {formatPath} from '../../util/field-path.js';
import {isRecord} from '../../util/json.js';
import {builtInKind} from '../core/kinds.js';
import type {KubeObject} from '../core/object.js';
import {formatQuantity, nanosPerMilli, parseQuantity} from '../core/quantity.js';
import {setDefaults} from './defaults.js';
import {type GoField, goTypeOf, type JsonObject, own, shapes, type StructuralSchema} from './shapes.js';

export type Path = (string | number)[];

export type Decoded = {
  object: KubeObject;
  /** Values of the wrong type, which are left out. The message never quotes one: it may be a secret. */
  errors: {path: Path; message: string}[];
  unknownFields: Path[];
};

type DecodeLog = Omit<Decoded, 'object'> & {path: Path; expected?: string};

/** A copy of the object as the server holds it. `schema` is that of a custom resource. */
export function decode(input: KubeObject, schema?: StructuralSchema): Decoded {
  const log: DecodeLog = {errors: [], unknownFields: [], path: []};
  const type = goTypeOf(input);
  let object: unknown;
  if (builtInKind(input) && shapes[type]) {
    object = readStruct(input, type, log);
  } else {
    const metadata = readAt('metadata', input.metadata ?? {}, 'meta/v1.ObjectMeta', log) ?? {};
    const body = schema ? readCustom(input, schema, log, true) : structuredClone(input);
    object = {...(body as JsonObject), metadata};
  }
  return {object: object as KubeObject, errors: log.errors, unknownFields: log.unknownFields};
}

/** What a value of this Go type must be, if this one is not that. It does not look inside a list or a map. */
export function mismatchOf(value: unknown, type: string): string | undefined {
  const log: DecodeLog = {errors: [], unknownFields: [], path: []};
  read(Array.isArray(value) ? [] : isRecord(value) ? {} : value, type, log);
  return log.expected;
}

function readAt(key: string | number, value: unknown, type: string, log: DecodeLog): unknown {
  log.path.push(key);
  const result = read(value, type, log);
  log.path.pop();
  return result;
}

function read(value: unknown, type: string, log: DecodeLog): unknown {
  switch (type) {
    case 'any':
      return structuredClone(value);
    case 'string':
    case 'time':
      return typeof value === 'string' ? value : mismatch('a string', log);
    case 'bool':
      return typeof value === 'boolean' ? value : mismatch('true or false', log);
    case 'int':
      return Number.isInteger(value) ? value : mismatch('a whole number', log);
    case 'intOrString':
      return typeof value === 'string' || Number.isInteger(value)
        ? value
        : mismatch('a whole number or a string', log);
    case 'quantity':
      return readQuantity(value) ?? mismatch('a quantity, such as 500m or 2Gi', log);
  }
  const inner = type.slice(2);
  const item = (key: string | number, each: unknown): unknown =>
    (each === null ? undefined : readAt(key, each, inner, log)) ?? zeroOf(inner, log);
  if (type.startsWith('[]')) {
    return Array.isArray(value) ? value.map((each, index) => item(index, each)) : mismatch('a list', log);
  }
  if (!isRecord(value)) return mismatch('a map', log);
  if (!type.startsWith('{}')) return readStruct(value, type, log);
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, item(key, each)]));
}

function mismatch(expected: string, log: DecodeLog): undefined {
  log.expected = expected;
  log.errors.push({path: [...log.path], message: `${formatPath(log.path)} must be ${expected}`});
  return undefined;
}

function readQuantity(value: unknown): string | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  const quantity = parseQuantity(typeof value === 'string' ? value.trim() : value);
  if (!quantity) return undefined;
  const rest = quantity.nanos % nanosPerMilli;
  return formatQuantity(rest > 0n ? {...quantity, nanos: quantity.nanos - rest + nanosPerMilli} : quantity);
}

/** For each struct, the fields that appear though nobody wrote them. */
const implied = new Map<string, [string, GoField][]>();

function impliedFields(type: string): [string, GoField][] {
  let fields = implied.get(type);
  if (!fields) {
    fields = Object.entries(shapes[type] ?? {}).filter(
      ([, field]) => field.default !== undefined || field.empty === 'filled' || field.empty === 'null',
    );
    implied.set(type, fields);
  }
  return fields;
}

function readStruct(value: JsonObject, type: string, log: DecodeLog): JsonObject {
  const fields = shapes[type];
  const result: JsonObject = {};
  for (const name of Object.keys(value)) {
    const field = own(fields, name);
    if (!field) log.unknownFields.push([...log.path, name]);
    if (!field || value[name] === null || value[name] === undefined) continue;
    const decoded = readAt(name, value[name], field.type, log);
    if (decoded !== undefined && (field.empty || !isZero(decoded))) result[name] = decoded;
  }
  for (const [name, field] of impliedFields(type)) {
    result[name] ??= field.default ?? (field.empty === 'null' ? null : zeroOf(field.type, log));
  }
  setDefaults(type, result);
  return result;
}

function isZero(value: unknown): boolean {
  return typeof value === 'object' ? Object.keys(value ?? {}).length === 0 : !value;
}

const zeros: JsonObject = {string: '', int: 0, bool: false, intOrString: 0, quantity: '0'};

function zeroOf(type: string, log: DecodeLog): unknown {
  return shapes[type] ? readStruct({}, type, log) : (zeros[type] ?? null);
}

/** Prunes and defaults by a structural schema. It does not validate. */
function readCustom(value: unknown, schema: StructuralSchema, log: DecodeLog, isResource = false): unknown {
  const inner = (key: string | number, each: unknown, part: StructuralSchema): unknown =>
    readCustom(each, part, {...log, path: [...log.path, key]}, part['x-kubernetes-embedded-resource']);
  const {items, properties = {}, additionalProperties: others} = schema;
  if (Array.isArray(value) && items) return value.map((each, index) => inner(index, each, items));
  if (!isRecord(value)) return structuredClone(value);

  const given = Object.entries(value).filter(
    ([name, each]) => each !== null || !own(properties, name) || properties[name]?.nullable,
  );
  const defaults = Object.entries(properties).flatMap(([name, part]): [string, unknown][] =>
    part.default === undefined || given.some(([key]) => key === name) ? [] : [[name, part.default]],
  );
  const entries = [...given, ...defaults].flatMap(([name, each]): [string, unknown][] => {
    if (isResource && ['apiVersion', 'kind', 'metadata'].includes(name)) return [[name, each]];
    const part = own(properties, name) ?? (isRecord(others) ? others : undefined);
    if (part) return [[name, inner(name, each, part)]];
    if (others || schema['x-kubernetes-preserve-unknown-fields']) return [[name, structuredClone(each)]];
    log.unknownFields.push([...log.path, name]);
    return [];
  });
  return Object.fromEntries(entries);
}
