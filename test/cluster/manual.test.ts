import test from 'ava';
import {writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {accessTools} from '../support/access.js';
import {account, serviceAccount, user} from '../support/repository.js';
import {tenantOf} from '../support/tenants.js';
import {folderWith} from '../support/cli.js';
import {eventually, outputOf, runProgram, succeeded, useControlPlane} from '../support/control-plane.js';
import {readPage} from '../support/manual.js';

const cluster = await useControlPlane();
const {bind, readsSecrets} = accessTools(cluster);

test.serial('the commands of "Getting started" run as written, and end in an explained refusal', async t => {
  const blocks = readPage('docs/getting-started.md').blocks.filter(({language}) => language === 'sh');
  const options = {cwd: folderWith(), env: cluster.envFor()};
  const outputs: string[] = [];
  for (const block of blocks) {
    const {code, stdout, stderr} = await runProgram('sh', ['-ec', block.code], options);
    t.is(code, block === blocks.at(-1) ? 1 : 0, `${block.code}\n${stdout}${stderr}`);
    outputs.push(stdout);
  }

  t.regex(outputs.join(''), /^tide +Active/m);
  t.regex(outputs.join(''), /^tide-prod +tide +admin/m);
  t.regex(outputs.join(''), /^pod\/web created$/m);
  t.regex(outputs.at(-1) ?? '', /containerRegistries/);
  t.regex(outputs.at(-1) ?? '', /you can: .*registry\.example\.com/);
});

const oak = (...owners: string[]) => tenantOf('oak', '', 'oak-a', {owners: owners.map(user)});
const cwd = folderWith({'tenants/oak.json': oak('ann', 'amy')});

/** For each block of commands on the page, a function that runs it and throws if it fails. */
function stepsOf(page: string) {
  return readPage(page)
    .blocks.filter(({language}) => language === 'sh')
    .map(
      ({code}) =>
        () =>
          outputOf('sh', ['-ec', code], {cwd, env: cluster.envFor()}),
    );
}

test.serial(
  'after the commands of "Someone leaves", neither she nor a token that she took gets in',
  async t => {
    await cluster.applyRepository(join(cwd, 'tenants'));
    await bind('ann', 'oak-a', 'mine', [user('ann'), serviceAccount('oak-a', 'deployer')]);
    succeeded(await cluster.create(account('oak-a', 'deployer', {}), {as: 'ann'}));
    const {stdout: token} = await cluster.kubectl(['create', 'token', 'deployer', '-n', 'oak-a'], {
      as: 'ann',
    });
    const tokenWorks = async () => {
      const body = {spec: {token: token.trim()}};
      return succeeded(await cluster.request('POST', '/apis/authentication.k8s.io/v1/tokenreviews', {body}))
        .status.authenticated;
    };

    const [see, apply, revoke, rotate, look, ...more] = stepsOf('docs/leavers.md');
    t.regex(await see(), /^User +ann +admin +oak-a +mine +person +oak$/m);
    writeFileSync(join(cwd, 'tenants/oak.json'), JSON.stringify(oak('amy')));
    await apply();
    t.regex(await revoke(), /^oak-a +deployer +admin$/m);
    t.false(await readsSecrets('ann', 'oak-a'));
    t.true(await tokenWorks());
    await rotate();
    await eventually(async () => !(await tokenWorks()));
    t.regex(await look(), /^ServiceAccount +oak-a\/deployer +admin +oak-a +mine +person$/m);
    t.deepEqual(more, []);
  },
);

test.serial('the commands of "An incident" freeze a tenant, take out an intruder and thaw it', async t => {
  await bind('amy', 'oak-a', 'backdoor', [user('mallory')]);
  const mayWrite = async () =>
    (await cluster.create(account('oak-a', 'new', {}), {as: 'amy', dryRun: true})).status === 201;

  const [freeze, see, revoke, check, thaw, ...more] = stepsOf('docs/incident.md');
  await freeze();
  t.false(await mayWrite());
  t.regex(await see(), /^User +mallory +admin +oak-a +backdoor +person$/m);
  await revoke();
  t.false(await readsSecrets('mallory', 'oak-a'));
  t.regex(await check(), /^oak .* Cordoned .* by [^]*"oak" was cordoned on the cluster/m);
  await thaw();
  t.true(await mayWrite());
  t.deepEqual(more, []);
});
