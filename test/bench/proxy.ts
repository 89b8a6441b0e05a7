// `get pods -A` for an owner of many namespaces, beside an administrator's list of the same Pods.
import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {join} from 'node:path';
import {parseArgs} from 'node:util';
import {inParallel} from '../../lib/util/async.js';
import {folderWith} from '../support/cli.js';
import {eventually, succeeded, type TestCluster, useControlPlane} from '../support/control-plane.js';
import {tenant} from '../support/repository.js';
import {pluginCommand} from './commands.js';
import {execute, sideBySide} from './measure.js';
import {podIn} from './repository.js';

const {values: flags} = parseArgs({
  options: {
    namespaces: {type: 'string', default: '50,500'},
    pods: {type: 'string', default: '10'},
    executable: {type: 'string'},
  },
});

/** Runs inside the proxy's process, and reports its peak memory and the most requests that awaited an answer at once. */
const probe = `
  import {subscribe} from 'node:diagnostics_channel';
  import {resourceUsage} from 'node:process';
  let [now, most] = [0, 0];
  subscribe('http.client.request.start', () => (most = Math.max(most, ++now)));
  subscribe('http.client.response.finish', () => now--);
  process.on('exit', () => console.error(most, 'in flight,', Math.round(resourceUsage().maxRSS * 1024 / 1e6), 'MB'));`;
const probed = pluginCommand(undefined).toSpliced(
  1,
  0,
  '--import',
  `data:text/javascript,${encodeURIComponent(probe)}`,
);

/** Ends the watch once it has shown a change. */
async function measureWatch(cluster: TestCluster, namespace: string): Promise<string> {
  const [program = '', ...args] = [...probed, 'get', 'pods', '-A', '--watch'];
  const child = spawn(program, args, {env: cluster.envFor('alice')});
  let [output, report] = ['', ''];
  child.stdout.on('data', (chunk: Buffer) => (output += chunk.toString()));
  child.stderr.on('data', (chunk: Buffer) => (report += chunk.toString()));
  await eventually(() => output.includes(namespace));
  succeeded(await cluster.create(podIn(namespace, 'latecomer')));
  await eventually(() => output.includes('latecomer'));
  child.kill();
  await once(child, 'close');
  return report;
}

for (const count of flags.namespaces.split(',').map(Number)) {
  const cluster = await useControlPlane({users: ['alice']});
  const names = Array.from({length: count}, (_, index) => `solar-${1000 + index}`);
  await cluster.applyRepository(folderWith({'solar.json': tenant('solar', names)}));
  const pods = names.flatMap(name =>
    Array.from({length: Number(flags.pods)}, (_, index) => podIn(name, `pod-${index}`)),
  );
  await inParallel(pods, pod => eventually(async () => succeeded(await cluster.create(pod))));

  const [env, list] = [cluster.envFor('alice'), ['get', 'pods', '-A']];
  const {ours, baseline} = await sideBySide(
    {argv: [...pluginCommand(flags.executable), ...list], env},
    {argv: [join(cluster.binaries, 'kubectl'), ...list], env: cluster.envFor()},
    15,
  );
  console.log(
    `${count} namespaces, ${pods.length} Pods: ${ours.toFixed(3)} s / ${baseline.toFixed(3)} s (${(ours / baseline).toFixed(1)}×)`,
  );
  console.log(`  the table: ${(await execute({argv: [...probed, ...list], env})).trim()}`);
  const unpaged = [...probed, ...list, '-o', 'json', '--chunk-size=0'];
  console.log(`  whole objects in one page: ${(await execute({argv: unpaged, env})).trim()}`);
  console.log(`  a watch: ${(await measureWatch(cluster, names.at(-1) ?? '')).trim()}`);
  await cluster.stop();
}
