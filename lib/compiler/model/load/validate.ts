import type {ErrorObject} from 'ajv';
import type {KubeObject} from '../../../kube/core/object.js';
import {type FieldPath, valueAt} from '../../../util/field-path.js';
import {isRecord, put} from '../../../util/json.js';
import {keyPrefix} from '../../format/keys.js';
import {limits} from '../../source/limits.js';
import type {FieldReporter} from '../checks/field.js';
import * as generated from '../generated/validators.js';
import {refName, refPrefix, type Schema} from '../schema.js';
import {reportSchemaError} from './schema-errors.js';
import {childSchema, definitions, type DocumentSchema} from './schemas.js';

type Validator = {(value: unknown): boolean; errors?: ErrorObject[] | null};
const validators = generated as unknown as Record<string, Validator>;

const targets = new Map(Object.entries(definitions).map(([name, schema]) => [refPrefix + name, schema]));

/** Left empty, these count as absent, and absent is their widest meaning. */
const wideWhenAbsent =
  /^(?:namespaceSelector|selector|audience|quota|namespaceQuota|clusterRoles|containerRegistries|allowedHostnames|externalIPs|nodeSelector|imagePullPolicies|ownersMayBind|from|to|\w+(?<!qos)Classes)$/;

/** Free text, in which `${...}` may be meant for some other tool. */
function isFreeText(path: FieldPath): boolean {
  const annotations = path.findIndex(key => key === 'annotations' || key === 'additionalAnnotations');
  return path[1] === 'data' || (annotations >= 0 && !String(path[annotations + 1]).startsWith(keyPrefix));
}

/** A copy with no null fields, and with fractional quantities as text, which is how a CRD takes them. */
function normalize(
  document: KubeObject,
  root: Schema,
  at: FieldReporter,
  invalidPaths: FieldPath[],
): KubeObject {
  const path: (string | number)[] = [];

  function checkText(text: string): void {
    const variable =
      text.includes('$') && /\$\{[A-Za-z_][^{}]*\}|\$\([A-Z_]+\)|^\$[A-Z_]{2,}/.exec(text)?.[0];
    if (!variable || isFreeText(path)) return;
    invalidPaths.push([...path]);
    const fix = 'write the value out, or expand it first: envsubst < FILE | kubectl capsule render -';
    at.in(...path).error('shell-variable', `${variable} looks like an unexpanded variable`, fix);
  }

  function inside(key: string | number, value: unknown, parent: Schema): unknown {
    path.push(key);
    const result = copy(value, childSchema(parent, key) ?? {});
    path.pop();
    return result;
  }

  /** A null in a map, or under an unknown name, stays for the schema to refuse. */
  function dropsNull(key: string, {properties, additionalProperties}: Schema): boolean {
    if (!properties || !Object.hasOwn(properties, key)) return additionalProperties === undefined;
    if (wideWhenAbsent.test(key)) {
      at.in(...path, key).warn(
        'empty-field',
        'it is empty, which means the same as leaving it out',
        'fill it in, or remove it',
      );
    }
    return true;
  }

  function copy(value: unknown, written: Schema): unknown {
    // In a patch a null deletes, and a container's arguments may hold `$(NAME)`.
    if (document.kind === 'Settings' && path.join('.') === 'spec.webhook.podTemplate') return value;
    // What is copied may hold anything, such as a shell script.
    if (path[1] === 'resources' && path.length === 5 && (path[3] === 'rawItems' || path[3] === 'generators'))
      return isRecord(value) ? {...value} : value;
    if (typeof value === 'string') checkText(value);
    if (typeof value === 'number' && refName(written) === 'Quantity' && !Number.isSafeInteger(value))
      return String(value);
    if (typeof value !== 'object' || value === null) return value;
    const schema = written.$ref ? (targets.get(written.$ref) ?? {}) : written;
    if (Array.isArray(value)) return value.map((item, index) => inside(index, item, schema));

    const record: Record<string, unknown> = {};
    for (const key of Object.keys(value)) {
      const item = (value as Record<string, unknown>)[key];
      if (item !== undefined && (item !== null || !dropsNull(key, schema)))
        put(record, key, inside(key, item, schema));
    }
    return record;
  }

  return copy(document, root) as KubeObject;
}

function countValues(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 1;
  let count = 1;
  for (const item of Object.values(value)) count += countValues(item);
  return count;
}

function pathOf({instancePath}: ErrorObject, root: unknown): FieldPath {
  const path: (string | number)[] = [];
  for (const step of instancePath.split('/').slice(1)) {
    path.push(
      Array.isArray(valueAt(root, path)) ? Number(step) : step.replaceAll('~1', '/').replaceAll('~0', '~'),
    );
  }
  return path;
}

/** Removes what the errors name. An item leaves a hole, so that the others keep their paths. */
function prune(value: KubeObject, errors: ErrorObject[]): FieldPath[] {
  const paths = errors.map(error => {
    const path = pathOf(error, value);
    return error.keyword === 'additionalProperties'
      ? [...path, String(error.params['additionalProperty'])]
      : path;
  });
  return paths.filter(path => {
    const parent = valueAt(value, path.slice(0, -1));
    if (path.length === 0 || valueAt(value, path) === undefined) return false;
    return (isRecord(parent) || Array.isArray(parent)) && Reflect.deleteProperty(parent, path.at(-1) ?? '');
  });
}

/**
 * Holds a document against its schema. `value` is what is left of it without the parts that were refused, so
 * that further checks can run and one run reports everything. `flawed` are the paths of those parts.
 */
export function validateDocument(
  document: KubeObject,
  schema: DocumentSchema,
  at: FieldReporter,
): {value?: KubeObject; flawed: FieldPath[]} {
  const invalidPaths: FieldPath[] = [];
  if (countValues(document) > limits.objectValues) {
    at.error(
      'too-large',
      `this ${schema.kind} has more than ${limits.objectValues} values`,
      'replace long lists with patterns or groups',
    );
    return {flawed: invalidPaths};
  }
  const value = normalize(document, schema.schema, at, invalidPaths);
  const validator = validators[schema.name] as Validator;
  if (validator(value)) return {value, flawed: invalidPaths};

  const errors = validator.errors ?? [];
  for (const error of errors.slice(0, limits.errors)) {
    const path = pathOf(error, value);
    const isReported = invalidPaths.some(
      other => other.length === path.length && other.every((key, depth) => key === path[depth]),
    );
    if (!isReported) reportSchemaError(error, valueAt(value, path), schema, at.in(...path));
  }
  if (errors.length > limits.errors) return {flawed: invalidPaths};

  for (
    let removed = prune(value, errors);
    removed.length > 0;
    removed = validator(value) ? [] : prune(value, validator.errors ?? [])
  ) {
    invalidPaths.push(...removed);
  }
  const isWhole = (schema.schema.required ?? []).every(key => key in value);
  return isWhole ? {value, flawed: invalidPaths} : {flawed: invalidPaths};
}
