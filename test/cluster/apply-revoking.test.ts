import test from 'ava';
import {hooksName} from '../../lib/compiler/format/names.js';
import {prepareApply} from '../../lib/features/apply/apply.js';
import {connect} from '../../lib/kube/client/connect.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {refusingPolicy} from '../support/foreign-policy.js';
import {account, configuration, namespace as namespaceOf, rendered, settings} from '../support/repository.js';
import {folderOf, tenantOf} from '../support/tenants.js';

const cluster = await useControlPlane();

const rbac = '/apis/rbac.authorization.k8s.io/v1';
const registries = {containerRegistries: {allowed: ['quay.io']}};
const quota = (hard: object) => ({resourceQuotas: {scope: 'Tenant', items: [{hard}]}});
const solar = (spec = {}) =>
  tenantOf('solar', 'alice', 'solar-a,solar-b', {...registries, ...quota({pods: '10'}), ...spec});
const base = folderOf(solar());

const items = async (path: string) => succeeded(await cluster.request('GET', path)).items as any[];
const metadataOf = async (name: string) => succeeded(await cluster.get(namespaceOf(name))).metadata;
const mayList = async (user: string, namespace: string) =>
  (await cluster.request('GET', `/api/v1/namespaces/${namespace}/pods`, {as: user})).status === 200;

const promotion = configuration({allowServiceAccountPromotion: true});
const promoting = (role: string) => solar({rules: [{permissions: {promotions: [{clusterRoles: [role]}]}}]});

test.serial('the right to bind a role ends before the Namespace stops restraining it', async t => {
  await cluster.applyRepository(folderOf(promotion, promoting('cluster-admin')));
  const binds = async () =>
    (await items(`${rbac}/namespaces/solar-a/rolebindings`)).filter(({metadata}) =>
      metadata.name.endsWith(':bind:cluster-admin'),
    );
  t.is((await binds()).length, 1);

  const progress = (_done: number, _total: number, activity: string) => {
    if (activity === 'applying Namespace') throw new Error('stopped');
  };
  const prepared = await prepareApply(
    await connect({}, cluster.envFor()),
    await rendered(promotion, solar()),
  );
  await t.throwsAsync(prepared.run({progress, warning() {}}), {message: 'stopped'});
  t.deepEqual(await binds(), []);
});

test.serial('a quota gets other scopes', async t => {
  await cluster.applyRepository(
    folderOf(solar({resourceQuotas: {items: [{hard: {pods: '4'}, scopes: ['BestEffort']}]}})),
  );
  t.like((await items('/api/v1/namespaces/solar-a/resourcequotas'))[0], {
    spec: {scopes: ['BestEffort']},
    status: {hard: {pods: '2'}},
  });
});

test.serial('a quota that is refused withholds access in its namespace alone', async t => {
  await cluster.applyRepository(
    folderOf(
      solar(),
      tenantOf('tide', 'grace', 'tide-a', quota({pods: '1'})),
      tenantOf('rain', 'ivan', 'rain-a'),
    ),
  );
  const [policy, binding] = refusingPolicy(
    'CREATE',
    'resourcequotas',
    "object.metadata.name.contains('rain')",
  );
  await cluster.applyObjects([policy, binding]);
  const probe = {apiVersion: 'v1', kind: 'ResourceQuota', metadata: {name: 'rain', namespace: 'default'}};
  await eventually(async () => (await cluster.create(probe, {dryRun: true})).status !== 201);

  const folder = folderOf(
    solar(),
    ...['rain', 'snow'].map(name => tenantOf(name, 'heidi', `${name}-a`, quota({pods: '1'}))),
  );
  const {code, stdout, stderr} = await cluster.capsule(['apply', folder, '--yes', '-o', 'json']);
  t.is(code, 1);
  t.regex(stderr, /error: ResourceQuota rain-a\/capsule-rain-0: .*not today/);
  t.is(JSON.parse(stdout).counts.failed, 1);
  t.is(JSON.parse(stdout).counts.withheld, 3);
  // The new owner is not let in, and the old one is out all the same.
  t.deepEqual(
    (await items(`${rbac}/namespaces/rain-a/rolebindings`)).flatMap(({subjects = []}) => subjects),
    [],
  );
  await eventually(() => mayList('heidi', 'snow-a'));
  // Another tenant's removal does not wait.
  t.deepEqual(await items(`${rbac}/namespaces/tide-a/rolebindings`), []);
  t.deepEqual(await items('/api/v1/namespaces/tide-a/resourcequotas'), []);
  t.is((await cluster.get(tenantOf('tide', '', ''))).status, 404);

  succeeded(await cluster.delete(binding));
  await eventually(() => cluster.applyRepository(folder));
  await eventually(() => mayList('heidi', 'rain-a'));
});

test.serial(
  'turns the webhook on and off without a gap in the quotas, and leaves what it writes',
  async t => {
    const hooked = folderOf(solar(), settings({webhook: {enabled: true}}));
    const quotaUids = async () =>
      (await items('/api/v1/namespaces/solar-a/resourcequotas')).map(({metadata}) => metadata.uid);
    const before = await quotaUids();
    await cluster.applyRepository(hooked);
    t.deepEqual(await quotaUids(), before);
    t.regex((await cluster.capsule(['doctor'])).stdout, /no replica is ready: .* is a placeholder/);

    const hooks = {
      apiVersion: 'admissionregistration.k8s.io/v1',
      kind: 'MutatingWebhookConfiguration',
      metadata: {name: hooksName},
    };
    const caBundle = [{op: 'add', path: '/webhooks/0/clientConfig/caBundle', value: 'Y2E='}];
    succeeded(await cluster.patch(hooks, caBundle, {contentType: 'application/json-patch+json'}));
    succeeded(await cluster.patch(solar(), {status: {state: 'Active', size: 3}}));
    succeeded(
      await cluster.patch(namespaceOf('solar-a'), {
        metadata: {annotations: {'capsule-gitops/live-namespaces': 'solar-own'}},
      }),
    );
    succeeded(await cluster.create(namespaceOf('solar-own', {'capsule-gitops/managed-by': 'webhook'})));
    t.like(await cluster.capsule(['apply', hooked]), {code: 0, stdout: ''});
    t.is((await cluster.get(hooks)).body.webhooks[0].clientConfig.caBundle, 'Y2E=');
    t.is((await cluster.get(solar())).body.status.size, 3);

    t.regex(
      (await cluster.applyRepository(base)).stderr,
      /"solar-own" was made through the webhook, which is off/,
    );
    t.deepEqual(await quotaUids(), before);
    t.false('capsule-gitops/live-namespaces' in (await metadataOf('solar-a')).annotations);
    const kinds =
      'deployments,services,configmaps,serviceaccounts,pdb,roles,rolebindings,mutatingwebhookconfigurations,validatingwebhookconfigurations';
    t.like(
      await cluster.kubectl([
        'get',
        kinds,
        '-n',
        'capsule-gitops-system',
        '-l',
        'capsule-gitops/managed-by',
        '-o',
        'name',
      ]),
      {code: 0, stdout: ''},
    );
    t.is(
      (await cluster.request('GET', `${rbac}/clusterrolebindings/capsule-gitops:self-service`)).status,
      404,
    );
  },
);

test.serial('what stays behind gives the webhook no reason to grant access', async t => {
  const common = [settings({webhook: {enabled: true}}), promotion, promoting('view')];
  const bot = account('solar-a', 'bot', {'projectcapsule.dev/promote': 'true', team: 'a'});
  const kept = tenantOf('kept', 'frank', 'kept-a', {preventDeletion: true});
  await cluster.applyRepository(folderOf(...common, bot, kept));

  const {stderr} = await cluster.applyRepository(folderOf(...common));
  t.regex(stderr, /from ServiceAccount solar-a\/bot: label projectcapsule\.dev\/promote/);
  t.deepEqual((await cluster.get(bot)).body.metadata.labels, {team: 'a'});
  t.false('capsule-gitops/declared' in (await cluster.get(kept)).body.metadata.annotations);
  t.like(await cluster.capsule(['apply', folderOf(...common)]), {code: 0, stdout: ''});
});
