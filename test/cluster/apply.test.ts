import {Readable} from 'node:stream';
import test from 'ava';
import {compile} from '../../lib/compiler/compile.js';
import {prepareApply} from '../../lib/features/apply/apply.js';
import {connect} from '../../lib/kube/client/connect.js';
import {capsule} from '../support/cli.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {namespace as namespaceOf} from '../support/repository.js';
import {folderOf, podOf, tenantOf} from '../support/tenants.js';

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

/** The resourceVersion of every object of ours. Controllers write the status of policies and CRDs, so for those the generation. */
async function versions() {
  const kinds =
    'namespaces,tenants,quota,rolebindings,clusterroles,clusterrolebindings,validatingadmissionpolicies,validatingadmissionpolicybindings,crds';
  const {stdout} = await cluster.kubectl([
    'get',
    kinds,
    '-A',
    '-l',
    'capsule-gitops/managed-by',
    '-o',
    'json',
  ]);
  return JSON.parse(stdout).items.map(
    ({kind, metadata}: any) =>
      `${kind} ${metadata.namespace} ${metadata.name} ${/Policy$|Definition$/.test(kind) ? metadata.generation : metadata.resourceVersion}`,
  );
}

test.serial('a dry run on an empty cluster lists what it would create, and creates nothing', async t => {
  const {code, stdout} = await cluster.capsule(['apply', base, '--dry-run']);
  t.is(code, 0);
  t.regex(stdout, /^create Namespace solar-a$/m);
  t.is((await cluster.get(namespaceOf('solar-a'))).status, 404);
  t.deepEqual(await items('/apis/admissionregistration.k8s.io/v1/validatingadmissionpolicies'), []);
});

test.serial('an owner gets in only once the rules and quotas hold', async t => {
  const admitted: string[] = [];
  let applying = true;
  const tryOverAndOver = async () => {
    while (applying) {
      if (
        (await cluster.create(podOf('solar-a', 'evil.example/x'), {as: 'alice', dryRun: true})).status === 201
      )
        admitted.push('a bad Pod');
      const quotas = await cluster.request('GET', '/api/v1/namespaces/solar-a/resourcequotas', {as: 'alice'});
      if (quotas.status === 200 && !quotas.body.items[0]?.status.hard) admitted.push('no quota');
    }
  };
  const [{stdout}] = await Promise.all([
    cluster.applyRepository(base).finally(() => (applying = false)),
    tryOverAndOver(),
  ]);
  t.deepEqual(admitted, []);
  t.regex(stdout, /^Namespace +2 +0 +0 +0$/m);
  await eventually(() => mayList('alice', 'solar-a'));
  t.regex(
    (await cluster.create(podOf('solar-a', 'evil.example/x'), {as: 'alice', dryRun: true})).body.message,
    /containerRegistries/,
  );
  const policies = await items('/apis/admissionregistration.k8s.io/v1/validatingadmissionpolicies');
  t.false(policies.some(({metadata}) => metadata.name.includes('probe')));
});

test.serial('applying again changes no resourceVersion', async t => {
  const before = await versions();
  t.like(await cluster.kubectl(['capsule', 'apply', base]), {
    code: 0,
    stdout: '',
    stderr: `Up to date: 1 tenant at ${cluster.server}.\n`,
  });
  t.deepEqual(await versions(), before);
});

test.serial('is for administrators', async t => {
  const {code, stderr} = await cluster.capsule(['apply', base], {as: 'alice'});
  t.is(code, 1);
  t.regex(stderr, /"alice" may not update Tenants/);
});

test.serial('mends what was edited by hand, and leaves the keys of others', async t => {
  const [live] = await items('/api/v1/namespaces/solar-a/resourcequotas');
  const object = {...live, apiVersion: 'v1', kind: 'ResourceQuota'};
  succeeded(
    await cluster.patch(object, {
      spec: {hard: {pods: '99', secrets: '1'}},
      metadata: {labels: {note: 'mine'}},
    }),
  );
  succeeded(await cluster.patch(namespaceOf('solar-a'), {metadata: {labels: {team: 'a'}}}, {as: 'alice'}));

  const {stdout} = await cluster.capsule(['apply', base, '--dry-run']);
  t.is(stdout, 'change ResourceQuota solar-a/capsule-solar-0\n');
  await cluster.applyRepository(base);
  const {body} = await cluster.get(object);
  t.deepEqual(body.spec.hard, {pods: '5'});
  t.is(body.metadata.labels.note, 'mine');
  t.is((await metadataOf('solar-a')).labels.team, 'a');
});

const answering = (answer: string, args: string[]) => cluster.capsule(args, {stdin: answer, terminal: true});

test.serial('asks before it prunes, and a no changes nothing', async t => {
  const handedOver = folderOf(solar({owners: [{kind: 'User', name: 'carol'}]}));
  const before = await versions();

  const unasked = await cluster.capsule(['apply', handedOver]);
  t.is(unasked.code, 1);
  t.regex(unasked.stderr, /RoleBinding solar-a\/capsule:managed:\w+ \(admin for alice\)[^]*add --yes/);
  for (const answer of ['n\n', '\n', '']) t.is((await answering(answer, ['apply', handedOver])).code, 1);
  t.deepEqual(await versions(), before);

  t.is((await answering('y\n', ['apply', handedOver])).code, 0);
  await eventually(async () => !(await mayList('alice', 'solar-a')) && mayList('carol', 'solar-a'));
});

for (const [tool, flags] of [
  ['client-side kubectl', []],
  ['server-side kubectl', ['--server-side', '--force-conflicts']],
] as const) {
  test.serial(`prunes the objects and Namespace keys that ${tool} applied`, async t => {
    const name = flags.length > 0 ? 'server' : 'client';
    const rich = tenantOf(name, 'dave', `${name}-a`, {
      ...registries,
      ...quota({pods: '4', secrets: '4'}),
      cordoned: true,
      nodeSelector: {pool: 'a'},
      namespaceOptions: {additionalMetadata: {labels: {cost: 'a'}, annotations: {contact: 'a'}}},
      limitRanges: {items: [{limits: [{type: 'Pod', max: {cpu: '1'}}]}]},
    });
    const {stdout: stdin} = await capsule(['render', folderOf(rich), '--tenant', name]);
    t.is((await cluster.kubectl(['apply', '-f', '-', ...flags], {stdin})).code, 0);
    succeeded(await cluster.patch(namespaceOf(`${name}-a`), {metadata: {labels: {by: 'hand'}}}));

    const bare = folderOf(solar(), tenantOf(name, 'dave', `${name}-a`, quota({pods: '4'})));
    t.regex(
      (await cluster.applyRepository(bare)).stderr,
      /from Namespace \w+-a: .*label cost.*annotation contact/,
    );

    const rendered = JSON.parse(
      (await capsule(['render', bare, '--tenant', name, '-o', 'json'])).stdout,
    ).items;
    const wanted = rendered.find(({kind}: any) => kind === 'Namespace').metadata;
    const {labels, annotations} = await metadataOf(`${name}-a`);
    delete annotations['kubectl.kubernetes.io/last-applied-configuration'];
    t.deepEqual(labels, {...wanted.labels, by: 'hand'});
    t.deepEqual(annotations, wanted.annotations);
    t.deepEqual(await items(`/api/v1/namespaces/${name}-a/limitranges`), []);
    t.deepEqual((await items(`/api/v1/namespaces/${name}-a/resourcequotas`))[0].spec.hard, {pods: '4'});
    t.false('nodeSelector' in (await cluster.get(rich)).body.spec);
    t.is((await cluster.capsule(['apply', bare])).stdout, '');
  });
}

test.serial("a removed Tenant's namespace keeps its rules and its owners' own bindings", async t => {
  const wind = tenantOf('wind', 'bob', 'wind-a', registries);
  await cluster.applyRepository(folderOf(solar(), wind));
  const own = {
    apiVersion: 'rbac.authorization.k8s.io/v1',
    kind: 'RoleBinding',
    metadata: {name: 'own', namespace: 'wind-a'},
    roleRef: {apiGroup: 'rbac.authorization.k8s.io', kind: 'ClusterRole', name: 'view'},
    subjects: [{kind: 'User', name: 'erin'}],
  };
  await eventually(async () => succeeded(await cluster.create(own, {as: 'bob'})));
  const before = await metadataOf('wind-a');

  t.regex((await cluster.applyRepository(base)).stderr, /namespace "wind-a" has left the repository/);
  t.deepEqual(await metadataOf('wind-a'), before);
  t.is((await cluster.get(wind)).status, 404);
  t.deepEqual(
    (await items(`${rbac}/namespaces/wind-a/rolebindings`)).map(({metadata}) => metadata.name),
    ['own'],
  );
  t.regex(
    (await cluster.create(podOf('wind-a', 'evil.example/x'), {dryRun: true})).body.message,
    /containerRegistries/,
  );
});

test.serial('a namespace that is declared outside any tenant loses its rules', async t => {
  await cluster.applyRepository(folderOf(solar(), namespaceOf('wind-a')));
  t.deepEqual((await metadataOf('wind-a')).labels, {'kubernetes.io/metadata.name': 'wind-a'});
});

test.serial('a Tenant with preventDeletion outlasts its file, but its access does not', async t => {
  const kept = tenantOf('kept', 'frank', 'kept-a', {preventDeletion: true});
  await cluster.applyRepository(folderOf(solar(), kept));
  t.regex(
    (await cluster.applyRepository(base)).stderr,
    /"kept" has left the repository but has preventDeletion/,
  );
  t.is((await cluster.get(kept)).status, 200);
  t.deepEqual(await items(`${rbac}/namespaces/kept-a/rolebindings`), []);
});

test.serial('a slot keeps its subjects, and what the webhook writes is not pruned', async t => {
  const configuration = {
    apiVersion: 'capsule.clastix.io/v1beta2',
    kind: 'CapsuleConfiguration',
    metadata: {name: 'default'},
    spec: {allowServiceAccountPromotion: true},
  };
  const promoting = folderOf(
    configuration,
    solar({rules: [{permissions: {promotions: [{clusterRoles: ['view']}]}}]}),
  );
  await cluster.applyRepository(promoting);
  const [found] = await items(`${rbac}/namespaces/solar-a/rolebindings?labelSelector=capsule-gitops/slot`);
  const slot = {...found, apiVersion: 'rbac.authorization.k8s.io/v1', kind: 'RoleBinding'};
  const subjects = [
    {
      kind: 'ServiceAccount',
      name: 'bot',
      namespace: found.metadata.annotations['capsule-gitops/slot-source'],
    },
  ];
  // The second key makes the slot differ, so that it is written.
  succeeded(await cluster.patch(slot, {subjects, metadata: {annotations: {'capsule-gitops/old': 'x'}}}));
  const ofWebhook = {
    ...slot,
    subjects,
    metadata: {name: 'live', namespace: 'solar-a', labels: {'capsule-gitops/managed-by': 'webhook'}},
  };
  succeeded(await cluster.create(ofWebhook));

  t.regex((await cluster.applyRepository(promoting)).stdout, /^RoleBinding +0 +1 +0 /m);
  t.deepEqual((await cluster.get(slot)).body.subjects, subjects);
  t.is((await cluster.get(ofWebhook)).status, 200);

  await cluster.applyRepository(base);
  t.is((await cluster.get(slot)).status, 404);
});

test.serial('takes back a name that someone bound to another role', async t => {
  const [found] = await items(
    `${rbac}/namespaces/solar-b/rolebindings?fieldSelector=metadata.name=capsule-gitops:owners`,
  );
  const binding = {
    apiVersion: 'rbac.authorization.k8s.io/v1',
    kind: 'RoleBinding',
    metadata: {name: found.metadata.name, namespace: 'solar-b'},
  };
  succeeded(await cluster.delete(binding));
  succeeded(
    await cluster.create({
      ...binding,
      roleRef: {...found.roleRef, name: 'view'},
      subjects: [{kind: 'User', name: 'erin'}],
    } as typeof binding),
  );
  await cluster.applyRepository(base);
  t.like((await cluster.get(binding)).body, {roleRef: found.roleRef, subjects: found.subjects});
});

test.serial('stopped at any point and run again, it ends as if it had not been', async t => {
  const folder = folderOf(
    solar(quota({pods: '8'})),
    tenantOf('tide', 'grace', 'tide-a,tide-b', {...registries, ...quota({pods: '4'})}),
  );
  const {output} = await compile([folder], {stdin: Readable.from([]), env: {}});
  const client = await connect({}, cluster.envFor());
  let stops = 0;
  const progress = (done: number) => {
    if (done >= 1) throw new Error('stopped');
  };
  while (
    await (await prepareApply(client, output!)).run({progress, warning() {}}).then(
      () => false,
      error => error.message === 'stopped',
    )
  )
    stops++;
  t.true(stops >= 5);
  t.is((await cluster.capsule(['apply', folder, '--dry-run'])).stdout, '');
  await eventually(() => mayList('grace', 'tide-b'));
});

test.serial(
  'passes other objects through, also those of a CRD beside them, and never prunes them',
  async t => {
    const crd = {
      apiVersion: 'apiextensions.k8s.io/v1',
      kind: 'CustomResourceDefinition',
      metadata: {name: 'panels.example.com'},
      spec: {
        group: 'example.com',
        scope: 'Namespaced',
        names: {kind: 'Panel', plural: 'panels'},
        versions: [{name: 'v1', served: true, storage: true, schema: {openAPIV3Schema: {type: 'object'}}}],
      },
    };
    const panel = {
      apiVersion: 'example.com/v1',
      kind: 'Panel',
      metadata: {name: 'roof', namespace: 'solar-a'},
    };
    const folder = folderOf(solar(), crd, panel, {
      apiVersion: 'v1',
      kind: 'ConfigMap',
      metadata: {name: 'placeless'},
    });
    await cluster.applyRepository(folder, ['-n', 'solar-b']);
    t.is((await cluster.capsule(['apply', folder, '-n', 'solar-b'])).stdout, '');
    await cluster.applyRepository(base);
    t.is((await cluster.get(panel)).status, 200);
    t.is((await cluster.request('GET', '/api/v1/namespaces/solar-b/configmaps/placeless')).status, 200);
  },
);

test.serial('refuses a cluster on which the Capsule operator runs, but not for a lookalike', async t => {
  const labels = {'app.kubernetes.io/name': 'capsule'};
  const template = {
    metadata: {labels},
    spec: {containers: [{name: 'manager', image: 'quay.io/capsule:v0.14.0'}]},
  };
  const deployment = (namespace: string) => ({
    apiVersion: 'apps/v1',
    kind: 'Deployment',
    metadata: {name: 'capsule', namespace, labels},
    spec: {selector: {matchLabels: labels}, template},
  });
  succeeded(await cluster.create(deployment('solar-a'), {as: 'alice'}));
  t.is((await cluster.capsule(['apply', base])).code, 0);

  await cluster.kubectl([
    'create',
    'clusterrolebinding',
    'capsule',
    '--clusterrole=cluster-admin',
    '--serviceaccount=default:default',
  ]);
  succeeded(await cluster.create(deployment('default')));
  const {stderr} = await eventually(async () => {
    const result = await cluster.capsule(['apply', base]);
    return result.code === 1 && result;
  });
  t.regex(stderr, /its operator runs as Deployment default\/capsule[^]*--adopt/);
});
