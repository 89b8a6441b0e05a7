import {join} from 'node:path';
import test from 'ava';
import * as api from '../lib/index.js';
import {capsule, folderWith, projectRoot} from './support/cli.js';

const {check, load, render} = api;
const examples = join(projectRoot, 'examples');
const repository = await load(examples);
const inProd = {namespace: 'solar-prod'};
const pod = (image: string) => ({
  apiVersion: 'v1',
  kind: 'Pod',
  metadata: {name: 'web'},
  spec: {containers: [{name: 'web', image}]},
});

test('the exports are those that are promised', t => {
  t.deepEqual(Object.keys(api).sort(), ['check', 'load', 'render']);
});

test('load lists the tenants', t => {
  t.like(repository, {
    ok: true,
    tenants: [
      {name: 'solar', owners: [{kind: 'User', name: 'alice'}], namespaces: ['solar-prod', 'solar-test']},
    ],
  });
});

for (const [options, flags] of [
  [{}, []],
  [{shared: true}, ['--shared']],
  [{tenants: ['wind']}, ['--tenant', 'wind']],
] as const) {
  test(`render gives what the command prints with [${flags}]`, async t => {
    const {stdout} = await capsule(['render', examples, '-o', 'json', ...flags]);
    t.deepEqual(render(repository, options), JSON.parse(stdout).items);
  });
}

test('a change to one result does not reach the next', t => {
  const before = JSON.stringify(render(repository));
  for (const {metadata} of render(repository)) Object.assign(metadata.labels ?? {}, {changed: 'yes'});
  t.is(JSON.stringify(render(repository)), before);
});

test('a repository with an error loads, but neither renders nor checks', async t => {
  const tenant = {
    apiVersion: 'capsule.clastix.io/v1beta2',
    kind: 'Tenant',
    metadata: {name: 'a'},
    spec: {onwers: []},
  };
  const broken = await load(folderWith({'a.json': tenant}));
  t.false(broken.ok);
  t.deepEqual(broken.tenants, []);
  t.true(broken.diagnostics.some(({message}) => message.includes('onwers')));
  t.throws(() => render(broken), {message: /a\.json:\d+:\d+: error: .*onwers/});
  await t.throwsAsync(check(broken, pod('nginx')), {message: /onwers/});
});

test('render refuses an unknown tenant, and what load did not return', t => {
  t.throws(() => render(repository, {tenants: ['solr']}), {message: /no Tenant named "solr"/});
  t.throws(() => render({...repository}), {instanceOf: TypeError});
});

test('check judges objects and files alike', async t => {
  const report = await check(
    repository,
    [pod('harbor/web:1'), folderWith({'pod.json': pod('nginx')})],
    inProd,
  );
  t.like(report, {
    outcome: 'refused',
    results: [
      {outcome: 'allowed'},
      {
        outcome: 'refused',
        reasons: [{path: 'spec.containers[0].image', value: 'nginx', rule: {tenant: 'solar'}}],
      },
    ],
  });
});

test('check asks RBAC about the user that is named', async t => {
  const outcomeFor = async (user: string) =>
    (await check(repository, pod('harbor/web:1'), {...inProd, as: {user}})).outcome;
  t.is(await outcomeFor('alice'), 'allowed');
  t.is(await outcomeFor('mallory'), 'refused');
});

test('check throws for input that it cannot judge', async t => {
  await t.throwsAsync(check(repository, [], inProd), {message: /no Kubernetes object/});
  await t.throwsAsync(check(repository, 'no-such-file.yaml', inProd), {message: /no-such-file\.yaml/});
  await t.throwsAsync(check(repository, [pod('harbor/web:1'), {image: 'nginx'}], inProd), {
    message: /manifests\[1\]/,
  });
});
