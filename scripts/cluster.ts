// Runs a control plane with examples/ applied, until it is interrupted.
import {copyFileSync} from 'node:fs';
import {join} from 'node:path';
import {fileURLToPath} from 'node:url';
import {createProgram} from '../cmd/declare/kubectl-capsule.js';
import {run} from '../cmd/shared/run.js';
import {shellWord} from '../lib/util/terminal.js';
import {exitWith} from '../test/control-plane/build.js';
import {linkPrograms} from '../test/control-plane/programs.js';
import {startControlPlane} from '../test/control-plane/start.js';

const examples = fileURLToPath(new URL('../examples', import.meta.url));

process.stderr.write('Starting etcd, kube-apiserver and kube-controller-manager on loopback.\n');
const plane = await startControlPlane({users: ['alice', 'bob']}).catch(exitWith);
const code = await run(createProgram, ['apply', examples, '--kubeconfig', plane.kubeconfig], process);
if (code !== 0) process.exit(code);

function kubeconfigOf(user: string, namespace?: string): string {
  const file = join(plane.folder, user);
  copyFileSync(user === 'admin' ? plane.kubeconfig : plane.kubeconfigFor(user, namespace), file);
  return shellWord(file);
}

process.stdout.write(`
The cluster runs at ${plane.server}. It has no nodes, so Pods are admitted and stay Pending.
In another terminal, put kubectl and the plugin on PATH:

  export PATH=${shellWord(`${linkPrograms(plane.folder)}:${plane.binaries}`)}:"$PATH"

As the administrator:

  export KUBECONFIG=${kubeconfigOf('admin')}
  kubectl get tenants
  kubectl capsule doctor examples

As alice, who owns the tenant solar:

  export KUBECONFIG=${kubeconfigOf('alice', 'solar-test')}
  kubectl capsule list namespaces
  kubectl run web --image=harbor/web:1
  kubectl run bad --image=nginx 2>&1 | kubectl capsule explain-deny

Press Ctrl-C here to stop the cluster and delete its data.
`);

// The control plane's processes do not keep this one alive.
setInterval(() => {}, 2 ** 30);
