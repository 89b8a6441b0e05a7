import {type Command, Option} from 'commander';
import type {CheckOptions} from '../check.js';
import {
  collect,
  type CommandContext,
  kubeVersionOption,
  outputOption,
  withExamples,
} from '../shared/flags.js';

export function declareCheck(program: Command, {io, finish}: CommandContext): void {
  const command = program
    .command('check')
    .summary('Judge manifests as the API server would, with no cluster')
    .description(
      'Judge manifests as the API server would, with no cluster: RBAC, defaults, policies and quota. ' +
        'A workload is judged itself, and then by the Pods that it would make.\n\n' +
        'Exits with 0 if all is allowed, 1 if anything is refused, and 2 if it could not tell.',
    )
    .requiredOption(
      '-f, --filename <path>',
      'a file or folder of manifests, or - for stdin; repeatable',
      collect,
    )
    .option('--tenants <path>', 'a repository of tenants to judge by; repeatable', collect)
    .option(
      '--policies <path>',
      'policies, bindings, parameters and other objects on the cluster; repeatable',
      collect,
    )
    .option(
      '--old <path>',
      'the earlier revision of the manifests, which makes them updates; repeatable',
      collect,
    )
    .option('-n, --namespace <name>', 'the namespace of manifests that name none')
    .option('--as <user>', "who sends the manifests (default: the tenant's first owner with the admin role)")
    .option('--as-group <group>', 'a group of that user; repeatable', collect)
    .option('--separately', 'judge each manifest as if the others took no quota')
    .addOption(
      new Option('--validate <mode>', 'warn admits an unknown field, as Helm 3 does')
        .choices(['strict', 'warn'])
        .default('strict'),
    )
    .addOption(kubeVersionOption())
    .addOption(outputOption(['text', 'json', 'github']))
    .action(async (options: CheckOptions) => finish(await (await import('../check.js')).check(options, io)));

  withExamples(command, {
    "Check an application against its tenant's rules":
      'kubectl capsule check -f deploy/ --tenants tenants/ -n solar-prod',
    'Check a Helm chart, with annotations on the pull request':
      'helm template api ./chart -n solar-prod | kubectl capsule check -f - --tenants tenants/ -n solar-prod -o github',
    'Try any ValidatingAdmissionPolicy on an update':
      'kubectl capsule check -f new.yaml --old old.yaml --policies policies/',
  });
}
