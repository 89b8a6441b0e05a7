import test from 'ava';
import {argocdBinary, gitRepository, useArgoCd} from '../support/argocd.js';
import {useControlPlane} from '../support/control-plane.js';
import {switchScenario} from '../support/webhook-switch.js';
import {useWebhook} from '../support/webhook.js';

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
