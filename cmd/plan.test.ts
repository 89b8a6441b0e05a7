import {execFileSync} from 'node:child_process';
import {chmodSync, readFileSync, symlinkSync} from 'node:fs';
import {delimiter, join} from 'node:path';
import test from 'ava';
import {parse, stringify} from 'yaml';
import {folderWith, projectRoot} from '../test/support/cli.js';
import {gitEnv, repositoryWith} from '../test/support/git.js';
import {namespace, tenant, user} from '../test/support/plan.js';

const dev = namespace('solar-dev');
const withBob = stringify(tenant({owners: [user('alice'), user('bob')]}));

function setUp(more = {}) {
  const repository = repositoryWith({
    'tenants/solar.yaml': stringify(tenant()),
    'tenants/dev.json': dev,
    ...more,
  });
  return {
    ...repository,
    plan: (...flags: string[]) => repository.capsule('plan', join(repository.root, 'tenants'), ...flags),
  };
}

test('compares with the working tree, or with --to, and leaves the checkout alone', async t => {
  const {write, commit, snapshot, plan} = setUp();
  commit({'tenants/solar.yaml': withBob});
  write({'tenants/solar.yaml': withBob.replace('bob', 'carol')});
  const before = snapshot();
  t.regex((await plan('--from', 'HEAD~')).stdout, /carol gains/);
  t.regex((await plan('--from', 'HEAD~', '--to', 'main')).stdout, /bob gains/);
  t.deepEqual(snapshot(), before);
});

test('a comment and a move of files are no change', async t => {
  const {commit, plan} = setUp();
  commit({
    'tenants/solar.yaml': undefined,
    'tenants/dev.json': undefined,
    'tenants/a/all.yml': `# why\n${stringify(dev)}---\n${stringify(tenant())}`,
  });
  t.deepEqual(await plan('--from', 'HEAD~', '--exit-code', '--diff'), {
    code: 0,
    stdout: 'No changes.\n',
    stderr: '',
  });
});

test('with --exit-code, 1 means changes and nothing else', async t => {
  const {write, plan} = setUp();
  const codes = async () => [
    (await plan('--from', 'HEAD')).code,
    (await plan('--from', 'HEAD', '--exit-code')).code,
  ];
  write({'tenants/solar.yaml': withBob});
  t.deepEqual(await codes(), [0, 1]);
  write({'tenants/solar.yaml': 'kind: ['});
  t.deepEqual(await codes(), [1, 2]);
});

test('prints JSON, with the diff on request', async t => {
  const {write, plan} = setUp();
  write({'tenants/solar.yaml': withBob});
  const {changed, tenants, diff} = JSON.parse((await plan('--from', 'HEAD', '-o', 'json', '--diff')).stdout);
  t.true(changed);
  t.deepEqual(tenants[0].access, [
    {
      change: 'gains',
      subject: user('bob'),
      roles: ['admin', 'capsule-namespace-deleter'],
      namespaces: ['solar-dev'],
    },
  ]);
  t.regex(diff, /^--- \/dev\/null\n\+\+\+ b\/solar-dev\/RoleBinding\/capsule:managed:/m);
});

test('no format shows the value of a Secret', async t => {
  const secret = (token: string) => ({
    apiVersion: 'v1',
    kind: 'Secret',
    metadata: {name: 's', namespace: 'solar-dev'},
    stringData: {token},
  });
  const {write, plan} = setUp({'tenants/secret.json': secret('hunter2')});
  write({'tenants/secret.json': secret('hunter3')});
  for (const format of ['text', 'markdown', 'json']) {
    const {stdout} = await plan('--from', 'HEAD', '--diff', '-o', format);
    t.regex(stdout, /stringData.token/);
    t.notRegex(stdout, /hunter/);
  }
});

test('before the folder existed, all is new', async t => {
  const {root, commit, capsule} = repositoryWith({});
  commit({'tenants/solar.yaml': withBob, 'tenants/dev.json': dev});
  for (const path of [root, join(root, 'tenants')])
    t.regex((await capsule('plan', path, '--from', 'HEAD~')).stdout, /Tenant solar \(new\)/);
});

test('reads what an archive would hide, what a link points at, and a submodule', async t => {
  const {root, git, commit, plan} = setUp({
    '.gitattributes': '* export-ignore\n',
    'elsewhere/wind.json': tenant({}, 'wind'),
  });
  symlinkSync('../elsewhere/wind.json', join(root, 'tenants/wind.json'));
  git(
    '-c',
    'protocol.file.allow=always',
    'submodule',
    'add',
    '--quiet',
    repositoryWith({'gas.json': tenant({}, 'gas')}).root,
    'tenants/gas',
  );
  commit();
  t.is((await plan('--from', 'HEAD')).stdout, 'No changes.\n');
  git('submodule', 'deinit', '--quiet', '--all');
  t.regex((await plan('--from', 'HEAD')).stderr, /the submodule tenants\/gas lacks commit/);
});

test('an error in a revision is placed in that revision', async t => {
  const {commit, plan} = setUp({'tenants/solar.yaml': withBob.replace('owners', 'ownres')});
  commit({'tenants/solar.yaml': withBob});
  const {code, stdout, stderr} = await plan('--from', 'HEAD~');
  t.deepEqual([code, stdout], [2, '']);
  t.regex(stderr, /^HEAD~:tenants\/solar.yaml:6:3: error/);
});

test('a revision is never an option', async t => {
  const {root, snapshot, plan} = setUp();
  const before = snapshot();
  for (const revision of [
    `--output=${join(root, 'x')}`,
    '--all',
    'nowhere',
    'HEAD:tenants',
    '^HEAD',
    'HEAD..HEAD',
    '',
  ])
    t.regex((await plan(`--from=${revision}`)).stderr, /names no commit/, revision);
  t.deepEqual(snapshot(), before);
  t.regex((await plan()).stderr, /add --from/);
});

test('the steps of the example workflow lint a merge and put its plan in the summary', t => {
  const {env, jobs} = parse(
    readFileSync(join(projectRoot, 'examples/.github/workflows/tenants.yaml'), 'utf8'),
  );
  const {root, git, commit} = setUp();
  git('switch', '--quiet', '--create', 'change');
  commit({'tenants/solar.yaml': withBob});
  git('switch', '--quiet', '--detach', 'main');
  git('merge', '--quiet', '--no-ff', '--no-edit', 'change');

  const program = `#!/bin/sh\nexec "$NODE" --import "$TSX" "$ENTRY" "$@"\n`;
  const temp = folderWith({'kubectl-capsule': program});
  chmodSync(join(temp, 'kubectl-capsule'), 0o755);
  const runner = {
    PATH: temp + delimiter + process.env['PATH'],
    NODE: process.execPath,
    TSX: import.meta.resolve('tsx'),
    ENTRY: join(projectRoot, 'cmd/kubectl-capsule.ts'),
    RUNNER_TEMP: temp,
    GITHUB_STEP_SUMMARY: join(temp, 'summary'),
  };
  for (const {name, run} of jobs.plan.steps)
    if (name === 'Lint' || name === 'Plan')
      execFileSync('bash', ['-ec', run], {
        cwd: root,
        env: {...process.env, ...gitEnv, ...env, ...runner},
        stdio: 'pipe',
      });
  t.regex(readFileSync(runner.GITHUB_STEP_SUMMARY, 'utf8'), /^## Tenant plan[^]*User `bob` gains `admin`/);
});
