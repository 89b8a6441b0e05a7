// The versions of the stored format. Policies read every released one, and a Namespace gets the lowest that is safe.

import type {StringMap} from '../../kube/core/object.js';
import {keyPrefix} from './keys.js';
import {storedLists, storedTables} from './namespace-data.js';

type Entries = Record<string, {since: number; ignorable?: true}>;

/** For each annotation that an older policy must not ignore, the format that it calls for. */
const requiredFormats = new Map(
  Object.entries<Entries[string]>({...storedTables, ...storedLists})
    .filter(([, {ignorable}]) => !ignorable)
    .map(([name, {since}]) => [keyPrefix + name, since]),
);

const newest = Math.max(...requiredFormats.values());

export const newestFormat = String(newest);

export const knownFormats: string[] = Array.from({length: newest}, (_, index) => String(index + 1));

export function isKnownFormat(format: string | undefined): boolean {
  return format !== undefined && knownFormats.includes(format);
}

/**
 * The format for a Namespace with these annotations. An older policy refuses a format that it does not know, so it
 * never admits a request by ignoring a newer rule. A table that only audits does not raise the format.
 */
export function formatFor(
  annotations: StringMap,
  required: ReadonlyMap<string, number> = requiredFormats,
): string {
  return String(Math.max(1, ...Object.keys(annotations).map(key => required.get(key) ?? 1)));
}
