import test from 'ava';
import {argocdBinary, gitRepository, useArgoCd} from '../support/argocd.js';
import {folderWith} from '../support/cli.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {tenant} from '../support/repository.js';
import {pod, queries, useWebhook} from '../support/webhook.js';

for (const serverSide of [true, false]) {
  const title = `under self-heal with ${serverSide ? 'server' : 'client'}-side apply, what the webhook does stays and is no drift`;
  (argocdBinary ? test.serial : test.serial.skip)(title, async t => {
    const cluster = await useControlPlane();
    const webhook = await useWebhook(cluster);
    const argo = await useArgoCd(cluster);
    t.teardown(async () => void (await Promise.all([webhook.killAll(), argo.stop(), cluster.stop()])));
    const {can, namespaceNamed, read, selfServe, tenantNamed} = queries(cluster);
    const solar = (namespaces: string[], more: object = {}) =>
      tenant('solar', namespaces, {resourceQuotas: {items: [{hard: {'requests.cpu': '4'}}]}, ...more});
    const declared = ['solar-dev', 'solar-prod'];
    const fenced = {containerRegistries: {allowed: ['registry.example']}};
    const repository = gitRepository(
      folderWith({'capsule.json': webhook.settings(), 'solar.json': solar(declared, fenced)}),
    );
    await argo.createApplication(repository, ({spec: {source, syncPolicy}}) => {
      source.path = '.';
      const others = (syncPolicy.syncOptions ?? []).filter(
        (option: string) => !option.startsWith('ServerSideApply'),
      );
      syncPolicy.syncOptions = [...others, `ServerSideApply=${serverSide}`];
      t.like(syncPolicy.automated, {selfHeal: true, prune: true});
    });
    await argo.synced(repository);
    const replica = await webhook.start();

    await selfServe('solar-lab');
    const whole = pod('solar-dev', 'whole', {resources: {requests: {cpu: '4'}}});
    await eventually(async () => succeeded(await cluster.create(whole, {as: 'alice'})));
    const share = async () =>
      (await read('/api/v1/namespaces/solar-dev/resourcequotas/capsule-solar-0')).spec.hard['requests.cpu'];
    const before = (await argo.application()).status.operationState.startedAt;
    const {status} = await argo.refresh('tenants', 'hard');
    t.is(status.sync.status, 'Synced');
    t.is(status.operationState.startedAt, before);
    t.false(
      status.resources.some(
        // Argo CD lists the quotas that it skips, with no status.
        ({kind, name, namespace, status}: any) =>
          (kind === 'ResourceQuota' && status) || [name, namespace].includes('solar-lab'),
      ),
    );

    // A sync of everything leaves the shares, the status and the caBundle as they are.
    repository.commit({'solar.json': solar(declared, {...fenced, imagePullPolicies: ['IfNotPresent']})});
    await argo.synced(repository);
    t.is(await share(), '4');
    t.is((await tenantNamed('solar')).status.size, 3);
    t.regex(
      (await replica.probe('/metrics')).text,
      /writes_total\{verb="patch",resource="MutatingWebhookConfiguration"\} 1\n/,
    );

    repository.commit({'solar.json': solar([...declared, 'solar-lab'], fenced)});
    await argo.synced(repository);
    await eventually(
      async () => !(await namespaceNamed('solar-lab')).metadata.annotations['capsule-gitops/live-assigned'],
    );
    t.true(await can('alice', 'create', 'pods', 'solar-lab'));

    repository.commit({'solar.json': solar([...declared, 'solar-lab'])});
    await argo.synced(repository);
    const rulesOf = async (name: string) =>
      Object.keys((await namespaceNamed(name)).metadata.annotations).sort();
    t.deepEqual(await rulesOf('solar-lab'), await rulesOf('solar-prod'));
    t.is(await share(), '4');
    t.deepEqual(replica.errors(), []);
  });
}
