// Mistakes that are easy to make after reading Capsule's manual, each of which must get its own reason.
import test from 'ava';
import {
  configMap,
  generated,
  globalResource,
  raw,
  tenantResource,
} from '../../../../test/support/replication.js';
import {compiled, rendered, tenant} from '../../../../test/support/repository.js';

const solar = tenant('solar', ['solar-a']);
const configMaps = {apiVersion: 'v1', kind: 'ConfigMap'};

async function problems(replication: object) {
  const {diagnostics} = await compiled(solar, replication);
  return diagnostics.map(({severity, code, fix}) => `${severity} ${code}: ${fix}`);
}

test('an unknown placeholder in a reference is the one error, since nothing has such a name', async t => {
  const reference = {...configMaps, namespace: '{{.namespace}}'};
  for (const block of [
    {namespacedItems: [reference]},
    {...generated('a: b'), context: {resources: [reference]}},
  ])
    for (const replication of [globalResource('a', [block]), tenantResource('solar-a', 'a', [block])])
      t.deepEqual(await problems(replication), ['error unknown-placeholder: write {{namespace}}']);
});

test('a copy of a kind that we lack is not sent to the repository, which would refuse it too', async t => {
  const pool = {apiVersion: solar.apiVersion, kind: 'ResourcePool', metadata: {name: 'pool'}};
  t.regex(
    (await problems(globalResource('a', [raw(pool)]))).join(),
    /^error not-supported: use rules\[]\.quota/,
  );
});

test('a TenantResource with a scope is told which kind has one', async t => {
  const [problem] = await problems(tenantResource('solar-a', 'a', [], {scope: 'Tenant'}));
  t.regex(problem!, /only a GlobalTenantResource has it/);
});

test("a copy loses the labels of its reference's selector beside a name too", async t => {
  const reference = {...configMaps, namespace: 'default', name: 'a', selector: {matchLabels: {share: 'no'}}};
  const {one} = await rendered(
    solar,
    configMap('a', {}, {namespace: 'default', labels: {share: 'yes', kept: 'yes'}}),
    globalResource('a', [{namespacedItems: [reference]}]),
  );
  t.like(one('ConfigMap', 'a', 'solar-a').metadata.labels, {share: undefined, kept: 'yes'});
});
