// Gives each Helm chart in the folder CHARTS_DIR to `check`, and then installs it as an owner.
import {readdirSync} from 'node:fs';
import {join} from 'node:path';
import test from 'ava';
import {capsule, folderWith} from '../support/cli.js';
import {eventually, outputOf, runProgram, succeeded, useControlPlane} from '../support/control-plane.js';
import {tenant} from '../support/repository.js';

const {CHARTS_DIR: folder, HELM_BINARY: helm} = process.env;

const profiles = {
  open: {},
  strict: {
    namespaceOptions: {additionalMetadata: {labels: {'pod-security.kubernetes.io/enforce': 'baseline'}}},
    containerRegistries: {allowed: ['quay.io', 'ghcr.io', 'registry.k8s.io', 'docker.io']},
    limitRanges: {items: [{limits: [{type: 'Container', default: {cpu: '400m', memory: '128Mi'}}]}]},
    resourceQuotas: {scope: 'Namespace', items: [{hard: {'requests.cpu': '1', services: '2', secrets: '2'}}]},
  },
};

async function compare(charts: string[], helm: string) {
  const cluster = await useControlPlane();
  const namespacesOf = (profile: string) => charts.map((_, index) => `${profile}-${index}`);
  const tenants = folderWith(
    Object.fromEntries(
      Object.entries(profiles).map(([name, spec]) => [
        `${name}.json`,
        tenant(name, namespacesOf(name), spec),
      ]),
    ),
  );
  await cluster.applyRepository(tenants);
  /** A DaemonSet makes a Pod only for a node that it selects. A node with no kubelet is soon tainted, so it is made anew. */
  async function provideNode(selector: object) {
    const labels = {'kubernetes.io/os': 'linux', ...selector};
    const node = {apiVersion: 'v1', kind: 'Node', metadata: {name: 'one', labels}};
    await cluster.delete(node);
    succeeded(await cluster.create(node));
    succeeded(await cluster.patch(node, {spec: {taints: null}}));
  }
  const items = async (path: string): Promise<any[]> => succeeded(await cluster.request('GET', path)).items;

  /** What the controllers were refused, once each workload has its Pods or has been refused. */
  const refusalOfPods = (namespace: string) =>
    eventually(
      async () => {
        const events = await items(
          `/api/v1/namespaces/${namespace}/events?fieldSelector=reason=FailedCreate`,
        );
        const refusal = events.find(
          ({message}) => !/serviceaccount .* not found|status unknown/.test(message),
        );
        if (refusal) return {message: refusal.message as string};
        const of = (resource: string) => items(`/apis/apps/v1/namespaces/${namespace}/${resource}`);
        const waiting = (await of('daemonsets')).find(({status}) => !status.currentNumberScheduled);
        if (waiting?.status.desiredNumberScheduled === 0)
          await provideNode(waiting.spec.template.spec.nodeSelector);
        const isDone =
          !waiting &&
          (await of('deployments')).every(({spec, status}) => (status.replicas ?? 0) >= spec.replicas) &&
          (await of('statefulsets')).every(({spec, status}) => status.replicas >= Math.min(spec.replicas, 1));
        return isDone && {message: undefined};
      },
      {interval: 500},
    );

  for (const profile of Object.keys(profiles)) {
    for (const [index, chart] of charts.entries()) {
      test.serial(`${chart}, for the ${profile} tenant`, async t => {
        const namespace = namespacesOf(profile)[index];
        const options = {env: {...cluster.envFor('alice'), HELM_CACHE_HOME: folderWith()}};
        const release = ['app', join(folder!, chart), '-n', namespace];
        const stdin = await outputOf(helm, ['template', ...release, '--include-crds'], options);
        const checked = await capsule(['check', '-f', '-', '-n', namespace, '--tenants', tenants], {stdin});
        // With no node to run on, a hook would never end.
        const installed = await runProgram(helm, ['install', ...release, '--no-hooks'], options);
        const refusal = installed.code === 0 ? (await refusalOfPods(namespace)).message : installed.stderr;
        t.log(`check exits ${checked.code}, and the install is ${refusal ? 'refused' : 'admitted'}`);
        t.true([2, refusal ? 1 : 0].includes(checked.code), `${checked.stdout}${checked.stderr}\n${refusal}`);
      });
    }
  }
}

if (folder && helm) await compare(readdirSync(folder), helm);
else test.skip('check agrees with the install of each chart (set CHARTS_DIR and HELM_BINARY)', () => {});
