// Whether this machine can hold the node. Where it cannot, the tests are skipped with the reason.
import {spawnSync} from 'node:child_process';
import {existsSync, readFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {fileURLToPath} from 'node:url';
import {cacheFolder, hasGo} from '../../control-plane/build.js';
import {startIsolated} from './isolate.js';

/** The machine cannot run the node, through no fault of the project. */
export class Unfit extends Error {}

export type Machine = {
  platform: string;
  uid: number | undefined;
  /** The text of /proc/self/cgroup. */
  cgroups: string;
  /** Those that the node must be able to read. */
  paths: string[];
  has(program: string): boolean;
};

/** As in isolate.sh. */
const controllers = ['cpu', 'cpuacct', 'cpuset', 'memory', 'devices', 'freezer', 'blkio', 'pids'];
const covered = /^\/(run|var\/(lib|log|tmp))(\/|$)/;

export function obstacleOf({platform, uid, cgroups, paths, has}: Machine): string | undefined {
  if (platform !== 'linux-x64') return `the node needs Linux on amd64, and this is ${platform}`;
  if (uid !== 0) return 'the node needs root';
  const mounted = cgroups.split('\n').map(line => line.split(':')[1]);
  const lacking = controllers.filter(name => !mounted.includes(name));
  if (lacking.length > 0)
    return `the node needs cgroup v1 with a hierarchy for each controller, and there is none for ${lacking.join(', ')}`;
  const hidden = paths.find(path => covered.test(path));
  if (hidden) return `the node covers /run and parts of /var with its own, and would not see ${hidden}`;
  const absent = ['apt-get', 'dpkg-deb', 'micromamba', 'go', 'unshare'].filter(program => !has(program));
  return absent.length > 0
    ? `the node is set up with programs that are not on PATH: ${absent.join(', ')}`
    : undefined;
}

/** Throws `Unfit` unless the node can run here. */
export async function checkMachine(): Promise<void> {
  const obstacle = obstacleOf({
    platform: `${process.platform}-${process.arch}`,
    uid: process.getuid?.(),
    cgroups: existsSync('/proc/self/cgroup') ? readFileSync('/proc/self/cgroup', 'utf8') : '',
    paths: [fileURLToPath(import.meta.url), process.execPath, cacheFolder(process.env), tmpdir()],
    has: program => (program === 'go' ? hasGo(process.env) : !spawnSync(program, ['--version']).error),
  });
  if (obstacle) throw new Unfit(obstacle);

  // Root in a container may lack the right to make cgroups, namespaces or mounts.
  const {code, output} = await startIsolated(['true'], {PATH: process.env['PATH']}).ended;
  if (code !== 0)
    throw new Unfit(`this machine refuses the node its cgroups or namespaces: ${output.trim()}`);
}
