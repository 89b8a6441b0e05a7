import {tenantOf} from '../lib/compiler/format/ownership.js';
import {createOwnNamespace} from '../lib/features/create-namespace/create-namespace.js';
import type {GitOptions} from '../lib/features/edit/commit.js';
import {connect} from '../lib/kube/client/connect.js';
import type {ConnectionOptions} from '../lib/kube/client/options.js';
import type {StringMap} from '../lib/kube/core/object.js';
import {CannotTell} from '../lib/util/errors.js';
import type {Io} from '../lib/util/io.js';
import {formatData, isDataFormat} from '../lib/util/output.js';
import {printNotes} from './shared/notes.js';
import {checkName} from './shared/reference.js';
import {deadlineAfter} from './shared/timeout.js';

export type CreateOptions = ConnectionOptions &
  Partial<GitOptions> & {
    tenant?: string;
    label?: string[];
    annotation?: string[];
    owner?: string[];
    namespaces?: string[];
    timeout: string;
    output?: string;
  };

export async function createNamespace(name: string, options: CreateOptions, io: Io): Promise<number> {
  const {git, tenant, dryRun = false, output} = options;
  if (tenant !== undefined) checkName('tenant', tenant);
  const labels = parsePairs('--label', options.label);
  const annotations = parsePairs('--annotation', options.annotation);
  if (git !== undefined)
    return (await import('./shared/git-edit.js')).createNamespaceInGit(
      {...options, git, name, labels, annotations},
      io,
    );

  const deadline = deadlineAfter(options.timeout);
  const onWarning = (text: string): void => printNotes('warning', [text], io);
  const cluster = await connect(options, io.env);
  const namespace = await createOwnNamespace(cluster, {
    name,
    tenant,
    labels,
    annotations,
    dryRun,
    deadline,
    onWarning,
  });

  const owner = tenantOf(namespace);
  if (isDataFormat(output)) io.stdout.write(formatData(namespace, output));
  else if (output === 'name') io.stdout.write(`namespace/${name}\n`);
  else
    io.stdout.write(
      `namespace/${name} created in ${owner ? `tenant ${owner}` : 'no tenant'}${dryRun ? ' (dry run)' : ''}\n`,
    );
  return 0;
}

function parsePairs(flag: string, pairs: string[] = []): StringMap {
  return Object.fromEntries(
    pairs.map(pair => {
      const [, key, value = ''] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
      if (!key) throw new CannotTell(`${flag} takes KEY=VALUE, not "${pair}"`);
      return [key, value];
    }),
  );
}
