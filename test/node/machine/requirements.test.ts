import test from 'ava';
import {obstacleOf} from './requirements.js';

const hierarchies = ['cpu', 'cpuacct', 'cpuset', 'memory', 'devices', 'freezer', 'blkio', 'pids'];
const cgroups = (names: string[]) => names.map((name, i) => `${i + 1}:${name}:/\n`).join('');
const fit = {
  platform: 'linux-x64',
  uid: 0,
  cgroups: cgroups(hierarchies),
  paths: ['/var/library'],
  has: () => true,
};

test('nothing stands in the way of root on Linux with cgroup v1', t => {
  t.is(obstacleOf(fit), undefined);
});

for (const [what, change, reason] of [
  ['macOS', {platform: 'darwin-arm64'}, /needs Linux on amd64, and this is darwin-arm64/],
  ['a user other than root', {uid: 1000}, /needs root/],
  ['cgroup v2', {cgroups: '0::/user.slice\n'}, /needs cgroup v1/],
  [
    'joint hierarchies',
    {cgroups: cgroups(['cpu,cpuacct', ...hierarchies.slice(2)])},
    /none for cpu, cpuacct$/,
  ],
  ['a checkout under /var/lib', {paths: ['/var/lib/ci/project']}, /would not see \/var\/lib\/ci\/project/],
  ['no way to install', {has: (name: string) => name !== 'micromamba'}, /not on PATH: micromamba$/],
] as const) {
  test(`the tests are skipped with the reason, given ${what}`, t => {
    t.regex(obstacleOf({...fit, ...change} as typeof fit) ?? '', reason);
  });
}
