import {checkManifests} from '../lib/features/check/check.js';
import {formatGithub, formatReport} from '../lib/features/check/format-report.js';
import {lintClusterObjects} from '../lib/features/check/lint-cluster-objects.js';
import {readManifests} from '../lib/features/check/read-manifests.js';
import {exitCodes, reportOf} from '../lib/features/check/report.js';
import {userNamed} from '../lib/kube/admission/review.js';
import {
  type Diagnostic,
  formatDiagnostic,
  formatGithubAnnotation,
  hasErrors,
} from '../lib/util/diagnostic.js';
import {CannotTell} from '../lib/util/errors.js';
import type {Io} from '../lib/util/io.js';
import {painter} from '../lib/util/terminal.js';

export type CheckOptions = {
  filename: string[];
  tenants?: string[];
  policies?: string[];
  old?: string[];
  namespace?: string;
  as?: string;
  asGroup?: string[];
  kubeVersion?: string;
  separately?: boolean;
  validate?: 'strict' | 'warn';
  output?: 'text' | 'json' | 'github';
};

export async function check(options: CheckOptions, io: Io): Promise<number> {
  checkUsage(options);
  const {stdin, env} = io;
  const manifests = await readManifests(options.filename, 'check -f', io);
  const policies = await readManifests(options.policies ?? [], 'check --policies', io);
  const old = await readManifests(options.old ?? [], 'check --old', io);
  const compiled =
    options.tenants &&
    (await (
      await import('../lib/compiler/compile.js')
    ).compile(options.tenants, {stdin, env, kubeVersion: options.kubeVersion}));

  const diagnostics: Diagnostic[] = [
    // The repository's warnings are for its own authors, who get them from lint.
    ...(compiled?.diagnostics.filter(({severity}) => severity === 'error') ?? []),
    ...[manifests, policies, old].flatMap(each => each.diagnostics),
    ...lintClusterObjects(
      policies.documents,
      compiled?.output?.model.settings.kubeMinor,
      compiled?.output?.objects,
    ),
  ];
  if (options.output === 'github') io.stdout.write(diagnostics.map(formatGithubAnnotation).join(''));
  io.stderr.write(diagnostics.map(formatDiagnostic).join(''));
  if (hasErrors(diagnostics)) return 1;
  for (const [flag, paths, {documents}] of [
    ['-f', options.filename, manifests],
    ['--policies', options.policies, policies],
  ] as const) {
    if (paths && documents.length === 0) {
      throw new CannotTell(
        `found no Kubernetes object in ${flag} ${paths.join(', ')}`,
        'check the path, or the command that feeds it',
      );
    }
  }

  const report = reportOf(
    checkManifests({
      manifests: manifests.documents,
      old: old.documents,
      clusterObjects: policies.documents.map(({value}) => value),
      tenants: compiled?.output,
      namespace: options.namespace,
      separately: options.separately,
      validate: options.validate,
      user: options.as === undefined ? undefined : userNamed(options.as, options.asGroup),
    }),
  );
  if (options.output === 'json') io.stdout.write(`${JSON.stringify(report, null, 2)}\n`);
  else if (options.output === 'github') io.stdout.write(formatGithub(report));
  else io.stdout.write(formatReport(report, painter(io.stdout, env)));
  return exitCodes[report.outcome];
}

function checkUsage({filename, tenants, policies, old, as, asGroup, kubeVersion}: CheckOptions): void {
  if (!tenants && !policies) {
    throw new CannotTell('there is nothing to judge by', 'add --tenants PATH, --policies PATH or both');
  }
  if (kubeVersion && !tenants)
    throw new CannotTell('--kube-version applies only to --tenants', 'leave it out');
  if (as === '' || (asGroup && !as)) throw new CannotTell('--as-group and --as need a user', 'add --as USER');
  if ([filename, tenants, policies, old].filter(paths => paths?.includes('-')).length > 1) {
    throw new CannotTell('only one flag can read standard input', 'put the other input in a file');
  }
}
