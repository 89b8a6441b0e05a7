import test from 'ava';
import {connect} from '../../lib/kube/client/connect.js';
import {installationOf} from '../../lib/tenancy/installation.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {namespace as namespaceOf} from '../support/repository.js';
import {folderOf, tenantOf} from '../support/tenants.js';

const cluster = await useControlPlane({emulatedVersion: '1.33'});

const solar = tenantOf('solar', 'alice', 'solar-a', {nodeSelector: {pool: 'a'}});
const wind = tenantOf('wind', '', 'wind-a', {owners: [{kind: 'Group', name: 'wind'}]});
const base = folderOf(solar, wind);

/** Waits until a check has a finding that matches, and returns it with the exit code. */
function finding(name: string, pattern: RegExp, paths: string[] = []) {
  return eventually(async () => {
    const {code, stdout} = await cluster.capsule(['doctor', ...paths, '-o', 'json']);
    const check = JSON.parse(stdout).checks.find((each: any) => each.name === name);
    const found = check.findings.find(({message}: any) => pattern.test(message));
    if (!found?.fix) throw new Error(JSON.stringify(check));
    return {code, ...found};
  });
}

const kubectl = (line: string) => cluster.kubectl(line.split(' '));

test.serial('says when the cluster has none of our objects', async t => {
  const {code, stderr} = await cluster.capsule(['doctor']);
  t.is(code, 2);
  t.regex(stderr, /none of our objects/);
});

test.serial("finds nothing on a cluster that was just applied, for the server's version", async t => {
  t.regex((await cluster.applyRepository(base)).stderr, /on Kubernetes 1\.33/);
  const {stdout} = await eventually(async () => {
    const result = await cluster.capsule(['doctor', base, '--strict']);
    if (result.code !== 0) throw new Error(result.stdout + result.stderr);
    return result;
  });
  t.regex(stdout, /^ok +canaries: .* 2 of 2 tenants$/m);
  t.regex(stdout, /^ +Group system:masters$/m);
  t.is((await cluster.capsule(['doctor'], {as: 'alice'})).code, 2);
});

test.serial('everyone can tell what runs the cluster, and owners how', async t => {
  const seenBy = async (as?: string) => installationOf(await connect({as}, cluster.envFor()));
  for (const user of [undefined, 'alice'])
    t.deepEqual(await seenBy(user), {runner: 'capsule-gitops', format: '2', webhook: false});
  t.deepEqual(await seenBy('stranger'), {runner: 'capsule-gitops', format: undefined, webhook: undefined});
});

test.serial('a missing binding shows as a missing policy, as drift and in the canary', async t => {
  await kubectl('delete validatingadmissionpolicybinding capsule-gitops-namespaces');
  t.like(await finding('canaries', /"alice" can rewrite the rules/), {code: 1, severity: 'error'});
  await finding('policies', /Binding capsule-gitops-namespaces is missing/);
  await finding('drift', /Binding capsule-gitops-namespaces is missing/, [base]);
  t.not(
    (await cluster.get(namespaceOf('solar-a'))).body.metadata.annotations['capsule-gitops/source'],
    'canary',
  );
  await cluster.applyRepository(base);
});

test.serial('an edited policy and an abandoned namespace are warnings', async t => {
  await cluster.applyRepository(folderOf(solar));
  await kubectl(
    'patch validatingadmissionpolicy capsule-gitops-pods --type=merge -p {"spec":{"failurePolicy":"Ignore"}}',
  );
  t.like(await finding('policies', /capsule-gitops-pods was edited/), {code: 0});
  t.like(await finding('namespaces', /"wind-a" is abandoned: its tenant "wind" is gone/), {code: 0});
  t.is((await cluster.capsule(['doctor', '--strict'])).code, 1);
});

test.serial('finds a ClusterRole that does not exist', async t => {
  await cluster.applyRepository(
    folderOf(
      tenantOf('solar', '', 'solar-a', {owners: [{kind: 'User', name: 'alice', clusterRoles: ['amdin']}]}),
    ),
  );
  t.like(await finding('roles', /"amdin" does not exist.*"solar"/), {code: 1});
});

test.serial("finds a tenant's account among the administrators", async t => {
  await kubectl(
    'create clusterrolebinding deployer --clusterrole=cluster-admin --serviceaccount=solar-a:deployer',
  );
  t.regex(
    (await finding('administrators', /solar-a:deployer .* owners of tenant "solar"/)).fix,
    /clusterrolebinding deployer/,
  );
});

test.serial('finds a namespace that has a tenant and no rules', async t => {
  succeeded(await cluster.create(namespaceOf('stray', {'capsule.clastix.io/tenant': 'solar'})));
  t.like(await finding('namespaces', /"stray" .* holds no rules/), {severity: 'error'});
});

test.serial('finds what Capsule left, and pruning the Tenant then spares the namespace', async t => {
  await cluster.applyRepository(base);
  const {uid} = succeeded(await cluster.get(wind)).metadata;
  const ownerReferences = [{apiVersion: wind.apiVersion, kind: 'Tenant', name: 'wind', uid}];
  succeeded(await cluster.patch(namespaceOf('wind-a'), {metadata: {ownerReferences}}));
  await kubectl(
    'create clusterrolebinding old --clusterrole=capsule-namespace-provisioner --group=projectcapsule.dev',
  );
  await finding('owner-references', /wind-a .* deleting Tenant "wind" deletes it/);
  await finding('capsule', /old lets its subjects create and patch any namespace/);

  await cluster.applyRepository(folderOf(solar));
  await eventually(async () => (await cluster.get(wind)).status === 404);
  t.like((await cluster.get(namespaceOf('wind-a'))).body.metadata, {
    name: 'wind-a',
    deletionTimestamp: undefined,
    ownerReferences: undefined,
  });
});
