import {runInOurPlace, untilStopped} from '../lib/features/proxy/child.js';
import {withProxy} from '../lib/features/proxy/proxy.js';
import {connect} from '../lib/kube/client/connect.js';
import type {ConnectionOptions} from '../lib/kube/client/options.js';
import {type CallerRights, readCallerRights} from '../lib/tenancy/rights.js';
import type {Io} from '../lib/util/io.js';
import {printable, shellWord} from '../lib/util/terminal.js';
import {plural} from '../lib/util/text.js';
import {printNotes} from './shared/notes.js';

export async function proxy(command: string[], options: ConnectionOptions, io: Io): Promise<number> {
  const cluster = await connect(options, io.env);
  // A credential plugin can use the terminal now, and no longer once the command has it.
  printNotes('note', [coverage(await readCallerRights(cluster))], io);

  return withProxy(cluster, io.env, async ({url, env}) => {
    if (command.length > 0) return runInOurPlace(command, {...io.env, ...env});
    const stopped = untilStopped();
    io.stderr.write(
      `Serving ${printable(cluster.server)} at ${url} until you press Ctrl-C.\n` +
        'Give this kubeconfig to Lens or Headlamp, or paste the line into another shell:\n',
    );
    io.stdout.write(`export KUBECONFIG=${shellWord(env.KUBECONFIG)}\n`);
    await stopped;
    return 0;
  });
}

function coverage({administrator, grants, tenants}: CallerRights): string {
  if (administrator)
    return 'you are an administrator, so what you may list across the cluster passes as it is';
  if (grants.length === 0 && tenants.length === 0)
    return 'no Tenant names you, so every request passes as it is';
  const count = new Set(grants.map(({namespace}) => namespace)).size;
  return `lists cover the ${plural(count, 'namespace')} that Tenants grant you, and none where you were only bound by hand`;
}
