import test from 'ava';
import {argocdBinary, gitRepository, useArgoCd} from '../support/argocd.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {settings, tenant} from '../support/repository.js';
import {keepTrying, switchScenario} from '../support/webhook-switch.js';
import {pod, refusal, useWebhook} from '../support/webhook.js';

for (const serverSide of [true, false]) {
  const title = `under Argo CD with ${serverSide ? 'server' : 'client'}-side apply, turning the webhook on and off stops no Pod`;
  (argocdBinary ? test.serial : test.serial.skip)(title, async t => {
    const cluster = await useControlPlane();
    const webhook = await useWebhook(cluster);
    const argo = await useArgoCd(cluster);
    t.teardown(async () => void (await Promise.all([webhook.killAll(), argo.stop(), cluster.stop()])));
    const repository = gitRepository();
    let exists = false;
    await switchScenario(t, cluster, webhook, async (settings, tenant) => {
      repository.commit({'capsule.json': settings, 'solar.json': tenant});
      if (!exists)
        await argo.createApplication(repository, ({spec: {syncPolicy}}) => {
          syncPolicy.syncOptions = ['ApplyOutOfSyncOnly=true', `ServerSideApply=${serverSide}`];
        });
      exists = true;
      await argo.synced(repository);
    });
  });
}

(argocdBinary ? test.serial : test.serial.skip)(
  'before Kubernetes 1.36, it stops no Pod if apply goes first while the sync is paused',
  async t => {
    const cluster = await useControlPlane({emulatedVersion: '1.35'});
    const webhook = await useWebhook(cluster);
    const argo = await useArgoCd(cluster);
    t.teardown(async () => void (await Promise.all([argo.stop(), cluster.stop()])));
    const solar = tenant('solar', ['solar-dev'], {
      nodeSelector: {pool: 'a'},
      resourceQuotas: {items: [{hard: {'requests.cpu': '2'}}]},
    });
    const large = pod('solar-dev', 'large', {resources: {requests: {cpu: '3'}}}, {nodeSelector: {pool: 'a'}});
    const isLimited = async () =>
      /exceeded quota/.test(refusal(await cluster.create(large, {as: 'alice', dryRun: true})));
    const repository = gitRepository();
    repository.commit({'capsule.json': settings({}), 'solar.json': solar});
    await argo.createApplication(repository);
    const {automated} = (await argo.synced(repository)).spec.syncPolicy;
    await eventually(isLimited);

    const tries = keepTrying(cluster, 'solar-dev');
    const setAutomated = async (value: unknown) =>
      succeeded(await cluster.patch(argo.address('tenants'), {spec: {syncPolicy: {automated: value}}}));
    await setAutomated(null);
    repository.commit({'capsule.json': webhook.settings()});
    await webhook.apply([solar]);
    await setAutomated(automated);
    await argo.synced(repository);
    t.deepEqual(await tries.stop(), []);
    t.true(await isLimited());
  },
);
