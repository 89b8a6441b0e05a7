import {spawn} from 'node:child_process';
import {delimiter, dirname, join} from 'node:path';
import {setTimeout as sleep} from 'node:timers/promises';
import {groupOf, type KubeObject} from '../../lib/kube/core/object.js';
import {linkPrograms} from '../control-plane/programs.js';
import type {Identity, Reply, RequestOptions} from '../control-plane/request.js';
import {type ControlPlane, type ControlPlaneOptions, startControlPlane} from '../control-plane/start.js';
import {capsule} from './cli.js';

export type TestCluster = Awaited<ReturnType<typeof useControlPlane>>;

/** What a control plane and a cluster with a node have in common. */
export type AnyCluster = ReturnType<typeof withHelpers<Reachable & Pick<ControlPlane, 'server' | 'caFile'>>>;

type RunOptions = {as?: string | Identity; stdin?: string; env?: NodeJS.ProcessEnv; cwd?: string};
type Address = {apiVersion: string; kind: string; metadata?: {name?: string; namespace?: string}};

/**
 * A control plane for one test file, stopped when the file ends. Await it above the first test:
 *
 *     const cluster = await useControlPlane();
 *     const {status, body, warnings} = await cluster.create(pod, {as: 'alice', dryRun: true});
 */
export async function useControlPlane(options: ControlPlaneOptions = {}) {
  return withHelpers(await startControlPlane(options));
}

type Reachable = Pick<ControlPlane, 'request' | 'folder' | 'binaries' | 'kubeconfig' | 'kubeconfigFor'>;

/** Adds to a cluster the short ways to ask it. */
export function withHelpers<Plane extends Reachable>(plane: Plane) {
  const {request} = plane;
  const resources = new Map<string, {name: string; namespaced: boolean}>();

  /** The path of the object's collection. A kind that has just got its CRD is waited for. */
  async function collectionOf({apiVersion, kind, metadata}: Address): Promise<string> {
    const base = `${groupOf(apiVersion) ? '/apis' : '/api'}/${apiVersion}`;
    const {name, namespaced} =
      resources.get(`${apiVersion}/${kind}`) ??
      (await eventually(async () => {
        for (const resource of (await request('GET', base)).body.resources ?? [])
          if (!resource.name.includes('/')) resources.set(`${apiVersion}/${resource.kind}`, resource);
        return resources.get(`${apiVersion}/${kind}`);
      }));
    return `${base}${namespaced && metadata?.namespace ? `/namespaces/${metadata.namespace}` : ''}/${name}`;
  }

  const pathOf = async (object: Address) =>
    `${await collectionOf(object)}/${encodeURIComponent(object.metadata?.name ?? '')}`;

  /** For a child process: the kubeconfig, and a PATH with kubectl and the programs in dist/. */
  function envFor(as?: string | Identity): NodeJS.ProcessEnv {
    const path = [linkPrograms(plane.folder), plane.binaries, dirname(process.execPath), process.env['PATH']];
    return {
      ...process.env,
      PATH: path.join(delimiter),
      KUBECONFIG: as ? plane.kubeconfigFor(as) : plane.kubeconfig,
      KUBECACHEDIR: join(plane.folder, 'kubectl-cache'),
    };
  }

  return {
    ...plane,
    collectionOf,
    pathOf,
    envFor,

    // These never throw for a refusal: look at `status`.
    get: async (object: Address, options?: RequestOptions) => request('GET', await pathOf(object), options),
    create: async (object: Address, options?: RequestOptions) =>
      request('POST', await collectionOf(object), {...options, body: object}),
    replace: async (object: Address, options?: RequestOptions) =>
      request('PUT', await pathOf(object), {...options, body: object}),
    patch: async (object: Address, body: unknown, options?: RequestOptions) =>
      request('PATCH', await pathOf(object), {...options, body}),
    delete: async (object: Address, options?: RequestOptions) =>
      request('DELETE', await pathOf(object), options),

    /** Applies objects in order, server-side, as the administrator. Throws if one is refused. */
    async applyObjects(objects: KubeObject[]): Promise<void> {
      for (const body of objects) {
        const path = `${await pathOf(body)}?fieldManager=test&force=true`;
        succeeded(await request('PATCH', path, {body, contentType: 'application/apply-patch+yaml'}));
      }
    },

    /** `apply --yes`, which returns once the policies are in force and the quotas counted. Throws if it fails. */
    async applyRepository(path: string | string[], flags: string[] = []) {
      const result = await capsule(['apply', ...[path].flat(), '--yes', ...flags], {env: envFor()});
      if (result.code !== 0) throw new Error(`apply ended with ${result.code}:\n${result.stderr}`);
      return result;
    },

    /** The real kubectl. `kubectl capsule` is the plugin in dist/, from `npm run build`. */
    kubectl: (args: string[], {as, env, ...rest}: RunOptions = {}) =>
      runProgram(join(plane.binaries, 'kubectl'), args, {...rest, env: {...envFor(as), ...env}}),

    /** `kubectl capsule` against this cluster, in this process and from the source: no build needed. */
    capsule: (args: string[], {as, env, stdin, terminal}: RunOptions & {terminal?: boolean} = {}) =>
      capsule(args, {stdin, terminal, env: {...envFor(as), ...env}}),
  };
}

/** The body of a reply, which must be a success. */
export function succeeded({status, body}: Reply) {
  if (status >= 300) throw new Error(`${status}: ${body.message ?? body}`);
  return body;
}

/** Polls until `probe` returns something truthy without throwing, and returns that. */
export async function eventually<T>(probe: () => T | Promise<T>, {timeout = 120_000, interval = 100} = {}) {
  const deadline = Date.now() + timeout;
  for (;;) {
    let cause;
    try {
      const result = await probe();
      if (result) return result as Exclude<NonNullable<T>, false>;
    } catch (error) {
      cause = error;
    }
    if (Date.now() > deadline)
      throw new Error(`still not so after ${timeout} ms: ${cause ?? probe}`, {cause});
    await sleep(interval);
  }
}

export function runProgram(command: string, args: string[], {stdin = '', env, cwd}: RunOptions = {}) {
  return new Promise<{code: number | null; stdout: string; stderr: string}>((resolve, reject) => {
    const output = {stdout: '', stderr: ''};
    const child = spawn(command, args, {env, cwd});
    for (const name of ['stdout', 'stderr'] as const)
      child[name].setEncoding('utf8').on('data', text => (output[name] += text));
    // A program may end without reading its input.
    child.stdin.on('error', () => {}).end(stdin);
    child.on('error', reject).on('close', code => resolve({code, ...output}));
  });
}

/** What a program prints. Throws if it fails. */
export async function outputOf(command: string, args: string[], options?: RunOptions) {
  const {code, stdout, stderr} = await runProgram(command, args, options);
  if (code !== 0) throw new Error(`${command} ${args.join(' ')} ended with ${code}:\n${stdout}${stderr}`);
  return stdout;
}
