// Whole commands, from the start of the process to its end, beside the nearest thing that kubectl does.
import {writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {stringify} from 'yaml';
import {ensureBinaries} from '../control-plane/build.js';
import {folderWith, projectRoot} from '../support/cli.js';
import type {TestCluster} from '../support/control-plane.js';
import {execute, inTurn, median, type Pair, seconds, sideBySide} from './measure.js';
import {namespaceNames, ownerName, podIn, writeReplication, writeRepository} from './repository.js';

const script = join(projectRoot, 'dist/kubectl-capsule.js');
const kubectl = (): string => join(ensureBinaries(), 'kubectl');

/** The released executable if one is named, else the built script under this Node. */
export function pluginCommand(executable: string | undefined): string[] {
  return executable ? [executable] : [process.execPath, script];
}

export function measureRender(plugin: string[], tenants: number): Promise<Pair> {
  const folder = writeRepository(folderWith(), tenants, 3);
  return sideBySide(
    {argv: [...plugin, 'render', folder, '-o', 'json']},
    {argv: [kubectl(), 'label', '--local', '-f', folder, 'a=b', '-o', 'json']},
    5,
  );
}

/** Seconds of CPU, which other work on the machine changes less than it does the clock. Always under this Node. */
export async function measureCopies(tenants: number, format: string): Promise<Pair> {
  const report =
    "data:text/javascript,process.on('exit',()=>{const u=process.cpuUsage();console.error(u.user+u.system)})";
  const cpuSeconds = async (folder: string): Promise<number> =>
    Number(
      await execute({argv: [process.execPath, '--import', report, script, 'render', folder, '-o', format]}),
    ) / 1e6;
  const plain = writeRepository(folderWith(), tenants, 3);
  const withCopies = writeReplication(writeRepository(folderWith(), tenants, 3));
  return inTurn(
    () => cpuSeconds(withCopies),
    () => cpuSeconds(plain),
    5,
  );
}

export type LargeRender = {seconds: number; megabytes: number};

/** Always under this Node, which can be asked for its peak memory. */
export async function measureLargeRender(tenants: number): Promise<LargeRender> {
  const report = "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";
  const argv = [
    process.execPath,
    '--import',
    report,
    script,
    'render',
    writeRepository(folderWith(), tenants, 3),
  ];
  const runs: LargeRender[] = [];
  for (let round = 0; round < 3; round++) {
    let kibibytes = '';
    const taken = await seconds(async () => (kibibytes = await execute({argv})));
    runs.push({seconds: taken, megabytes: (Number(kibibytes) * 1024) / 1e6});
  }
  return {
    seconds: median(runs.map(run => run.seconds)),
    megabytes: Math.max(...runs.map(run => run.megabytes)),
  };
}

export function measureList(plugin: string[], cluster: TestCluster): Promise<Pair> {
  return sideBySide(
    {argv: [...plugin, 'list', 'namespaces'], env: cluster.envFor(ownerName(0))},
    {argv: [kubectl(), 'get', 'namespaces'], env: cluster.envFor()},
    15,
  );
}

export function measureAccess(plugin: string[], cluster: TestCluster): Promise<Pair> {
  const env = cluster.envFor();
  return sideBySide(
    {argv: [...plugin, 'list', 'access', '--user', ownerName(0)], env},
    {argv: [kubectl(), 'get', 'rolebindings', '-A', '-o', 'json'], env},
    5,
  );
}

export function measureCheck(
  plugin: string[],
  cluster: TestCluster,
  repository: string,
  tenants: number,
): Promise<Pair> {
  const pods = Array.from({length: 1000}, (_, index) =>
    podIn(namespaceNames(index % tenants, 1).join(), `pod-${index}`),
  );
  const file = join(folderWith(), 'pods.yaml');
  writeFileSync(file, pods.map(pod => stringify(pod)).join('---\n'));
  return sideBySide(
    {argv: [...plugin, 'check', '-f', file, '--tenants', repository]},
    {argv: [kubectl(), 'create', '--dry-run=server', '-f', file], env: cluster.envFor()},
    3,
  );
}
