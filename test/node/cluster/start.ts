// A one-node cluster with a real kubelet, in cgroups and namespaces of its own.
import {once} from 'node:events';
import {type AddressInfo, createServer} from 'node:net';
import {startIsolated, typeScript} from '../machine/isolate.js';
import type {Tools} from '../machine/tools.js';
import type {Started} from './serve.js';

/** `server` is on loopback, and `token` is an administrator's. */
export type RunningCluster = Started & {server: string; stop(): Promise<void>};

/** Returns once the node takes Pods. It stops with this process. `images` is a folder of archives. */
export async function startNode({debian, env}: Tools, images: string): Promise<RunningCluster> {
  const listener = createServer().listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const {port} = listener.address() as AddressInfo;

  const {child, ended, stop} = startIsolated(
    typeScript(new URL('serve.ts', import.meta.url), debian, images),
    env,
  );
  child.send('listener', listener);
  try {
    const started = await Promise.race([
      new Promise<Started>(resolve => child.once('message', resolve)),
      ended.then(({output}) => Promise.reject(new Error(`the node did not start:\n${output}`))),
    ]);
    return {...started, server: `https://127.0.0.1:${port}`, stop};
  } finally {
    listener.close();
  }
}
