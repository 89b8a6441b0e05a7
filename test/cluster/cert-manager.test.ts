// The real cert-manager, with no administrator's rights, issues the webhook's certificate and injects its CA.
// CERT_MANAGER_BINARIES names a folder with its `controller` and `cainjector`.
import {join} from 'node:path';
import anyTest from 'ava';
import {freePort, startDaemon} from '../control-plane/daemon.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {clusterRights} from '../support/platform.js';
import {namespace, tenant} from '../support/repository.js';
import {useWebhook} from '../support/webhook.js';

const binaries = process.env['CERT_MANAGER_BINARIES'];
const test = binaries ? anyTest.serial : anyTest.serial.skip;

const resources = {
  Certificate: 'certificates',
  CertificateRequest: 'certificaterequests',
  Issuer: 'issuers',
  ClusterIssuer: 'clusterissuers',
};
const definitions = Object.entries(resources).map(([kind, plural]) => ({
  apiVersion: 'apiextensions.k8s.io/v1',
  kind: 'CustomResourceDefinition',
  metadata: {name: `${plural}.cert-manager.io`},
  spec: {
    group: 'cert-manager.io',
    names: {kind, plural},
    scope: kind === 'ClusterIssuer' ? 'Cluster' : 'Namespaced',
    versions: [
      {
        name: 'v1',
        served: true,
        storage: true,
        subresources: {status: {}},
        schema: {openAPIV3Schema: {type: 'object', 'x-kubernetes-preserve-unknown-fields': true}},
      },
    ],
  },
}));

const users = {
  controller: 'system:serviceaccount:cert-manager:cert-manager',
  cainjector: 'system:serviceaccount:cert-manager:cert-manager-cainjector',
};
const hooks = ['mutating', 'validating'].map(type => `${type}webhookconfigurations`);
const rights = [
  ...clusterRights(users.controller, '* *.cert-manager.io', '* secrets', 'create,patch events'),
  ...clusterRights(
    users.cainjector,
    'get,list,watch certificates.cert-manager.io',
    'get,list,watch secrets',
    'get,list,watch customresourcedefinitions.apiextensions.k8s.io',
    ...hooks.map(resource => `get,list,watch,update,patch ${resource}.admissionregistration.k8s.io`),
  ),
];

test('cert-manager issues the certificate and injects the CA, and the webhook then answers', async t => {
  const cluster = await useControlPlane({users: Object.values(users)});
  await cluster.applyObjects([...definitions, ...rights]);
  const flags = {
    controller: [
      '--controllers=issuers,certificaterequests-approver,certificaterequests-issuer-ca,certificaterequests-issuer-selfsigned,' +
        'certificates-trigger,certificates-issuing,certificates-key-manager,certificates-request-manager,certificates-readiness',
      `--internal-healthz-listen-address=127.0.0.1:${await freePort()}`,
    ],
    cainjector: [
      '--enable-apiservices-injectable=false',
      '--enable-customresourcedefinitions-injectable=false',
    ],
  };
  const webhook = await useWebhook(cluster);
  await webhook.apply([
    webhook.settings({webhook: {certificate: 'cert-manager'}}),
    tenant('solar', ['solar-dev']),
  ]);

  const daemons = [];
  for (const name of ['controller', 'cainjector'] as const) {
    const common = [
      `--kubeconfig=${cluster.kubeconfigFor(users[name])}`,
      '--leader-elect=false',
      `--metrics-listen-address=127.0.0.1:${await freePort()}`,
    ];
    const daemon = startDaemon(
      join(binaries!, name),
      [...common, ...flags[name]],
      join(cluster.folder, `${name}.log`),
      // The CA injector ignores its flag.
      {KUBECONFIG: cluster.kubeconfigFor(users[name])},
    );
    t.teardown(() => daemon.kill());
    daemons.push(daemon);
  }
  const list = async (resource: string) =>
    succeeded(
      await cluster.request('GET', `/apis/cert-manager.io/v1/namespaces/capsule-gitops-system/${resource}`),
    ).items;
  const isReady = ({status}: any) =>
    status?.conditions?.some(({type, status}: any) => type === 'Ready' && status === 'True');
  await daemons[0].until(async () => (await list('certificates')).every(isReady));
  t.true((await list('issuers')).every(isReady));

  await webhook.start();
  const made = await eventually(async () =>
    succeeded(await cluster.create(namespace('solar-new') as any, {as: 'alice'})),
  );
  t.is(made.metadata.labels['capsule-gitops/tenant'], 'solar');
  for (const daemon of daemons) t.notRegex(daemon.log(), /capsule-gitops-rendered/);

  // The requests bear our label, which cert-manager copied, and are still not ours.
  const requests = await list('certificaterequests');
  t.deepEqual(
    requests.map(({metadata}: any) => metadata.labels['capsule-gitops/managed-by']),
    ['git', 'git'],
  );
  t.is((await cluster.delete(requests[0], {as: users.controller, dryRun: true})).status, 200);
  const [certificate] = await list('certificates');
  t.is((await cluster.patch(certificate, {spec: {secretName: 'other'}}, {as: users.controller})).status, 403);
  const again = await webhook.apply([
    webhook.settings({webhook: {certificate: 'cert-manager'}}),
    tenant('solar', ['solar-dev']),
  ]);
  t.regex(again.stderr, /Up to date/);
});
