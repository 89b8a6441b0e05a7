// Runs the real kubectl, our client and the webhook's watch on the same kubeconfig.
import {chmodSync} from 'node:fs';
import {delimiter, join} from 'node:path';
import type {ExecutionContext} from 'ava';
import {connect} from '../../../lib/kube/client/connect.js';
import {kinds} from '../../../lib/kube/core/kinds.js';
import {UserError} from '../../../lib/util/errors.js';
import {connectApi} from '../../../lib/webhook/runtime/api.js';
import {createMetrics} from '../../../lib/webhook/runtime/metrics.js';
import {ensureBinaries} from '../../control-plane/build.js';
import {folderWith} from '../cli.js';
import {runProgram} from '../control-plane.js';
import {base64, root} from './certificates.js';

export type Setup = {
  /** Laid over a cluster that trusts the root. */
  cluster?: object;
  user?: object;
  /** The whole kubeconfig, in place of those two. */
  text?: string | Buffer;
  /** Beside the kubeconfig, in the home folder. Its `bin` is on PATH, and a script is executable. */
  files?: Record<string, string | object>;
  env?: (home: string) => NodeJS.ProcessEnv;
};

const kubectlProgram = join(ensureBinaries(), 'kubectl');
export const metrics = createMetrics();

export function kubeconfigOf({cluster, user = {token: 'secret'}}: Setup) {
  return {
    apiVersion: 'v1',
    kind: 'Config',
    'current-context': 'test',
    contexts: [{name: 'test', context: {cluster: 'test', user: 'test'}}],
    clusters: [{name: 'test', cluster: {'certificate-authority-data': base64(root.cert), ...cluster}}],
    users: [{name: 'test', user}],
  };
}

/** A new home folder, and an environment that has nothing of this machine's proxies or authorities. */
export function environmentOf(setup: Setup) {
  const files = setup.files ?? {};
  const HOME = folderWith({config: setup.text ?? kubeconfigOf(setup), ...files});
  for (const [name, text] of Object.entries(files))
    if (`${text}`.startsWith('#!')) chmodSync(join(HOME, name), 0o755);
  const PATH = [join(HOME, 'bin'), process.env['PATH']].join(delimiter);
  return {HOME, PATH, KUBECONFIG: join(HOME, 'config'), ...setup.env?.(HOME)};
}

export const kubectl = (env: NodeJS.ProcessEnv, ...args: string[]) => runProgram(kubectlProgram, args, {env});

/** Any other exception would reach the user as a stack trace, so it fails the test. */
function refusal(error: unknown): string {
  if (!(error instanceof UserError)) throw error;
  return `refused: ${error.message}${error.fix ? `; fix: ${error.fix}` : ''}`;
}

/** Each gives who the `echo` server took it for, or "refused: " and why. */
export const callers = {
  async kubectl(env: NodeJS.ProcessEnv): Promise<string> {
    const {code, stdout, stderr} = await kubectl(env, 'version', '-o', 'json');
    return code === 0 ? JSON.parse(stdout).serverVersion.platform : `refused: ${stderr}`;
  },
  client: (env: NodeJS.ProcessEnv): Promise<string> =>
    connect({}, env)
      .then(cluster => cluster.call<{platform: string}>('GET', '/version').finally(cluster.close))
      .then(({platform}) => platform, refusal),
  watch: (env: NodeJS.ProcessEnv): Promise<string> =>
    connectApi({}, env, metrics)
      .then(async api => {
        const names: string[] = [];
        await api
          .watch(kinds.namespace, '1', new AbortController().signal, (_, {metadata}) =>
            names.push(metadata.name),
          )
          .finally(api.close);
        return names.join();
      })
      .catch(refusal),
};

export async function outcomesOf(setup: Setup) {
  return {
    kubectl: await callers.kubectl(environmentOf(setup)),
    client: await callers.client(environmentOf(setup)),
    watch: await callers.watch(environmentOf(setup)),
  };
}

export async function allSignIn(t: ExecutionContext, setup: Setup, as = 'Bearer secret') {
  t.deepEqual(await outcomesOf(setup), {kubectl: as, client: as, watch: as});
}

/** `kubectlSays` may be a success, where we refuse on purpose. */
export async function allRefuse(t: ExecutionContext, setup: Setup, kubectlSays: RegExp, weSay: RegExp) {
  const {kubectl, client, watch} = await outcomesOf(setup);
  t.regex(kubectl, kubectlSays);
  for (const outcome of [client, watch]) {
    t.regex(outcome, /^refused: /);
    t.regex(outcome, weSay);
  }
}
