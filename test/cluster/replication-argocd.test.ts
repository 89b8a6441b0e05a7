import test from 'ava';
import {argocdBinary, gitRepository, useArgoCd} from '../support/argocd.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {
  configMap,
  denyAll,
  globalResource,
  inNamespace,
  raw,
  secret,
  widget,
} from '../support/replication.js';
import {tenant, user} from '../support/repository.js';
import {queries} from '../support/webhook.js';

(argocdBinary ? test : test.skip)(
  'Argo CD syncs copies, prunes them, and revokes beside one whose kind is missing',
  async t => {
    const cluster = await useControlPlane();
    const argo = await useArgoCd(cluster);
    t.teardown(async () => void (await Promise.all([argo.stop(), cluster.stop()])));
    const {can} = queries(cluster);
    const statusOf = async (object: any) => (await cluster.get(inNamespace('solar-dev', object))).status;
    const solar = (...owners: string[]) => tenant('solar', ['solar-dev'], {owners: owners.map(user)});
    const pruned = [denyAll, configMap('settings'), secret('pull', {password: 'x'})];

    const repository = gitRepository();
    repository.commit({
      'solar.json': solar('alice', 'bob'),
      'copies.json': globalResource('basics', [
        raw(...pruned),
        {...raw(configMap('kept')), policy: {deletion: 'Orphan'}},
      ]),
    });
    await argo.createApplication(repository);
    await argo.synced(repository);
    for (const copy of pruned) t.is(await statusOf(copy), 200);
    await eventually(() => can('bob', 'create', 'pods', 'solar-dev'));

    repository.commit({'copies.json': globalResource('basics', [])});
    await argo.synced(repository);
    for (const copy of pruned) t.is(await statusOf(copy), 404);
    await eventually(async () =>
      succeeded(await cluster.delete(inNamespace('solar-dev', configMap('kept')), {as: 'alice'})),
    );

    repository.commit({
      'solar.json': solar('alice'),
      'copies.json': globalResource('basics', [raw(widget('shop'))]),
    });
    await argo.refresh();
    await eventually(async () => !(await can('bob', 'create', 'pods', 'solar-dev')));
    t.true(await can('alice', 'create', 'pods', 'solar-dev'));
  },
);
