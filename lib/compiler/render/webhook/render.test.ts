import {readFileSync} from 'node:fs';
import test from 'ava';
import {parse} from 'yaml';
import {configuration, rendered, settings, tenant} from '../../../../test/support/repository.js';
import {resourcesCountedBy} from '../../format/budgets.js';

const on = (webhook: object = {}, more: object = {}) =>
  settings({webhook: {enabled: true, ...webhook}, ...more});

async function hooksOf(...documents: object[]): Promise<Record<string, any>> {
  const {all} = await rendered(...documents);
  const hooks = [...all('MutatingWebhookConfiguration'), ...all('ValidatingWebhookConfiguration')].flatMap(
    ({webhooks}) => webhooks,
  );
  return Object.fromEntries(hooks.map(hook => [hook.name.split('.')[0], hook]));
}

const always = ['namespaces', 'volume-names', 'volume-selectors'];
const audit = {rules: [{enforce: {action: 'audit', services: {types: ['NodePort']}}}]};
const needs: [string, object, string[], string?][] = [
  ['a plain tenant', {}, []],
  ['a namespace quota', {namespaceOptions: {quota: 2}}, ['namespace-quota']],
  ['a quota for each namespace', {resourceQuotas: {scope: 'Namespace', items: [{hard: {pods: '1'}}]}}, []],
  ['a budget', {resourceQuotas: {items: [{hard: {pods: '1'}}]}}, ['budgets']],
  ['a collision scope', {ingressOptions: {hostnameCollisionScope: 'Cluster'}}, ['hostnames']],
  ['an audit rule', audit, ['audit-services']],
  ['a default on 1.36', {nodeSelector: {pool: 'a'}}, []],
  ['a default on 1.35', {nodeSelector: {pool: 'a'}}, ['pod-defaults'], '1.35'],
];
for (const [name, spec, hooks, kubeVersion] of needs) {
  test(`${name} adds ${hooks.join() || 'no hook'}`, async t => {
    const found = await hooksOf(on({}, {kubeVersion}), tenant('solar', ['solar-dev'], spec));
    t.deepEqual(Object.keys(found).sort(), [...always, ...hooks].sort());
  });
}

test('no hook reaches beyond tenants, and only those that admit no more when skipped fail open', async t => {
  const spec = Object.assign({}, ...needs.map(([, each]) => each));
  const hooks = Object.entries(
    await hooksOf(on({}, {kubeVersion: '1.33'}), tenant('solar', ['solar-dev'], spec)),
  );
  for (const [name, {rules, namespaceSelector, matchConditions}] of hooks) {
    if (name.startsWith('namespace')) t.is(matchConditions[0].name, 'not-an-administrator');
    else
      t.true(
        namespaceSelector.matchExpressions.length > 0 &&
          rules.every(({scope}: any) => scope === 'Namespaced'),
        name,
      );
  }
  t.deepEqual(
    hooks.filter(([, {failurePolicy}]) => failurePolicy === 'Ignore').map(([name]) => name),
    ['budgets', 'audit-services'],
  );
});

test('its rights hold no wildcard, and it binds only the roles that Tenants name', async t => {
  const promotions = {rules: [{permissions: {promotions: [{clusterRoles: ['edit']}]}}]};
  const {one} = await rendered(
    on(),
    configuration({allowServiceAccountPromotion: true}),
    tenant('solar', [], promotions),
  );
  const {rules} = one('ClusterRole', 'capsule-gitops:webhook');
  t.notRegex(JSON.stringify(rules), /"\*"|escalate|impersonate|secrets|"pods"|"ingresses"/);
  t.deepEqual(rules.find(({verbs}: any) => verbs.includes('bind')).resourceNames, [
    'admin',
    'capsule-gitops:namespace-owner',
    'capsule-gitops:self-service',
    'capsule-namespace-deleter',
    'capsule-namespace-provisioner',
    'edit',
  ]);
});

test('it runs as two locked-down replicas, or elsewhere with a URL', async t => {
  const inside = await rendered(on({image: 'registry.example/hook:1'}), tenant('solar', []));
  const {replicas, template} = inside.one('Deployment', 'capsule-webhook').spec;
  t.is(replicas, 2);
  t.true(template.spec.securityContext.runAsNonRoot);
  t.like(template.spec.containers[0], {
    image: 'registry.example/hook:1',
    securityContext: {readOnlyRootFilesystem: true},
  });
  t.is(inside.all('PodDisruptionBudget').length, 1);
  t.notRegex(JSON.stringify(inside.all('MutatingWebhookConfiguration')), /caBundle/);

  const elsewhere = [on({url: 'https://hook.example/base/'}), tenant('solar', [])];
  t.deepEqual((await rendered(...elsewhere)).all('Deployment'), []);
  t.deepEqual((await hooksOf(...elsewhere))['namespaces'].clientConfig, {
    url: 'https://hook.example/base/namespaces',
  });
});

test('with cert-manager the hooks name its Certificate, and the webhook cannot write them', async t => {
  const {one} = await rendered(on({certificate: 'cert-manager'}), tenant('solar', []));
  t.like(one('Certificate', 'capsule-webhook').spec, {
    secretName: 'capsule-webhook-tls',
    dnsNames: ['capsule-webhook.capsule-gitops-system.svc'],
  });
  t.is(
    one('MutatingWebhookConfiguration', 'capsule-gitops').metadata.annotations[
      'cert-manager.io/inject-ca-from'
    ],
    'capsule-gitops-system/capsule-webhook',
  );
  const {rules} = one('ClusterRole', 'capsule-gitops:webhook');
  t.false(
    rules
      .find(({resources}: any) => resources.includes('mutatingwebhookconfigurations'))
      .verbs.includes('patch'),
  );
});

test('each entry of a quota is traced to the objects that use it', t => {
  const expected = {
    'requests.nvidia.com/gpu': 'pods',
    'limits.memory': 'pods',
    'requests.storage': 'persistentvolumeclaims',
    'gold.storageclass.storage.k8s.io/persistentvolumeclaims': 'persistentvolumeclaims',
    'services.loadbalancers': 'services',
    secrets: 'secrets',
    'count/jobs.batch': 'jobs.batch',
    'gpu.deviceclass.resource.k8s.io/devices': 'resourceclaims.resource.k8s.io',
  };
  for (const [entry, resource] of Object.entries(expected))
    t.deepEqual(resourcesCountedBy(entry), [resource], entry);
});

test('with no image in Settings, it runs the image of the sidecar', async t => {
  const {all} = await rendered(on(), tenant('solar', ['solar-dev']));
  const [sidecar] = parse(readFileSync('plugin/helm-values.yaml', 'utf8')).repoServer.extraContainers;
  t.is(all('Deployment')[0].spec.template.spec.containers[0].image, sidecar.image);
});
