// What runs under isolate.sh leaves the machine as it was.
import {execFileSync, spawn} from 'node:child_process';
import {existsSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import anyTest from 'ava';
import {folderWith} from '../support/cli.js';
import {eventually} from '../support/control-plane.js';
import {setup} from '../support/node-tests.js';

const test = setup.on === 'node' ? anyTest.serial : anyTest.serial.skip;

for (const signal of ['SIGINT', 'SIGKILL'] as const) {
  test(`no process, cgroup, mount or file stays when the tests' process group gets ${signal}`, async t => {
    const mark = `left-${process.pid}-${signal}`;
    const started = join(folderWith(), 'started');
    // Like a container, this process is in a cgroup and a session of its own, and ignores SIGTERM.
    const script = `trap '' TERM; mkdir /sys/fs/cgroup/pids/${mark} /var/lib/${mark}; mount -t tmpfs ${mark} /var/lib/${mark}
      echo 0 > /sys/fs/cgroup/pids/${mark}/cgroup.procs; : > ${started}; exec setsid sleep 600`;
    const holder = `import {startIsolated} from '${new URL('machine/isolate.ts', import.meta.url)}';
      startIsolated(['sh', '-ec', process.argv[1]], process.env);`;
    const {pid} = spawn(process.execPath, ['--import=tsx', '--input-type=module', '-e', holder, script], {
      detached: true,
      stdio: 'ignore',
    });
    await eventually(() => existsSync(started));

    const parent = `/sys/fs/cgroup/pids${/^\d+:pids:(.*)$/m.exec(readFileSync('/proc/self/cgroup', 'utf8'))![1]}`;
    const [group] = execFileSync('sh', ['-c', `dirname "$0"/capsule-node-*/${mark}`, parent], {
      encoding: 'utf8',
    }).split('\n');
    const processes = readFileSync(join(group, mark, 'cgroup.procs'), 'utf8')
      .trim()
      .split('\n');
    t.true(processes.every(each => existsSync(`/proc/${each}/status`)));

    process.kill(-pid!, signal);
    await eventually(() => !existsSync(group));
    t.deepEqual(
      processes.filter(each => existsSync(`/proc/${each}`)),
      [],
    );
    t.false(readFileSync('/proc/self/mounts', 'utf8').includes(mark));
    t.false(existsSync(`/var/lib/${mark}`));
  });
}
