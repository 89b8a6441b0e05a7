/** The part of JSON Schema that schemas/ uses. */
export type Schema = {
  $ref?: string;
  type?: string | string[];
  description?: string;
  enum?: string[];
  default?: unknown;
  required?: string[];
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | false;
  items?: Schema;
};

export type Definitions = Record<string, Schema>;

export const refPrefix = '#/definitions/';

export function refName({$ref}: Schema): string | undefined {
  return $ref?.slice(refPrefix.length);
}

/** What a `$ref` stands for, with the description of the place that refers to it. */
export function dereference(schema: Schema, definitions: Definitions): Schema {
  const name = refName(schema);
  if (name === undefined) return schema;
  const target = definitions[name];
  if (!target) throw new Error(`no schema is named ${name}`);
  return schema.description ? {...target, description: schema.description} : target;
}
