import {runInOurPlace} from '../lib/features/proxy/child.js';
import {withProxy} from '../lib/features/proxy/proxy.js';
import {connect} from '../lib/kube/client/connect.js';
import type {ConnectionOptions} from '../lib/kube/client/options.js';
import type {Io} from '../lib/util/io.js';

export async function get(args: string[], options: ConnectionOptions, io: Io): Promise<number> {
  const cluster = await connect(options, io.env);
  // kubectl would retry a cluster that is down or a login that has expired, and bury the reason in its log lines.
  await cluster.version();
  return withProxy(cluster, io.env, ({env}) =>
    runInOurPlace(['kubectl', 'get', ...args], {...io.env, ...env}),
  );
}
