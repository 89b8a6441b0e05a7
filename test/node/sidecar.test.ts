// The sidecar in a repo server's Pod that is patched as docs/argocd.md says.
import {chmodSync, readFileSync} from 'node:fs';
import {join, resolve} from 'node:path';
import anyTest from 'ava';
import {parse} from 'yaml';
import {argocdBinary, gitRepository, useArgoCd} from '../support/argocd.js';
import {capsule, folderWith, projectRoot} from '../support/cli.js';
import {eventually, succeeded} from '../support/control-plane.js';
import {serveGit} from '../support/git-server.js';
import {deployment, idle, type NodeCluster} from '../support/node.js';
import {onNode, setup, test} from '../support/node-tests.js';
import {namespace, tenant} from '../support/repository.js';
import {queries} from '../support/webhook.js';
import {image} from './images/names.js';

const name = 'argocd-repo-server';
const solar = tenant('solar', ['solar-dev']);

let cluster: NodeCluster;
let overlay: string;

onNode(async started => {
  cluster = started;
  succeeded(await cluster.create(namespace('argocd')));
  const url = await serveGit(cluster, {
    'base/kustomization.yaml': 'resources: [solar.json]',
    'base/solar.json': JSON.stringify(solar),
  });
  overlay = `resources: ['${url}//base?ref=main']`;
});

/**
 * Makes a Deployment with the volumes of Argo CD's repo server, and patches it. As there, an init container puts
 * argocd-cmp-server into `var-files`: here by `script`, which finds the volume `given` at /given.
 */
async function patchedRepoServer(script: string, volumes: {plugins: object; given: object}) {
  const copyutil = {
    name: 'copyutil',
    image,
    command: ['sh', '-ec', script],
    volumeMounts: [
      {name: 'var-files', mountPath: '/var/run/argocd'},
      {name: 'given', mountPath: '/given'},
    ],
  };
  const spec = {
    terminationGracePeriodSeconds: 1,
    initContainers: [copyutil],
    containers: [{...idle, name}],
    volumes: Object.entries({'var-files': {emptyDir: {}}, ...volumes}).map(([name, source]) => ({
      name,
      ...source,
    })),
  };
  await cluster.printed(['-n', 'argocd', 'delete', 'deployment', name, '--ignore-not-found']);
  succeeded(await cluster.create(deployment('argocd', name, spec)));

  const patch = readFileSync(join(projectRoot, 'plugin/repo-server-patch.yaml'), 'utf8');
  const file = join(folderWith({'patch.yaml': patch.replace(/(?<=image: ).*/, image)}), 'patch.yaml');
  await cluster.printed(['-n', 'argocd', 'patch', 'deployment', name, '--patch-file', file]);
  return (await cluster.rolledOut('argocd', name))[0];
}

let repoServer: any;
const inSidecar = (command: string[], stdin = '') =>
  cluster.exec(repoServer, command, {container: 'capsule', stdin});

/** Runs a command of the image's plugin.yaml as argocd-cmp-server does: in a new folder under /tmp that holds the files. */
async function runPlugin(pick: (spec: any) => {command: string[]}, file: string, content: string) {
  const {spec} = parse((await inSidecar(['cat', '/home/argocd/cmp-server/config/plugin.yaml'])).stdout);
  const env = ['ARGOCD_APP_NAME=tenants', 'ARGOCD_APP_PARAMETERS=null', 'KUBE_VERSION=1.36.3'];
  const script = 'cd "$(mktemp -d)"; cat > "$0"; exec env "$@"';
  return inSidecar(['sh', '-ec', script, file, ...env, ...pick(spec).command], content);
}

/** What `render` prints on this machine. Objects name the file that they came from. */
async function renderedSolar(source: string) {
  const folder = folderWith({'solar.json': solar});
  const {stdout} = await capsule(['render', folder, '-o', 'json', '--kube-version=1.36.3']);
  return JSON.parse(stdout.replaceAll('"solar.json"', `"${source}"`));
}

test('the patched Pod starts the sidecar as user 999, which can write only to its volumes', async t => {
  const server = '/var/run/argocd/argocd-cmp-server';
  repoServer = await patchedRepoServer(
    `printf '#!/bin/sh\\nexec sleep 86400\\n' > ${server}; chmod +x ${server}`,
    {
      plugins: {emptyDir: {}},
      given: {emptyDir: {}},
    },
  );
  t.is((await inSidecar(['id', '-u'])).stdout, '999\n');
  t.is((await inSidecar(['touch', '/tmp/file', '/home/argocd/cmp-server/plugins/file'])).code, 0);
  t.regex((await inSidecar(['touch', '/opt/capsule-gitops/file'])).stderr, /Read-only file system/);
});

for (const [what, file, content] of [
  ['a Tenant', 'solar.json', () => JSON.stringify(solar)],
  ['a Kustomize base from a Git server', 'kustomization.yaml', () => overlay],
] as const) {
  test(`the sidecar discovers and renders ${what}`, async t => {
    const discovered = await runPlugin(spec => spec.discover.find, file, content());
    t.deepEqual([discovered.code, discovered.stdout !== '', discovered.stderr], [0, true, '']);
    const {code, stdout, stderr} = await runPlugin(spec => spec.generate, file, content());
    t.deepEqual([code, stderr], [0, '']);
    t.deepEqual(JSON.parse(stdout), await renderedSolar(file));
  });
}

// Argo CD's other parts run as processes, and reach the sidecar's socket through a folder that kind's node cannot see.
const withArgoCd = argocdBinary && setup.on === 'node' ? test : anyTest.serial.skip;

withArgoCd("Argo CD syncs a Kustomize base from a Git server through the Pod's sidecar", async t => {
  const argo = await useArgoCd(cluster, {}, async sockets => {
    chmodSync(sockets, 0o777);
    const {metadata} = await patchedRepoServer('cp /given /var/run/argocd/argocd-cmp-server', {
      plugins: {hostPath: {path: sockets}},
      given: {hostPath: {path: resolve(argocdBinary!)}},
    });
    await eventually(async () =>
      (await cluster.printed(['logs', '-n', 'argocd', metadata.name, '-c', 'capsule'])).includes(
        'serving on',
      ),
    );
  });
  t.teardown(argo.stop);
  const repository = gitRepository();
  repository.commit({'kustomization.yaml': overlay});
  await argo.createApplication(repository);
  await argo.synced(repository);
  t.true(await queries(cluster).can('alice', 'create', 'pods', 'solar-dev'));
});
