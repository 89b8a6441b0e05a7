import editorSchema from '../../../../schemas/capsule.schema.json' with {type: 'json'};
import type {FieldPath} from '../../../util/field-path.js';
import {type Definitions, dereference, type Schema} from '../schema.js';

export const definitions = editorSchema.definitions as Definitions;

export type DocumentSchema = {name: string; apiVersion: string; kind: string; schema: Schema};

/** Each kind and version that is validated, the newest version of a kind first. */
export const documentSchemas: DocumentSchema[] = Object.entries(definitions).flatMap(([name, schema]) => {
  const [apiVersion] = schema.properties?.['apiVersion']?.enum ?? [];
  const [kind] = schema.properties?.['kind']?.enum ?? [];
  return apiVersion && kind ? [{name, apiVersion, kind, schema}] : [];
});

export function childSchema(
  {properties, additionalProperties, items}: Schema,
  key: string | number,
): Schema | undefined {
  if (typeof key === 'number') return items;
  return properties && Object.hasOwn(properties, key) ? properties[key] : additionalProperties || undefined;
}

export function schemaAt(root: Schema, path: FieldPath): Schema {
  return path.reduce((schema: Schema, key) => dereference(childSchema(schema, key) ?? {}, definitions), root);
}

/** The path of every field under a schema, such as `spec.rules[].enforce.metadata[].labels.<key>.default`. */
export function fieldsOf(root: Schema, path = ''): {path: string; schema: Schema}[] {
  const schema = dereference(root, definitions);
  if (schema.items) return fieldsOf(schema.items, `${path}[]`);
  if (schema.additionalProperties) return fieldsOf(schema.additionalProperties, `${path}.<key>`);
  return Object.entries(schema.properties ?? {}).flatMap(([key, inner]) => {
    const below = path ? `${path}.${key}` : key;
    return [{path: below, schema: dereference(inner, definitions)}, ...fieldsOf(inner, below)];
  });
}
