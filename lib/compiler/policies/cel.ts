// Helpers for writing CEL in TypeScript. Only our own text passes through them, never a user's.

import {type MetadataField, metadataFields} from '../../kube/core/object.js';
import {type ListName, storedKey, storedLists, type TableName} from '../format/namespace-data.js';

/**
 * CEL source, in which backslashes stay as written. `layOutCel` later chooses the line breaks, and keeps the
 * `//` comments for whoever reads the policy on a cluster.
 */
export const cel = String.raw;

/** A string literal. */
export function literal(text: string): string {
  if (/['\\\n]/.test(text)) throw new Error(`cannot write ${text} as a CEL literal`);
  return `'${text}'`;
}

export function literals(items: readonly string[]): string {
  return `[${items.map(literal).join(', ')}]`;
}

function mapOf(entries: Partial<Record<string, string>>, convert: (expression: string) => string): string {
  const pairs = Object.entries(entries).flatMap(([key, value]) =>
    value === undefined ? [] : `'${key}': ${convert(value)}`,
  );
  return `{${pairs.join(', ')}}`;
}

/** Kubernetes wants one type for all values of a map literal, and a field of an object has no type until it runs. */
export function stringMap(entries: Partial<Record<string, string>>): string {
  return mapOf(entries, value => (/^'[^']*'($| \+ [^?]*$)/.test(value) ? value : `string(${value})`));
}

/** A map whose values differ in type. */
export function dynMap(entries: Record<string, string>): string {
  return mapOf(entries, value => `dyn(${value})`);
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

/** Joins the lists in a variable that holds a list of lists. */
export function flatten(variable: string): string {
  return cel`
    // This stands in for flatten(), which needs Kubernetes 1.35: it lists each pair of indexes, and looks it up.
    ${variable}.transformList(i, inner, inner.transformList(j, item, string(i) + ':' + string(j)).join(','))
      .join(',').split(',').filter(at, at != '')
      .map(at, ${variable}[int(at.split(':')[0])][int(at.split(':')[1])])`;
}

/** The list that `body` gives for the labels, then the one for the annotations. `body` sees which as `part`. */
export function forLabelsAndAnnotations(body: string): string {
  return bind('lists', `${literals(metadataFields)}.map(part, ${body})`, 'lists[0] + lists[1]');
}

/** The path of a label or an annotation, such as `metadata.labels["team"]`. Both arguments are CEL. */
export function metadataPath(part: string, key: string): string {
  return `${`'metadata.' + ${part} + '['`.replaceAll("' + '", '')} + strings.quote(${key}) + ']'`;
}

export function hasStored(name: TableName | ListName): string {
  return `'${storedKey(name)}' in variables.rules`;
}

export function storedText(name: TableName | ListName): string {
  return `variables.rules[?'${storedKey(name)}'].orValue('')`;
}

/** The items of a stored list. An absent one has the empty string as its only item. */
export function storedList(name: ListName): string {
  return `${storedText(name)}.split('${storedLists[name].separator.replace('\n', '\\n')}')`;
}

/** The labels or annotations of `object` or `oldObject`, for a match condition, which cannot read variables. */
export function metadataIn(object: string, part: MetadataField): string {
  return `(${object} == null ? {} : dyn(${object}).metadata.?${part}.orValue({}))`;
}

export const isCreate = 'oldObject == null';
export const subresource = "request.?subResource.orValue('')";
