import {readdirSync, readFileSync} from 'node:fs';
import {parse} from 'yaml';
import {type Definitions, refName, refPrefix, type Schema} from '../../lib/compiler/model/schema.js';

const sourceFolder = new URL('../../schemas/source/', import.meta.url);

function mapValues<A, B>(record: Record<string, A>, change: (value: A) => B): Record<string, B> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}

/** Rewrites a schema and every schema inside it, the innermost first. */
export function rewrite(schema: Schema, change: (schema: Schema) => Schema): Schema {
  const {properties, additionalProperties, items} = schema;
  return change({
    ...schema,
    ...(properties && {properties: mapValues(properties, inner => rewrite(inner, change))}),
    ...(additionalProperties && {additionalProperties: rewrite(additionalProperties, change)}),
    ...(items && {items: rewrite(items, change)}),
  });
}

export function rewriteAll(definitions: Definitions, change: (schema: Schema) => Schema): Definitions {
  return mapValues(definitions, schema => rewrite(schema, change));
}

/** Spells out what the source leaves implied. */
function complete(schema: Schema): Schema {
  if (schema.$ref) return {...schema, $ref: refPrefix + schema.$ref};
  if (schema.properties) return {type: 'object', ...schema, additionalProperties: false};
  if (schema.additionalProperties) return {type: 'object', ...schema};
  if (schema.items) return {type: 'array', ...schema};
  return schema.enum ? {type: 'string', ...schema} : schema;
}

export function readDefinitions(): Definitions {
  const files = readdirSync(sourceFolder).sort();
  const parts = files.map(file => parse(readFileSync(new URL(file, sourceFolder), 'utf8'), {merge: true}));
  return rewriteAll(Object.assign({}, ...parts), complete);
}

/** The names of the schemas for whole documents. */
export function documentNames(definitions: Definitions): string[] {
  return Object.keys(definitions).filter(name => definitions[name]?.properties?.['apiVersion']?.enum);
}

/** The names of the schemas that get a validator: those of documents, and those of the bodies of copies. */
export function validatedNames(definitions: Definitions): string[] {
  return [...documentNames(definitions), ...Object.keys(definitions).filter(name => name.endsWith('Body'))];
}

/** The named schemas and all that they refer to. */
export function reachableFrom(names: string[], definitions: Definitions): Definitions {
  const found = new Set(names);
  for (const name of found) {
    rewrite(definitions[name] ?? {}, schema => {
      found.add(refName(schema) ?? name);
      return schema;
    });
  }
  return Object.fromEntries(Object.entries(definitions).filter(([name]) => found.has(name)));
}
