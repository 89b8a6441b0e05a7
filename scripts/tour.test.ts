import {execFileSync} from 'node:child_process';
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import test from 'ava';
import {projectRoot} from '../test/support/cli.js';

test('the tour fits a screen, needs nothing on PATH, and shows the refusal of the manual', t => {
  const env = {PATH: '', KUBECONFIG: join(projectRoot, 'no-such-file')};
  const screen = execFileSync(process.execPath, ['--import=tsx', 'scripts/tour.ts'], {
    cwd: projectRoot,
    env,
    encoding: 'utf8',
  });
  t.regex(screen, /solar +2 Namespaces, \d+ RoleBindings, 2 ResourceQuotas/);
  t.true(screen.split('\n').length <= 32);
  const refusal = screen.split('\n\n').find(part => part.includes('is refused for 2 reasons'))!;
  t.true(readFileSync(join(projectRoot, 'docs/denials.md'), 'utf8').includes(refusal));
});
