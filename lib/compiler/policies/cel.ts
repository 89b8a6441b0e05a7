// Helpers for writing CEL in TypeScript. Only our own text passes through them, never a user's.
import {type MetadataField, metadataFields} from '../../kube/core/object.js';
import {keyPrefix} from '../format/keys.js';

/** CEL source, laid out freely. Backslashes stay as written, and white space is folded. */
export function cel(parts: TemplateStringsArray, ...pieces: (string | number)[]): string {
  return String.raw(parts, ...pieces)
    .replace(/\s+/g, ' ')
    .replace(
      /('[^']*')|([([{]) | (?=[)\]}]|\.[a-z])/g,
      (_, text?: string, open?: string) => text ?? open ?? '',
    )
    .trim();
}

/** Kubernetes wants literals of one type, and what comes from an object has none until it runs. */
function asString(expression: string): string {
  return /^'[^']*'$/.test(expression) ? expression : `string(${expression})`;
}

export function stringList(...items: string[]): string {
  return `[${items.map(asString).join(', ')}]`;
}

export function stringMap(entries: Record<string, string>): string {
  const pairs = Object.entries(entries).map(([key, value]) => `'${key}': ${asString(value)}`);
  return `{${pairs.join(', ')}}`;
}

export function literals(items: readonly string[]): string {
  return `[${items.map(item => `'${item}'`).join(', ')}]`;
}

/** Gives a value a name inside `body`. Kubernetes has no `cel.bind`. */
export function bind(name: string, value: string, body: string): string {
  return `[${value}].map(${name}, ${body})[0]`;
}

/** The items where the condition holds, else none. */
export function when(condition: string, items: string): string {
  return `(${condition} ? ${items} : [])`;
}

export function concat(...lists: string[]): string {
  return `(${lists.join(' + ')})`;
}

/** Joins a list of lists. `flatten()` cannot be written before Kubernetes 1.35, so this goes by pairs of indexes. */
export function flatten(lists: string): string {
  return bind(
    'nested',
    lists,
    cel`nested.transformList(i, inner, inner.transformList(j, item, string(i) + ':' + string(j)).join(','))
      .join(',').split(',').filter(at, at != '')
      .map(at, nested[int(at.split(':')[0])][int(at.split(':')[1])])`,
  );
}

/** Short for the namespace's annotations, which every policy declares as `variables.rules`. */
export function annotation(key: string): string {
  return `variables.rules[?'${qualified(key)}'].orValue('')`;
}

export function hasAnnotation(key: string): string {
  return `'${qualified(key)}' in variables.rules`;
}

/** The items of a space-separated annotation. An absent one holds the empty string alone. */
export function words(key: string): string {
  return `${annotation(key)}.split(' ')`;
}

export function lines(key: string): string {
  return `${annotation(key)}.split('\\n')`;
}

export function qualified(key: string): string {
  return key.includes('/') ? key : keyPrefix + key;
}

/** The labels or annotations of `object` or `oldObject`, which may be null. */
export function metadataIn(object: 'object' | 'oldObject', part: MetadataField): string {
  return `(${object} == null ? {} : dyn(${object}).metadata.?${part}.orValue({}))`;
}

export function metadataPath(part: MetadataField, key: string): string {
  return `'metadata.${part}[' + strings.quote(${key}) + ']'`;
}

/** The keys that an update adds, removes or gives another value. On a create, all. */
function changedKeys(part: MetadataField): string {
  return bind(
    'before',
    metadataIn('oldObject', part),
    bind(
      'after',
      metadataIn('object', part),
      'after.filter(k, !(k in before) || before[k] != after[k]) + before.filter(k, !(k in after))',
    ),
  );
}

/** `changedKeys` by part, for a variable. */
export const changedMetadata = `{${metadataFields.map(part => `'${part}': dyn(${changedKeys(part)})`).join(', ')}}`;

export const isCreate = 'oldObject == null';
export const subresource = "request.?subResource.orValue('')";
export const objectName = 'string(dyn(object == null ? oldObject : object).metadata.name)';
