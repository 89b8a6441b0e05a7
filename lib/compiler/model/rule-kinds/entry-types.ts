// The ways in which a list in a rule can write its entries: matchers, plain names, address ranges and port ranges.

import {orList} from '../../../util/text.js';
import {encodeItems, type Row, type Test, textTests} from '../../format/rule-table.js';
import {FieldReporter, isTemplate} from '../checks/field.js';
import {checkMatch, type MatchedValue} from '../checks/match.js';
import {checkAddressRange} from '../checks/network.js';
import type {Match, RegistryMatch} from '../generated/types.js';
import {type Matcher, rowTestsFor} from './matcher.js';
import {formatMatcher, formatPullPolicies} from './wording.js';

export type EntryType<Entry> = {
  /** Reports what the schema cannot. */
  check(entry: Entry, action: string, at: FieldReporter): void;
  rows(entries: Entry[], action: string): Partial<Row>[];
  /** Every test that `rows` can write. */
  tests: Test[];
  /** The entries as the end of a sentence. */
  format(entries: Entry[]): string;
  /** The entries as matchers over text. None for a type that is not text. */
  matchers(entries: Entry[]): Matcher[];
};

/** Entries with `exact`, `exp` and `negate`. */
export function matchersFor(subject: MatchedValue): EntryType<Match> {
  return {
    check: (entry, action, at) => checkMatch(entry, subject, action, at),
    rows: (entries, action) => entries.flatMap(entry => rowTestsFor(entry, action)),
    tests: textTests,
    format: entries => orList(entries.map(entry => formatMatcher(entry, 'sentence'))),
    matchers: entries => entries,
  };
}

/** Matchers that may also list the pull policies that they allow. */
export const imageMatchers: EntryType<RegistryMatch> = {
  ...matchersFor('image'),
  check(entry, action, at) {
    checkMatch(entry, 'image', action, at);
    if (!entry.policy?.length || action === 'allow') return;
    at.in('policy').warn(
      'no-effect',
      `it counts only under allow, and this rule's action is ${action}${action === 'deny' ? ', the default' : ''}`,
      'set action: allow if these are the images to allow, or remove policy',
    );
  },
  rows: (entries, action) =>
    entries.flatMap(entry =>
      rowTestsFor(entry, action).map(test => ({
        detail: encodeItems(action === 'allow' ? entry.policy : []),
        ...test,
      })),
    ),
  format: entries =>
    orList(entries.map(entry => formatMatcher(entry, 'sentence') + formatPullPolicies(entry.policy))),
};

/** Names that the schema lists in an enum, so there is nothing left to check. */
export const exactNames: EntryType<string> = {
  check: () => {},
  rows: (exact, action) => rowTestsFor({exact}, action),
  tests: ['is'],
  format: orList,
  matchers: exact => (exact.length > 0 ? [{exact}] : []),
};

/** An address alone is stored as the range that holds only it. */
export function asCidr(address: string): string {
  const text = address.trim();
  return text.includes('/') ? text : `${text}/${text.includes(':') ? 128 : 32}`;
}

export const addressRanges: EntryType<string> = {
  check: (range, _action, at) => void (isTemplate(range) || checkAddressRange(range, at)),
  // A range that only overlaps a denied one still opens part of it.
  rows: (ranges, action) =>
    ranges.map(range => ({test: action === 'allow' ? 'within' : 'overlaps', operand: asCidr(range)})),
  tests: ['within', 'overlaps'],
  format: ranges => `in ${orList(ranges)}`,
  matchers: () => [],
};

export const portRanges: EntryType<{from: number; to: number}> = {
  check({from, to}, _action, at) {
    if (from > to) at.error('invalid-port', `from (${from}) is above to (${to})`, 'swap them');
  },
  rows: ranges => ranges.map(({from, to}) => ({test: 'between', operand: `${from}-${to}`})),
  tests: ['between'],
  format: ranges => orList(ranges.map(({from, to}) => (from === to ? `${from}` : `${from}-${to}`))),
  matchers: () => [],
};
