import {annotationKeys} from '../lib/compiler/format/keys.js';
import {cordonTenant, uncordonTenant} from '../lib/features/cordon/cordon.js';
import type {GitOptions} from '../lib/features/edit/commit.js';
import {connect} from '../lib/kube/client/connect.js';
import type {ConnectionOptions} from '../lib/kube/client/options.js';
import {formatCordon} from '../lib/tenancy/cordons.js';
import {CannotTell, Refusal} from '../lib/util/errors.js';
import type {Io} from '../lib/util/io.js';
import {printable} from '../lib/util/terminal.js';
import {plural} from '../lib/util/text.js';
import {checkName} from './shared/reference.js';

export type CordonOptions = ConnectionOptions & Partial<GitOptions>;

export async function cordon(
  word: string,
  cordoned: boolean,
  options: CordonOptions,
  io: Io,
): Promise<number> {
  const name = word.replace(/^(tenants?|tnt)\//, '');
  const {git, dryRun = false} = options;
  if (git !== undefined) {
    const [{editInGit}, {cordonEditor}] = await Promise.all([
      import('./shared/git-edit.js'),
      import('../lib/features/edit/cordon.js'),
    ]);
    return editInGit(cordonEditor(name, cordoned), {...options, git}, io);
  }
  if (options.kubeVersion !== undefined) throw new CannotTell('--kube-version goes with --git');
  checkName('tenant', name);

  const cluster = await connect(options, io.env);
  const {
    changed,
    cordon: made,
    byGit,
    namespaces,
  } = await (cordoned ? cordonTenant : uncordonTenant)(cluster, name, dryRun);
  const say = (state: string): unknown =>
    io.stdout.write(`tenant/${name} ${printable(state)}${dryRun ? ' (dry run)' : ''}\n`);
  if (cordoned) {
    say(changed ? 'cordoned' : `is already cordoned, ${made ? formatCordon(made) : ''}`);
    if (!dryRun)
      io.stderr.write(
        `In force in ${plural(namespaces.length, 'namespace')} at ${cluster.server}, until: kubectl capsule uncordon ${name}\n`,
      );
    return 0;
  }
  if (byGit.length > 0) {
    const file = byGit[0]?.metadata.annotations?.[annotationKeys.source] ?? 'its Tenant';
    const lifted = changed ? `the cordon on the cluster ${dryRun ? 'would be' : 'is'} lifted, but ` : '';
    throw new Refusal(
      `${lifted}tenant "${name}" stays cordoned: ${file} says so`,
      `kubectl capsule uncordon ${name} --git DIR`,
    );
  }
  say(changed ? 'uncordoned' : 'is not cordoned');
  return 0;
}
