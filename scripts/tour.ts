// `npm start`: the product on one screen, with no cluster and no kubectl.
import {Readable} from 'node:stream';
import {fileURLToPath} from 'node:url';
import {createProgram} from '../cmd/declare/kubectl-capsule.js';
import {compileOrReport} from '../cmd/shared/compile.js';
import {run} from '../cmd/shared/run.js';
import type {KubeObject} from '../lib/kube/core/object.js';
import {groupBy} from '../lib/util/group-by.js';
import {align} from '../lib/util/table.js';
import {painter} from '../lib/util/terminal.js';
import {plural} from '../lib/util/text.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const {stdout, stderr, env} = process;
const io = {stdin: Readable.from([]), stdout, stderr, env};
const paint = painter(stdout, env);
const say = (...lines: string[]): boolean => stdout.write(`${lines.join('\n')}\n`);
const prompt = (args: string[]): string => paint('bold', `$ kubectl capsule ${args.join(' ')}`);

function tally(objects: KubeObject[], kinds: string[]): string {
  const byKind = groupBy(objects, ({kind}) => kind);
  const counts = kinds.flatMap(kind => {
    const count = byKind.get(kind)?.length;
    return count ? [plural(count, kind, kind.replace(/y$/, 'ie') + 's')] : [];
  });
  return counts.join(', ');
}

const output = await compileOrReport(['examples'], {}, io);
if (!output) process.exit(1);
const ofTenants = ['Namespace', 'RoleBinding', 'ResourceQuota', 'LimitRange', 'NetworkPolicy'];
const parts = [
  ...[...output.tenants].map(([name, objects]) => [name, tally(objects, ofTenants)]),
  [
    'shared',
    tally(output.shared, [
      'ValidatingAdmissionPolicy',
      'MutatingAdmissionPolicy',
      'CustomResourceDefinition',
    ]),
  ],
];
say(
  'capsule-gitops compiles Capsule Tenants in Git into objects that the API server enforces alone.',
  '',
  prompt(['render', 'examples']),
  `${plural(output.tenants.size, 'Tenant')} give ${output.objects.length} objects, among them:`,
  ...align(parts).map(line => `  ${line}`),
  '',
);

const check = ['check', '-f', 'docs/refused-pod.yaml', '--tenants', 'examples'];
say(prompt(check));
// The Pod is there to be refused, so any other answer is a failure.
if ((await run(createProgram, check, io)) !== 1) process.exit(1);

say(
  '',
  'Try next:',
  ...align([
    ['node dist/kubectl-capsule.js render examples', 'print those objects'],
    ['node dist/kubectl-capsule.js init my-tenants', 'start a repository of your own'],
    ['node dist/kubectl-capsule.js --help', 'see every command'],
    ['npm run cluster', 'try it on a real API server, built with Go'],
  ]).map(line => `  ${line}`),
);
