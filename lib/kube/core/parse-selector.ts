import {CannotTell} from '../../util/errors.js';
import type {LabelSelector} from './types.js';

const key = String.raw`([A-Za-z0-9][\w./-]*)`;
const presence = new RegExp(String.raw`^(!?)\s*${key}$`);
const equality = new RegExp(String.raw`^${key}\s*(==?|!=)\s*([\w.-]*)$`);
const membership = new RegExp(String.raw`^${key}\s+(in|notin)\s*\(([\w.,\s-]*)\)$`);

/** Reads the argument of `-l`. Owners fetch their namespaces by name, so the server cannot filter for them. */
export function parseLabelQuery(query = ''): LabelSelector {
  if (query.trim() === '') return {};
  const terms = query.split(/,(?![^(]*\))/).map(term => term.trim());
  return {matchExpressions: terms.map(parseTerm)};
}

function parseTerm(term: string): NonNullable<LabelSelector['matchExpressions']>[number] {
  const [, not, bareKey] = presence.exec(term) ?? [];
  if (bareKey) return {key: bareKey, operator: not ? 'DoesNotExist' : 'Exists'};

  const [, name, operator, values] = equality.exec(term) ?? membership.exec(term) ?? [];
  if (name === undefined || values === undefined) {
    throw new CannotTell(
      `cannot read "${term}" in the label selector`,
      'write key, !key, key=value, key!=value, key in (a,b) or key notin (a,b), with commas between them',
    );
  }
  return {
    key: name,
    operator: operator === '!=' || operator === 'notin' ? 'NotIn' : 'In',
    values: values.split(',').map(value => value.trim()),
  };
}
