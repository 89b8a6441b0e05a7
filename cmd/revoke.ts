import {accessItem, accessListing} from '../lib/features/list/access.js';
import {findRevocable} from '../lib/features/revoke/find.js';
import {formatAccounts, whatRemains} from '../lib/features/revoke/remains.js';
import {revokeAccess} from '../lib/features/revoke/revoke.js';
import {connect} from '../lib/kube/client/connect.js';
import type {ConnectionOptions} from '../lib/kube/client/options.js';
import {canonicalSubject} from '../lib/kube/core/bindings.js';
import {formatSubject} from '../lib/kube/core/subjects.js';
import type {Subject} from '../lib/kube/core/types.js';
import type {Access} from '../lib/tenancy/access.js';
import {Refusal} from '../lib/util/errors.js';
import type {Io} from '../lib/util/io.js';
import {formatData, formatListing} from '../lib/util/output.js';
import {printable} from '../lib/util/terminal.js';
import {confirm} from './shared/confirm.js';
import {printNotes} from './shared/notes.js';
import {checkName, parseNamedReference, typeNamed} from './shared/reference.js';

export type RevokeOptions = ConnectionOptions & {
  tenant: string;
  yes?: boolean;
  dryRun?: boolean;
  output?: 'json';
};

export async function revoke(
  first: string,
  second: string | undefined,
  options: RevokeOptions,
  io: Io,
): Promise<number> {
  const {tenant, dryRun = false} = options;
  const subjectIn = parseSubject(first, second);
  checkName('tenant', tenant);
  const cluster = await connect(options, io.env);
  const subject = subjectIn(cluster.namespace);
  const who = `${formatSubject(subject)} in tenant "${tenant}"`;

  const found = await findRevocable(cluster, tenant, subject);
  const table = (rows: Access[]): string => formatListing(accessListing({tenant}), rows, {});
  if (!dryRun && !options.yes && (found.revocable.length > 0 || found.promoted)) {
    io.stderr.write(
      printable(`To be revoked from ${who}${found.promoted ? ', with its promotion' : ''}:`) +
        `\n${table(found.revocable)}`,
    );
    await confirm(io);
  }
  const {revoked, failures, left} = dryRun
    ? {revoked: found.revocable, failures: [], left: found}
    : await revokeAccess(cluster, found);
  const {accounts, notes} = await whatRemains(cluster, left, revoked);

  if (options.output) {
    const grantedByGit = left.files;
    io.stdout.write(
      formatData(
        {tenant, subject, dryRun, revoked: revoked.map(accessItem), grantedByGit, accounts, notes},
        'json',
      ),
    );
  } else {
    const done = dryRun ? 'Would be revoked from' : 'Revoked from';
    const isIdle = revoked.length === 0 && !found.promoted;
    io.stdout.write(
      `${printable(isIdle ? `Nothing ${failures.length > 0 ? 'was revoked' : 'outside Git to revoke'} from ${who}.` : `${done} ${who}:`)}\n`,
    );
    io.stdout.write(table(revoked) + formatAccounts(accounts));
    printNotes('note', notes, io);
  }

  for (const failure of failures) io.stderr.write(`error: ${printable(failure)}\n`);
  if (failures.length > 0)
    throw new Refusal(
      `${formatSubject(subject)} still has access outside Git`,
      'mend the cause, and run this again',
    );
  if (left.files.length > 0)
    throw new Refusal(
      `Git still gives ${formatSubject(subject)} access to tenant "${tenant}", in ${left.files.join(', ')}`,
      'remove it there and sync, then run this again: until then the subject may bind itself anew',
    );
  return 0;
}

/** An account whose namespace is not spelt out is in that of `-n` or of the context. */
function parseSubject(first: string, second: string | undefined): (namespace: string) => Subject {
  const [, word = first, joined] = /^([^/]*)\/(.*)$/s.exec(first) ?? [];
  const spelt =
    typeNamed(word) === 'serviceaccount' && (joined === undefined || second === undefined)
      ? /^(?:system:serviceaccount:)?([^:/]*)[:/](.*)$/s.exec(joined ?? second ?? '')
      : null;
  const types = ['user', 'group', 'serviceaccount'] as const;
  const {type, name} = spelt
    ? parseNamedReference(word, spelt[2], types)
    : parseNamedReference(first, second, types);
  if (spelt) checkName('namespace', spelt[1] ?? '');
  return namespace =>
    type === 'serviceaccount'
      ? {kind: 'ServiceAccount', name, namespace: spelt?.[1] ?? namespace}
      : canonicalSubject({kind: type === 'user' ? 'User' : 'Group', name});
}
