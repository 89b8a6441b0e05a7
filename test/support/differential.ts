// Puts the same manifests to `check` and to the real API server.
import type {CheckedRequest, CheckReport} from '../../lib/features/check/report.js';
import type {Identity, Reply} from '../control-plane/request.js';
import {capsule} from './cli.js';

export const listOf = (items: object[]) => JSON.stringify({apiVersion: 'v1', kind: 'List', items});

export async function checkAll(
  objects: object[],
  args: string[],
  {user, groups = []}: Identity,
): Promise<CheckReport['results']> {
  const caller = ['--as', user, ...groups.flatMap(group => ['--as-group', group])];
  const {stdout, stderr} = await capsule(
    ['check', '-f', '-', '-o', 'json', '--separately', ...caller, ...args],
    {
      stdin: listOf(objects),
    },
  );
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout).results;
}

type Ours = Pick<CheckedRequest, 'outcome' | 'unknowns'> &
  Record<'reasons' | 'warnings', {message: string; path?: string; problem?: string}[]>;

/** How the two answers differ, if they do. The server's one reason must be among ours, word for word. */
export function difference(ours: Ours, {status, body, warnings}: Reply): string | undefined {
  const reasons = ours.reasons.map(({message}) => message);
  const theirs = status < 300 ? 'allowed' : 'refused';
  if (ours.outcome !== theirs)
    return `${ours.outcome} (${[...reasons, ...ours.unknowns]}), but the server: ${body.message ?? theirs}`;
  if (theirs === 'refused') {
    // The server joins what several resources or Pod Security checks have to say into one message.
    const found = reasons.some(message =>
      body.message.includes(message.replace(/^(exceeded quota: [^,]+|failed quota: [^:]+).*/, '$1')),
    );
    // The server walks labels and annotations in no fixed order, and a message names only the first few.
    const isReordered = ours.reasons.some(
      ({message, path, problem}) =>
        /^metadata\.(labels|annotations)/.test(path ?? '') &&
        body.message.includes(message.slice(0, message.indexOf('metadata.')) + problem),
    );
    return found || isReordered ? undefined : `refused for ${reasons}, but the server: ${body.message}`;
  }
  const ofPolicies = (texts: string[]) =>
    [...new Set(texts.filter(text => text.startsWith('Validation failed')))].sort().join('\n');
  const [given, expected] = [ofPolicies(ours.warnings.map(({message}) => message)), ofPolicies(warnings)];
  return given === expected ? undefined : `warns of "${given}", but the server of "${expected}"`;
}
