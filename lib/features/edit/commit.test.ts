import {execFileSync} from 'node:child_process';
import {chmodSync, readFileSync, symlinkSync} from 'node:fs';
import {join} from 'node:path';
import test from 'ava';
import {capsule, folderWith} from '../../../test/support/cli.js';
import {addRemote, gitEnv, repositoryWith} from '../../../test/support/git.js';

const solar = `apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: solar
  annotations:
    capsule-gitops/namespaces: solar-dev
spec:
  owners: [{kind: User, name: alice}]
`;
const cordoned = `${solar}  cordoned: true\n`;

function setUp() {
  const repository = repositoryWith({'tenants/solar.yaml': solar, 'notes.txt': 'one\n'});
  const cordon = (...flags: string[]) =>
    repository.capsule('cordon', 'solar', '--git', join(repository.root, 'tenants'), ...flags);
  return {...repository, cordon};
}

test('commits on a new branch, and sweeps in no uncommitted work', async t => {
  const {git, write, show, snapshot, cordon} = setUp();
  write({'notes.txt': 'staged\n'});
  git('add', 'notes.txt');
  write({'tenants/solar.yaml': solar.replace('alice', 'mallory'), 'tenants/draft.yaml': 'not: [yaml'});
  const before = snapshot();

  const {code, stdout, stderr} = await cordon();
  t.is(code, 0, stderr);
  t.regex(stdout, /cordoned: unset → true \(narrows\)[^]*on branch cordon-solar/);
  t.regex(stderr, /2 files with uncommitted changes left out/);
  t.is(git('diff', '--name-only', 'main', 'cordon-solar'), 'tenants/solar.yaml');
  t.is(String(show('cordon-solar', 'tenants/solar.yaml')), cordoned);
  t.is(git('log', '--format=%an %s', 'main..cordon-solar'), 'Test Cordon tenant solar');
  t.deepEqual({...snapshot(), refs: ''}, {...before, refs: ''});
});

test('run again, it finds its branch; after another commit, it takes a new name', async t => {
  const {git, commit, cordon} = setUp();
  await cordon();
  const refs = git('for-each-ref');
  t.is((await cordon()).code, 0);
  t.is(git('for-each-ref'), refs);
  commit({'notes.txt': 'two\n'});
  t.regex((await cordon()).stdout, /on branch cordon-solar-2/);
});

test('a dry run shows the edit and changes nothing', async t => {
  const {snapshot, cordon} = setUp();
  const before = snapshot();
  t.regex((await cordon('--dry-run')).stdout, /^\+ {2}cordoned: true\n\nNothing was committed/m);
  t.deepEqual(snapshot(), before);
});

test('on the current branch it moves the checkout on, and keeps other work', async t => {
  const {root, git, write, cordon} = setUp();
  write({'notes.txt': 'staged\n'});
  git('add', 'notes.txt');
  t.is((await cordon('--branch', 'main')).code, 0);
  t.is(readFileSync(join(root, 'tenants/solar.yaml'), 'utf8'), cordoned);
  t.is(git('status', '--porcelain'), 'M  notes.txt');
  t.is(git('show', 'HEAD:notes.txt'), 'one');
  t.regex((await cordon()).stdout, /Nothing to commit: tenant solar is already cordoned/);
});

test('on the current branch it refuses a file that has uncommitted changes', async t => {
  const {write, snapshot, cordon} = setUp();
  write({'tenants/solar.yaml': `# mine\n${solar}`});
  const before = snapshot();
  const {code, stderr} = await cordon('--branch', 'main');
  t.is(code, 1);
  t.regex(stderr, /tenants\/solar.yaml has uncommitted changes/);
  t.deepEqual(snapshot(), before);
});

test('several edits share a named branch', async t => {
  const {root, git, capsule, cordon} = setUp();
  await cordon('--branch', 'work');
  await capsule('uncordon', 'solar', '--git', join(root, 'tenants'), '--branch', 'work');
  t.is(git('log', '--format=%s', 'main..work'), 'Uncordon tenant solar\nCordon tenant solar');
});

test('pushes the branch', async t => {
  const repository = setUp();
  const remote = addRemote(repository);
  t.regex((await repository.cordon('--push')).stdout, /pushed it to origin/);
  t.is(
    repository.git('-C', remote, 'rev-parse', 'cordon-solar'),
    repository.git('rev-parse', 'cordon-solar'),
  );
});

test('a push that is rejected leaves no trace', async t => {
  const repository = setUp();
  const remote = addRemote(repository);
  repository.git('-C', remote, 'config', 'receive.hideRefs', 'refs/heads');
  const before = repository.snapshot();
  for (const flags of [[], ['--branch', 'main']]) {
    const {code, stdout, stderr} = await repository.cordon('--push', ...flags);
    t.deepEqual([code, stdout], [2, '']);
    t.regex(stderr, /git push failed/);
    t.deepEqual(repository.snapshot(), before);
  }
});

for (const branch of ['--orphan', '-f', 'a b', 'a..b', '@{-1}', 'HEAD', '']) {
  test(`refuses the branch name "${branch}"`, async t => {
    const {snapshot, cordon} = setUp();
    const before = snapshot();
    t.regex((await cordon(`--branch=${branch}`)).stderr, /is no valid branch name/);
    t.deepEqual(snapshot(), before);
  });
}

test('file names that look like options or patterns are only names', async t => {
  const {root, show, capsule} = repositoryWith({'--all/:(glob)* é.yaml': solar});
  t.is((await capsule('cordon', 'solar', '--git', join(root, '--all'), '--branch', 'main')).code, 0);
  t.is(String(show('main', '--all/:(glob)* é.yaml')), cordoned);
});

test('keeps the mode of a file, and its line ends under autocrlf', async t => {
  const {root, git, commit, show, cordon} = setUp();
  chmodSync(join(root, 'tenants/solar.yaml'), 0o755);
  commit();
  git('config', 'core.autocrlf', 'true');
  await cordon();
  t.regex(git('ls-tree', 'cordon-solar', 'tenants/solar.yaml'), /^100755/);
  t.is(String(show('cordon-solar', 'tenants/solar.yaml')), cordoned);
});

test('a sparse checkout loses no file', async t => {
  const {git, commit, cordon} = setUp();
  commit({'other/file.txt': 'kept\n'});
  git('sparse-checkout', 'set', '--sparse-index', 'other');
  t.is((await cordon()).code, 0);
  t.is(git('diff', '--name-only', 'main', 'cordon-solar'), 'tenants/solar.yaml');
});

test('never writes through a link that leaves the repository', async t => {
  const outside = join(folderWith({'solar.yaml': solar}), 'solar.yaml');
  const {root, commit, capsule} = repositoryWith({'tenants/README': ''});
  symlinkSync(outside, join(root, 'tenants/solar.yaml'));
  commit();
  t.is((await capsule('cordon', 'solar', '--git', join(root, 'tenants'))).code, 1);
  t.is(readFileSync(outside, 'utf8'), solar);
});

test('takes the identity and the configuration in the environment', async t => {
  const {root, git} = setUp();
  const env = {
    ...gitEnv,
    GIT_AUTHOR_NAME: 'Robot',
    GIT_CONFIG_COUNT: '1',
    GIT_CONFIG_KEY_0: 'user.email',
    GIT_CONFIG_VALUE_0: 'robot@example.com',
    GIT_EDITOR: 'true',
  };
  t.is((await capsule(['cordon', 'solar', '--git', root], {env})).stderr, '');
  t.is(git('log', '-1', '--format=%an %ae', 'cordon-solar'), 'Robot robot@example.com');
});

test('says what is missing', async t => {
  const {root, git, commit, capsule: run, cordon} = setUp();
  t.regex((await cordon('--push')).stderr, /no remote to push to/);
  t.regex(
    (await run('cordon', 'wind', '--git', root)).stderr,
    /no tenant "wind"\n {2}fix: name one of: solar/,
  );
  t.regex((await run('cordon', 'solar', '--git', join(root, 'nowhere'))).stderr, /holds no folder/);
  t.regex((await run('cordon', 'solar', '--git', folderWith())).stderr, /is not in a Git checkout/);
  t.regex(
    (await capsule(['cordon', 'solar', '--git', root], {env: {PATH: folderWith()}})).stderr,
    /git is not on PATH/,
  );

  const empty = folderWith();
  execFileSync('git', ['init', '--quiet', empty], {env: {...process.env, ...gitEnv}});
  t.regex((await run('cordon', 'solar', '--git', empty)).stderr, /no commit yet/);

  commit({'tenants/solar.yaml': solar.replace('owners', 'ownres')});
  t.regex(
    (await cordon()).stderr,
    /(?<!tree)\/tenants\/solar.yaml:8:3: error: [^]*the last commit has errors/,
  );

  commit({'tenants/solar.yaml': solar});
  git('config', '--unset', 'user.email');
  t.regex((await cordon()).stderr, /does not know who you are/);
  t.is(git('branch', '--format=%(refname:short)'), 'main');
});
