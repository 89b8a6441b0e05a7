// A binding to a role that does not exist is stored, and grants nothing.
import {distance} from 'fastest-levenshtein';
import {quoted} from '../../../util/text.js';
import type {FieldReporter} from './field.js';

const builtInRoles = ['admin', 'edit', 'view', 'cluster-admin'];

const lettersOf = (text: string): string => [...text].sort().join('');

/** `declared` holds the names of the repository's own ClusterRoles. */
export function checkRoleSpelling(role: string, declared: ReadonlySet<string>, at: FieldReporter): void {
  if (builtInRoles.includes(role) || declared.has(role)) return;
  const word = role.toLowerCase().replace(/(?:istrator|er|or)s?$/, '');
  const meant = builtInRoles.find(name => distance(word, name) <= 1 || lettersOf(word) === lettersOf(name));
  if (!meant) return;
  at.warn(
    'unknown-role',
    `neither Kubernetes nor this repository has a ClusterRole ${quoted(role)}, and a binding to none grants nothing`,
    `write ${meant}, or add the ClusterRole to the repository`,
  );
}
