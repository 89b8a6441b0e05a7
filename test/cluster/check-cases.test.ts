// `check` against the real API server, on testdata/cases. What the command line cannot express
// (a deletion, a subresource, a question of access) goes to lib/kube/admission, which `check` runs on.
import test from 'ava';
import {admit} from '../../lib/kube/admission/admit.js';
import {authorize} from '../../lib/kube/admission/rbac/authorize.js';
import {userNamed} from '../../lib/kube/admission/review.js';
import {clusterState} from '../../lib/kube/admission/state.js';
import type {ClusterState} from '../../lib/kube/admission/types.js';
import {isRecord} from '../../lib/util/json.js';
import {
  type Case,
  createGiven,
  loadSuite,
  merged,
  parseApiPath,
  sendCase,
  suiteNames,
  valueAt,
} from '../support/cases.js';
import {capsule, folderWith} from '../support/cli.js';
import {succeeded, type TestCluster, useControlPlane} from '../support/control-plane.js';
import {checkAll, difference, listOf} from '../support/differential.js';

async function compare(cluster: TestCluster, state: ClusterState, args: string[], each: Case) {
  const {caller} = each;
  const user = userNamed(caller.user, caller.groups);
  const options = {as: caller, dryRun: true};

  if (each.can || each.get) {
    const access = each.can ?? parseApiPath(each.get!);
    const verb = each.can?.verb ?? (access.name ? 'get' : 'list');
    const [resource, subresource] = access.resource.split('/');
    const ours = authorize(state, user, {subresource, ...access, resource, verb}) ? 'admit' : 'deny';
    const {verdict, detail} = await sendCase(cluster, each);
    return ours === (/404/.test(verdict) ? 'admit' : verdict)
      ? undefined
      : `${ours}, but the server: ${verdict} ${detail}`;
  }
  if (each.create) {
    const [[ours], reply] = [
      await checkAll([each.create], args, caller),
      await cluster.create(each.create, options),
    ];
    const {object} = admit(state, {operation: 'CREATE', object: each.create, user});
    const wrong = Object.keys(each.result ?? {}).find(
      pointer =>
        JSON.stringify(valueAt(object, pointer), sorted) !==
        JSON.stringify(valueAt(reply.body, pointer), sorted),
    );
    return difference(ours, reply) ?? (wrong && `${wrong} differs from the server's`);
  }

  const path = each.patch ?? each.put ?? each.delete!;
  const {subresource, namespace, name, ...resource} = parseApiPath(path);
  const stored = subresource && subresource !== 'scale' ? path.slice(0, path.lastIndexOf('/')) : path;
  const oldObject = succeeded(await cluster.request('GET', stored));
  const target = {user, oldObject, subresource, ...(subresource === 'scale' && {resource, namespace, name})};
  if (each.delete) {
    return difference(
      admit(state, {...target, operation: 'DELETE'}),
      await cluster.request('DELETE', path, options),
    );
  }
  const object = merged(oldObject, each.merge);
  const reply = await cluster.request(each.put ? 'PUT' : 'PATCH', path, {
    ...options,
    body: each.put ? object : each.merge,
  });
  if (subresource) {
    return difference(
      admit(state, {...target, operation: 'UPDATE', verb: each.put ? 'update' : 'patch', object}),
      reply,
    );
  }
  const [ours] = await checkAll([object], [...args, '--old', folderWith({'old.json': oldObject})], caller);
  return difference(ours, reply);
}

const sorted = (_key: string, value: unknown) =>
  isRecord(value) ? Object.fromEntries(Object.entries(value).sort()) : value;

for (const suite of suiteNames.map(loadSuite)) {
  test.serial(`the ${suite.cases.length} cases of ${suite.name} get the server's verdict`, async t => {
    const cluster = await useControlPlane();
    t.teardown(() => cluster.stop());
    await cluster.applyRepository(suite.tenants);
    const rendered = JSON.parse((await capsule(['render', suite.tenants, '-o', 'json'])).stdout).items;
    await createGiven(cluster, suite);
    const state = clusterState([...rendered, ...suite.given]);
    const given =
      suite.given.length > 0 ? ['--policies', folderWith({'given.json': listOf(suite.given)})] : [];

    const differences = [];
    for (const each of suite.cases) {
      const found = await compare(cluster, state, ['--tenants', suite.tenants, ...given], each);
      if (found) differences.push(`${each.name}: ${found}`);
    }
    t.deepEqual(differences, []);
  });
}
