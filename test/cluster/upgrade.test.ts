// Upgrades a cluster in place from the release with format 1, while its tenants keep sending requests.
import {isDeepStrictEqual} from 'node:util';
import test from 'ava';
import {sendCase, valueAt} from '../support/cases.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {format1} from '../support/format-1.js';
import {podOf} from '../support/tenants.js';

const {suite, rendered, promotions} = format1;
const cluster = await useControlPlane();

async function wrongVerdicts(): Promise<string[]> {
  const wrong = [];
  for (const each of suite.cases) {
    const {verdict, body, detail} = await sendCase(cluster, each);
    const hasResult = Object.entries(each.result ?? {}).every(([pointer, value]) =>
      isDeepStrictEqual(valueAt(body, pointer), value),
    );
    if (verdict !== each.expect || !hasResult || /resulted in error/.test(detail))
      wrong.push(`${each.name}: ${verdict} ${detail}`);
  }
  return wrong;
}

test.serial('a cluster with what that release stored gives its verdicts', async t => {
  const options = {contentType: 'application/apply-patch+yaml'};
  for (const body of rendered) {
    const path = `${await cluster.pathOf(body)}?fieldManager=capsule-gitops&force=true`;
    await eventually(async () => succeeded(await cluster.request('PATCH', path, {...options, body})));
  }
  for (const object of promotions) {
    const {kind, subjects} = object;
    succeeded(await (kind === 'RoleBinding' ? cluster.patch(object, {subjects}) : cluster.create(object)));
  }
  await eventually(async () => (await wrongVerdicts()).length === 0).catch(() => undefined);
  t.deepEqual(await wrongVerdicts(), []);
});

test.serial("today's commands read it before the upgrade", async t => {
  const asAlice = (args: string[], stdin?: string) => cluster.capsule(args, {as: 'alice', stdin});
  t.regex(
    (await asAlice(['list', 'promotions'])).stdout,
    /builder +rules +edit +solar-dev,solar-prod +Active/,
  );
  t.regex(
    (await asAlice(['describe', 'ns/solar-dev'])).stdout,
    /rules\[1] +deny +images containing harbor\.example\/old\//,
  );
  const {stdout} = await asAlice(
    ['explain-deny', '-f', '-', '-o', 'json'],
    JSON.stringify(podOf('solar-dev', 'nginx')),
  );
  t.like(JSON.parse(stdout).results[0].reasons[0], {code: 'not-allowed', rule: {field: 'rules[0]'}});
  t.regex(
    (await cluster.capsule(['doctor'])).stdout,
    /capsule-gitops-pods was edited, or comes from another release/,
  );
});

test.serial('the upgrade refuses no good request and admits no bad one at any step', async t => {
  const wrong = new Set<string>();
  let rounds = 0;
  let isUpgrading = true;
  const keepSending = async () => {
    for (; isUpgrading; rounds++) for (const each of await wrongVerdicts()) wrong.add(each);
  };
  const upgrade = cluster.applyRepository(suite.tenants, ['-o', 'json']).finally(() => (isUpgrading = false));
  const [{stdout}] = await Promise.all([upgrade, keepSending()]);

  t.deepEqual([...wrong, ...(await wrongVerdicts())], []);
  t.true(rounds > 0);
  const {counts} = JSON.parse(stdout);
  t.like(counts, {pruned: 0, failed: 0});
  t.true(counts.changed > 0);
});

test.serial('afterwards the cluster is healthy, and its promotions can be ended', async t => {
  const health = await eventually(async () => {
    const {code, stdout} = await cluster.capsule(['doctor', suite.tenants, '--strict']);
    if (code !== 0) throw new Error(stdout);
    return stdout;
  });
  t.regex(health, /^ok +policies/m);
  const {stdout} = await cluster.capsule(['demote', 'sa', 'builder', '-n', 'solar-dev'], {as: 'alice'});
  t.regex(stdout, /edit +solar-prod +revoked/);
});

test.serial('doctor misses no mutating policy or binding that was deleted', async t => {
  const names = rendered.filter(({kind}) => kind.startsWith('MutatingAdmissionPolicy'));
  for (const object of names) succeeded(await cluster.delete(object));
  const {code, stdout} = await cluster.capsule(['doctor', '-o', 'json']);
  const {findings} = JSON.parse(stdout).checks.find(({name}: any) => name === 'policies');
  t.is(code, 1);
  t.deepEqual(
    findings.map(({message}: any) => message).sort(),
    names.map(({kind, metadata}) => `${kind} ${metadata.name} is missing`).sort(),
  );
});
