// `{{tenant.name}}` and `{{namespace}}` in raw items, added metadata and references. Any other stays as text.

import {put} from '../../../util/json.js';

export type Placeholders = {tenant: string; namespace: string | undefined};

const placeholder = /\{\{([^{}]*)\}\}/g;

export function placeholdersIn(text: string): string[] {
  return text.includes('{{') ? [...text.matchAll(placeholder)].map(([, name = '']) => name.trim()) : [];
}

/** The names of the placeholders anywhere in JSON data. */
export function placeholdersUsedBy(value: unknown): Set<string> {
  if (typeof value === 'string') return new Set(placeholdersIn(value));
  const parts = typeof value === 'object' && value !== null ? Object.entries(value).flat() : [];
  return new Set(parts.flatMap(part => [...placeholdersUsedBy(part)]));
}

/** Replaces in keys and strings, so a value never becomes structure. */
export function withPlaceholders<T>(value: T, values: Placeholders): T {
  if (typeof value === 'string') {
    const valueOf = (name: string): string | undefined =>
      name === 'tenant.name' ? values.tenant : name === 'namespace' ? values.namespace : undefined;
    return value.replace(placeholder, (written, name: string) => valueOf(name.trim()) ?? written) as T;
  }
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(item => withPlaceholders(item, values)) as T;
  const record: Record<string, unknown> = {};
  for (const [key, item] of Object.entries(value))
    put(record, withPlaceholders(key, values), withPlaceholders(item, values));
  return record as T;
}

/** Whether the text could come to `actual`, for some tenant and namespace. */
export function mayExpandTo(text: string, actual: string): boolean {
  const fixed = text.split(placeholder).filter((_, position) => position % 2 === 0);
  return fixed.length === 1
    ? text === actual
    : actual.startsWith(fixed[0] ?? '') && actual.endsWith(fixed.at(-1) ?? '');
}
