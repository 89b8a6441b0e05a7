// A cluster that runs Pods, for the tests of test/node and the benchmark.
import {writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {ensureBinaries} from '../control-plane/build.js';
import {scratchFolder} from '../control-plane/daemon.js';
import {type Identity, requester} from '../control-plane/request.js';
import {image} from '../node/images/names.js';
import {type Setup, startCluster} from '../node/setup.js';
import {folderWith} from './cli.js';
import {eventually, outputOf, succeeded, withHelpers} from './control-plane.js';
import {sumOf} from './webhook.js';

export type NodeCluster = Awaited<ReturnType<typeof useNode>>;

/** A container of our image that waits, and ends at once when it is told to. */
export const idle = {name: 'app', image, command: ['sh', '-c', 'trap exit TERM; sleep 86400 & wait']};

export function deployment(namespace: string, name: string, spec: object, replicas = 1) {
  const labels = {'app.kubernetes.io/name': name};
  return {
    apiVersion: 'apps/v1',
    kind: 'Deployment',
    metadata: {name, namespace},
    spec: {replicas, selector: {matchLabels: labels}, template: {metadata: {labels}, spec}},
  };
}

const isReady = ({metadata, status}: any) =>
  !metadata.deletionTimestamp &&
  status.conditions?.some(({type, status}: any) => type === 'Ready' && status === 'True');

/** Call `stop` at the end: the cluster keeps this process alive. */
export async function useNode(setup: Setup) {
  const {server, ca, token, stop} = await startCluster(setup);
  const {path: folder} = scratchFolder('capsule-node-');
  const caFile = join(folder, 'ca.crt');
  writeFileSync(caFile, ca);

  let written = 0;
  function kubeconfigFor(who?: string | Identity, namespace?: string) {
    const {user, groups} = typeof who === 'object' ? who : {user: who, groups: undefined};
    const config = {
      apiVersion: 'v1',
      kind: 'Config',
      clusters: [{name: 'node', cluster: {server, 'certificate-authority': caFile}}],
      users: [{name: 'node', user: {token, as: user, 'as-groups': groups}}],
      contexts: [{name: 'node', context: {cluster: 'node', user: 'node', namespace}}],
      'current-context': 'node',
    };
    const file = join(folder, `${written++}.kubeconfig`);
    writeFileSync(file, JSON.stringify(config), {mode: 0o600});
    return file;
  }

  const request = requester(server, ca, token);
  const [binaries, kubeconfig] = [ensureBinaries(), kubeconfigFor()];
  const cluster = withHelpers({server, caFile, folder, binaries, kubeconfig, kubeconfigFor, request, stop});

  async function podsOf(namespace: string, name: string): Promise<any[]> {
    const path = `/api/v1/namespaces/${namespace}/pods?labelSelector=app.kubernetes.io/name=${name}`;
    return succeeded(await request('GET', path)).items;
  }

  return {
    ...cluster,
    podsOf,

    applyDocuments: (documents: object[]) =>
      cluster.applyRepository(
        folderWith(Object.fromEntries(documents.map((each, i) => [`${i}.json`, each]))),
      ),

    /** What the administrator's kubectl prints. Throws if it fails. */
    printed: (args: string[], stdin?: string) =>
      outputOf(join(binaries, 'kubectl'), args, {env: cluster.envFor(), stdin}),

    /** The Pods of a Deployment, once all are of its latest template and Ready, and no other is left. */
    rolledOut(namespace: string, name: string) {
      const probe = async () => {
        const {metadata, spec, status} = succeeded(await cluster.get(deployment(namespace, name, {})));
        const pods = await podsOf(namespace, name);
        const updated =
          status.observedGeneration === metadata.generation &&
          (status.updatedReplicas ?? 0) === spec.replicas;
        if (updated && pods.length === spec.replicas && pods.every(isReady)) return pods;
        const events = succeeded(
          await request('GET', `/api/v1/namespaces/${namespace}/events?fieldSelector=type=Warning`),
        );
        const warnings = events.items.map(({message}: any) => message);
        throw new Error(JSON.stringify([status, pods.map(pod => pod.status.containerStatuses), warnings]));
      };
      return eventually(probe, {timeout: 240_000, interval: 250});
    },

    /** Runs a command in a Pod's container, by default its first. */
    exec(
      {metadata}: any,
      command: string[],
      {container = '', ...options}: {container?: string; as?: string; stdin?: string} = {},
    ) {
      const target = ['-n', metadata.namespace, metadata.name, `--container=${container}`];
      return cluster.kubectl(['exec', ...target, `--stdin=${'stdin' in options}`, '--', ...command], options);
    },

    /** The value of one of the webhook's metrics in this Pod. */
    async metric({metadata, spec}: any, name: string) {
      const target = `https:${metadata.name}:${spec.containers[0].ports[0].containerPort}`;
      const text = succeeded(
        await request('GET', `/api/v1/namespaces/${metadata.namespace}/pods/${target}/proxy/metrics`),
      );
      return sumOf(text, name);
    },
  };
}
