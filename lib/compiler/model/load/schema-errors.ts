// Puts what the schema refuses into words, with the spelling or the place that was meant.
import type {ErrorObject} from 'ajv';
import {kinds} from '../../../kube/core/kinds.js';
import type {FieldPath} from '../../../util/field-path.js';
import {isRecord} from '../../../util/json.js';
import {nearest} from '../../../util/spelling.js';
import {quoted} from '../../../util/text.js';
import {annotationKeys, labelKeys} from '../../format/keys.js';
import type {FieldReporter} from '../checks/field.js';
import {newerField, supportedCapsule, tooNew} from '../newer-fields.js';
import type {Schema} from '../schema.js';
import {movesFromV1alpha1} from './convert.js';
import {type DocumentSchema, documentSchemas, fieldsOf, schemaAt} from './schemas.js';

function generic(path: FieldPath): string {
  return path
    .map(key => (typeof key === 'number' ? '[]' : `.${key}`))
    .join('')
    .slice(1);
}

function sharedLength(a: string[], b: string[]): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

const fieldPaths = new Map<Schema, string[]>();

function pathsOf(schema: Schema): string[] {
  if (!fieldPaths.has(schema))
    fieldPaths.set(
      schema,
      fieldsOf(schema).map(({path}) => path),
    );
  return fieldPaths.get(schema) ?? [];
}

/** The field of this name that stands closest to where it was written. */
function rightPlace(key: string, parent: string, schema: Schema): string | undefined {
  const distance = (path: string): number => {
    const [here, there] = [parent.split('.'), path.split('.')];
    // Going up a level costs more than going down, since leaving a level out is the commoner mistake.
    return there.length + 2 * here.length - 3 * sharedLength(here, there);
  };
  return pathsOf(schema)
    .filter(path => path === key || path.endsWith(`.${key}`))
    .sort((a, b) => distance(a) - distance(b))[0];
}

/** The field that an unknown one is a misspelling of. */
export function meantField(key: string, parent: Schema): string | undefined {
  return nearest(key, Object.keys(parent.properties ?? {}));
}

function fixForUnknown(key: string, path: FieldPath, document: DocumentSchema): string {
  const parent = schemaAt(document.schema, path);
  const here = generic(path);
  const newest = documentSchemas.find(({kind}) => kind === document.kind) ?? document;
  if (document.kind === 'Tenant' && here === 'spec') {
    if (/^(?:additional|allowed|managed)?namespaces?$/i.test(key)) {
      return `list namespaces in the annotation ${annotationKeys.namespaces}, or label each Namespace manifest ${labelKeys.capsuleTenant}`;
    }
    const moved = movesFromV1alpha1.find(({from}) => from[0] === key)?.to;
    if (moved && document.name !== 'TenantV1alpha1')
      return `that is its name in v1alpha1; here it is spec.${generic(moved)}`;
  }
  if (document.kind === 'TenantResource' && here === 'spec' && ['scope', 'tenantSelector'].includes(key))
    return 'only a GlobalTenantResource has it: a TenantResource copies into the namespaces of its own tenant';
  if (pathsOf(newest.schema).includes(`${here}.${key}`))
    return `this field needs apiVersion: ${newest.apiVersion}`;

  const near = meantField(key, parent);
  const intendedPath = rightPlace(key, here, document.schema);
  if (near && (!intendedPath || near.toLowerCase().startsWith(key.toLowerCase().slice(0, -1))))
    return `write ${near}`;
  if (intendedPath)
    return `move it to ${intendedPath}${intendedPath.includes('[]') ? ', where [] is an item of a list' : ''}`;
  if (key.includes(':')) return 'put a space after the colon';
  const isCapsules = document.apiVersion === kinds.tenant.apiVersion && path[0] === 'spec';
  const later = isCapsules
    ? `. A field that Capsule gained after ${supportedCapsule} is newer than we support`
    : '';
  return `remove it; the fields here are ${Object.keys(parent.properties ?? {}).join(', ')}${later}`;
}

const nouns: Record<string, string> = {
  string: 'text',
  integer: 'a whole number',
  number: 'a number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a mapping',
};

function describe(value: unknown): string {
  if (value === null) return 'nothing';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a mapping';
  return typeof value === 'string' ? `the text ${quoted(value)}` : `the ${typeof value} ${String(value)}`;
}

function fixForType(value: unknown, schema: Schema): string {
  const wants = (type: string): boolean => [schema.type].flat().includes(type);
  if (value === null)
    return wants('string')
      ? 'give it a value, or write "" for an empty one'
      : 'give it a value, or remove it';
  if (schema.enum) return `write one of ${schema.enum.join(', ')}`;
  if (wants('string') && typeof value === 'boolean')
    return 'quote it: kubectl reads yes, no, on, off, y and n as true or false';
  if (wants('string') && typeof value === 'number') return 'quote it';
  if (wants('string') && isRecord(value))
    return 'write a single value, and quote it if it holds ": " or braces';
  if (wants('array')) return 'start each item with "- ", or put the items in [ ]';
  if (wants('object') && Array.isArray(value)) {
    return schema.properties?.['items']
      ? 'put the list under items:'
      : 'write key: value lines with no dashes';
  }
  if (
    typeof value === 'string' &&
    (wants('boolean') ? /^(?:true|false)$/i : /^\d+$/).test(value) &&
    !wants('object')
  ) {
    return 'remove the quotes';
  }
  const fields = Object.keys(schema.properties ?? {});
  return fields.length > 0
    ? `use the fields ${fields.join(', ')}`
    : `write ${wants('object') ? 'key: value, with a space after the colon' : nouns[[schema.type].flat()[0] ?? '']}`;
}

/** Reports one of Ajv's errors. `at` and `value` are the place that it names. */
export function reportSchemaError(
  {keyword, params}: ErrorObject,
  value: unknown,
  document: DocumentSchema,
  at: FieldReporter,
): void {
  const schema = schemaAt(document.schema, at.path);
  const limit = String(params['limit']);
  switch (keyword) {
    case 'additionalProperties': {
      const key = String(params['additionalProperty']);
      const newer = newerField(document.kind, generic([...at.path, key]));
      if (newer) return at.in(key).error('too-new', `this field is ${tooNew}`, newer.instead);
      return at.in(key).error('unknown-field', 'unknown field', fixForUnknown(key, at.path, document));
    }
    case 'required': {
      const key = String(params['missingProperty']);
      const isMisspelled = Object.keys(value as object).some(other => meantField(other, schema) === key);
      return isMisspelled ? undefined : at.error('missing-field', `${key} is missing`, `add ${key}`);
    }
    case 'type': {
      const wanted = [schema.type ?? []].flat().map(type => nouns[type]);
      return at.error(
        'wrong-type',
        `expected ${wanted.join(' or ')}, found ${describe(value)}`,
        fixForType(value, schema),
      );
    }
    case 'enum': {
      // Anything else is reported for its type.
      if (typeof value !== 'string') return;
      const newer = newerField(document.kind, generic(at.path), value);
      if (newer) return at.error('too-new', `${quoted(value)} is ${tooNew}`, newer.instead);
      const near = nearest(value, schema.enum ?? []);
      return at.error(
        'invalid-value',
        `${quoted(value)} is not allowed here`,
        `write ${near ?? `one of ${schema.enum?.join(', ')}`}`,
      );
    }
    case 'minimum':
      return at.error('invalid-value', `${String(value)} is too small`, `write ${limit} or more`);
    case 'maximum':
      return at.error('invalid-value', `${String(value)} is too large`, `write ${limit} or less`);
    case 'maxLength':
      return at.error('invalid-value', 'it is too long', `use ${limit} characters at most`);
    default:
      return at.error('invalid-value', 'it is empty', 'fill it in, or remove it');
  }
}
