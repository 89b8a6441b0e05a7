// Measures each figure of docs/performance.md beside its baseline. Run it on a machine that does nothing else.
import {writeFileSync} from 'node:fs';
import {availableParallelism, cpus, totalmem} from 'node:os';
import {parseArgs} from 'node:util';
import {hasCapsule} from '../support/capsule.js';
import {folderWith} from '../support/cli.js';
import {type TestCluster, useControlPlane} from '../support/control-plane.js';
import {measureAdmission, removePolicies} from './admission.js';
import {allEnforced, measureCapsule} from './capsule.js';
import {
  measureAccess,
  measureCheck,
  measureCopies,
  measureLargeRender,
  measureList,
  measureRender,
  pluginCommand,
} from './commands.js';
import {execute, seconds} from './measure.js';
import {plot, type Result, table} from './report.js';
import {ownerName, writeRepository} from './repository.js';

const {values: flags} = parseArgs({
  options: {
    tenants: {type: 'string', default: '10,100,1000'},
    only: {type: 'string', default: 'render,copies,cluster,commands,capsule,large'},
    turns: {type: 'string', default: '40'},
    executable: {type: 'string'},
    plot: {type: 'string'},
  },
});
const wanted = new Set(flags.only.split(','));
const plugin = pluginCommand(flags.executable);

async function measureCluster(tenants: number): Promise<Partial<Result>> {
  const repository = writeRepository(folderWith(), tenants, 1);
  const apply = (cluster: TestCluster): Promise<string> =>
    execute({argv: [...plugin, 'apply', repository, '--yes'], env: cluster.envFor()});

  const ours = await useControlPlane({users: [ownerName(0)]});
  const applySeconds = await seconds(() => apply(ours).then(() => allEnforced(ours, tenants)));

  const baseline = await useControlPlane();
  await apply(baseline);
  await removePolicies(baseline);
  const admission = await measureAdmission({ours, baseline}, tenants, Number(flags.turns));
  await baseline.stop();

  const commands = wanted.has('commands') && {
    list: await measureList(plugin, ours),
    access: await measureAccess(plugin, ours),
    check: await measureCheck(plugin, ours, repository, tenants),
  };
  await ours.stop();
  return {applySeconds, ...admission, ...commands};
}

if (wanted.has('capsule') && !hasCapsule)
  console.error('Capsule is left out: set CAPSULE_BINARY and CAPSULE_SOURCE.');

const results: Result[] = [];
for (const tenants of flags.tenants.split(',').map(Number)) {
  const result: Result = {tenants};
  if (wanted.has('render')) result.render = await measureRender(plugin, tenants);
  if (wanted.has('copies')) {
    result.copiesYaml = await measureCopies(tenants, 'yaml');
    result.copiesJson = await measureCopies(tenants, 'json');
  }
  if (wanted.has('cluster')) Object.assign(result, await measureCluster(tenants));
  if (wanted.has('capsule') && hasCapsule) result.capsule = await measureCapsule(tenants);
  console.error(JSON.stringify(result));
  results.push(result);
}

const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`${machine}, Node ${process.version}\n\n${table(results)}`);
if (flags.plot) writeFileSync(flags.plot, plot(results));

if (wanted.has('large')) {
  const [small, large] = [await measureLargeRender(1000), await measureLargeRender(10_000)];
  console.log(
    `render to YAML: 1,000 tenants in ${small.seconds.toFixed(2)} s, 10,000 in ${large.seconds.toFixed(1)} s ` +
      `(${(large.seconds / small.seconds).toFixed(1)}×) and ${Math.round(large.megabytes)} MB`,
  );
}
