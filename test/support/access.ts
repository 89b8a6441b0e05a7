// Short ways to ask a cluster, and the commands, who has access.
import {eventually, succeeded, type TestCluster} from './control-plane.js';
import {refusingPolicy} from './foreign-policy.js';
import {bindingOf} from './repository.js';

export function accessTools(cluster: TestCluster) {
  const run = (line: string, options?: Parameters<TestCluster['capsule']>[1]) =>
    cluster.capsule(line.split(' '), options);

  /** `who` is a username, or `namespace/name` of an account. */
  async function readsSecrets(who: string, namespace: string): Promise<boolean> {
    const user = who.includes('/') ? `system:serviceaccount:${who.replace('/', ':')}` : who;
    const body = {spec: {user, resourceAttributes: {verb: 'get', resource: 'secrets', namespace}}};
    const path = '/apis/authorization.k8s.io/v1/subjectaccessreviews';
    return succeeded(await cluster.request('POST', path, {body})).status.allowed;
  }

  return {
    run,
    readsSecrets,

    /** The authorizer follows a binding within moments. */
    becomes: (expected: boolean, who: string, namespace: string) =>
      eventually(async () => (await readsSecrets(who, namespace)) === expected, {timeout: 30_000}),

    /** Binds `admin` as soon as the caller's own roles are in force. */
    bind: (as: string | undefined, namespace: string, name: string, subjects: object[]) =>
      eventually(
        async () => succeeded(await cluster.create(bindingOf(namespace, name, 'admin', subjects), {as})),
        {
          timeout: 30_000,
        },
      ),

    /** The items of `list access -o json`. */
    async access(flags: string, as?: string): Promise<any[]> {
      const {code, stdout, stderr} = await run(`list access ${flags} -o json`, {as});
      if (code !== 0) throw new Error(stderr);
      return JSON.parse(stdout).items;
    },

    /** One check of `doctor -o json`. */
    async check(name: string) {
      return JSON.parse((await run('doctor -o json')).stdout).checks.find((each: any) => each.name === name);
    },

    /** Someone else's policy that refuses updates of one resource where `condition` holds. Returns what removes it. */
    async refuseUpdates(probe: any, resource: string, condition: string) {
      const [policy, binding] = refusingPolicy('UPDATE', resource, condition);
      await cluster.applyObjects([policy, binding]);
      const isRefused = async () =>
        (await cluster.patch(probe, {metadata: {labels: {probe: 'x'}}}, {dryRun: true})).status >= 400;
      await eventually(isRefused);
      return async () => {
        succeeded(await cluster.delete(binding));
        await eventually(async () => !(await isRefused()));
      };
    },
  };
}

export const applyLease = {
  apiVersion: 'coordination.k8s.io/v1',
  kind: 'Lease',
  metadata: {name: 'capsule-gitops-apply', namespace: 'default'},
};
