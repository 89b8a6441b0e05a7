import type {GitOptions} from '../lib/features/edit/commit.js';
import {demoteAccount} from '../lib/features/promote/demote.js';
import {promoteAccount} from '../lib/features/promote/promote.js';
import {connect} from '../lib/kube/client/connect.js';
import type {ConnectionOptions} from '../lib/kube/client/options.js';
import type {Io} from '../lib/util/io.js';
import {formatData, isDataFormat} from '../lib/util/output.js';
import {formatTable} from '../lib/util/table.js';
import {printNotes} from './shared/notes.js';
import {parseNamedReference} from './shared/reference.js';
import {deadlineAfter} from './shared/timeout.js';

export type PromoteOptions = ConnectionOptions &
  Partial<GitOptions> & {owner?: boolean; timeout: string; output?: string};

/** `promote` and `demote`, which differ only in their direction. */
export async function changePromotion(
  verb: 'promote' | 'demote',
  first: string,
  second: string | undefined,
  options: PromoteOptions,
  io: Io,
): Promise<number> {
  const {name} = parseNamedReference(first, second, ['serviceaccount']);
  const {git, owner, dryRun = false, output} = options;
  if (git !== undefined)
    return (await import('./shared/git-edit.js'))[`${verb}InGit`]({...options, git, name}, io);

  const deadline = deadlineAfter(options.timeout);
  const cluster = await connect(options, io.env);
  const {namespace} = cluster;
  const request = {name, namespace, dryRun, deadline};
  const {tenant, changed, rights, notes} =
    verb === 'promote'
      ? await promoteAccount(cluster, request, owner ? 'owner' : 'rules')
      : await demoteAccount(cluster, request, owner ? 'owner' : undefined);

  if (isDataFormat(output)) {
    io.stdout.write(formatData({namespace, name, tenant, changed, dryRun, rights}, output));
  } else if (output === 'name') {
    io.stdout.write(`serviceaccount/${name}\n`);
  } else {
    const state = changed ? `${verb}d` : verb === 'promote' ? 'is already promoted' : 'is not promoted';
    io.stdout.write(
      `serviceaccount/${name} ${state}${owner ? ' as owner' : ''}${dryRun ? ' (dry run)' : ''}\n`,
    );
    io.stdout.write(
      formatTable(
        [
          {header: 'ROLE', cell: right => right.role},
          {header: 'NAMESPACE', cell: right => right.namespace},
          {header: 'CHANGE', cell: right => right.change},
        ],
        rights,
      ),
    );
  }
  printNotes('note', notes, io);
  return 0;
}
