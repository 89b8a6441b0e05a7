// Finds the causes that several objects of a report have in common, so that each is told once.
import {groupBy} from '../../util/group-by.js';
import type {Finding} from './findings.js';
import type {CheckedRequest} from './report.js';

/** Two objects read better each by itself. */
const fewestObjects = 3;

export type Occurrence<Entry> = {entry: Entry; finding: Finding};

/** The same for findings that one rule, right or limit is behind, whatever value each object has. */
function causeOf({stage, code, by, rule, quota, path, problem}: Finding): string {
  const field = path
    ?.replace(/\[\d+\]/g, '')
    .replace(/^spec\.(jobTemplate\.spec\.)?template\./, '')
    .replace('initC', 'c');
  const what = quota?.resource ?? (code ? field : problem.replace(/\[\d+\]|, but .*| for: .*/g, ''));
  return JSON.stringify([stage, code, by?.name, rule?.tenant, rule?.field, what]);
}

/** The occurrences of each cause that is common to several entries. */
export function sharedCauses<Entry extends {result: CheckedRequest}>(
  entries: readonly Entry[],
  list: 'reasons' | 'warnings',
): Occurrence<Entry>[][] {
  const occurrences = entries.flatMap(entry => entry.result[list].map(finding => ({entry, finding})));
  return [...groupBy(occurrences, ({finding}) => causeOf(finding)).values()].filter(
    group => new Set(group.map(({entry}) => entry)).size >= fewestObjects,
  );
}

/** The entries behind each unknown or note that is common to several. */
export function sharedSentences<Entry extends {result: CheckedRequest}>(
  entries: readonly Entry[],
  list: 'unknowns' | 'notes',
): Map<string, Entry[]> {
  const occurrences = entries.flatMap(entry => (entry.result[list] ?? []).map(text => ({entry, text})));
  const groups = [...groupBy(occurrences, ({text}) => text)].filter(
    ([, group]) => group.length >= fewestObjects,
  );
  return new Map(groups.map(([text, group]) => [text, group.map(({entry}) => entry)]));
}
