import {join} from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import {projectRoot} from '../support/cli.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {clusterRights} from '../support/platform.js';
import {robot, send, writes} from '../support/random-writes.js';

const cluster = await useControlPlane();
const repository = join(projectRoot, 'testdata/walls');
await cluster.applyRepository(repository);

const solar = ['solar-dev', 'solar-prod'];
const dev = {apiVersion: 'v1', kind: 'Namespace', metadata: {name: 'solar-dev'}};
const list = async (path: string) => succeeded(await cluster.request('GET', path)).items;
const bindings = () => list('/apis/rbac.authorization.k8s.io/v1/rolebindings');
const pod = (image: string, namespace = 'solar-dev') => ({
  apiVersion: 'v1',
  kind: 'Pod',
  metadata: {name: 'p', namespace},
  spec: {containers: [{name: 'c', image}]},
});

async function may(user: string, resourceAttributes: object): Promise<boolean> {
  const review = {
    apiVersion: 'authorization.k8s.io/v1',
    kind: 'SelfSubjectAccessReview',
    spec: {resourceAttributes},
  };
  return succeeded(await cluster.create(review, {as: user})).status.allowed;
}

/** What must not change: all of each rendered object but a slot's subjects, and what Git sets on a Namespace. */
async function rendered() {
  const paths = [
    '/api/v1/resourcequotas',
    '/api/v1/limitranges',
    '/apis/networking.k8s.io/v1/networkpolicies',
  ];
  const objects = [...(await Promise.all(paths.map(list))).flat(), ...(await bindings())];
  const guarded = (map = {}, ...free: string[]) =>
    Object.entries(map).filter(([key]) => !['colour', 'shape', ...free].includes(key));
  return [
    ...objects
      .filter(({metadata}) => metadata.labels?.['capsule-gitops/managed-by'])
      .map(({metadata: {resourceVersion, managedFields, ...metadata}, subjects, ...rest}) => ({
        ...rest,
        metadata,
        subjects: metadata.labels['capsule-gitops/slot'] ? [] : subjects,
      })),
    ...(await list('/api/v1/namespaces')).map(({metadata, spec}: any) => ({
      spec,
      uid: metadata.uid,
      // A selector reads the label env, and nothing reads the annotation.
      keys: [guarded(metadata.labels), guarded(metadata.annotations, 'env')],
      fate: [metadata.ownerReferences, metadata.deletionTimestamp],
    })),
  ];
}

test.serial('refuses an owner who would become a second manager of a key that Git sets', async t => {
  const apply = (labels: object) =>
    cluster.request('PATCH', '/api/v1/namespaces/solar-dev?fieldManager=alice', {
      as: 'alice',
      dryRun: true,
      contentType: 'application/apply-patch+yaml',
      body: {...dev, metadata: {...dev.metadata, labels}},
    });
  t.is((await apply({colour: 'blue'})).status, 200);
  t.regex(
    (await apply({'capsule-gitops/tenant': 'solar'})).body.message,
    /who manages the keys that Git sets/,
  );
  const wiped = await cluster.patch(dev, {metadata: {managedFields: [{}]}}, {as: 'alice', dryRun: true});
  t.regex(wiped.body.message, /who manages the keys that Git sets/);
});

test.serial('keeps room on a Namespace for its rules', async t => {
  const annotate = (size: number) =>
    cluster.patch(dev, {metadata: {annotations: {note: 'é'.repeat(size / 2)}}}, {as: 'alice', dryRun: true});
  t.is((await annotate(32_000)).status, 200);
  t.regex((await annotate(33_000)).body.message, /would leave no room for the rules/);
});

test.serial('fails closed on rules in a format that it does not know', async t => {
  // Only a Namespace with the mark may be left with a format that is unknown.
  const setFormat = (format: string) =>
    cluster.patch(dev, {
      metadata: {
        annotations: {
          'capsule-gitops/format': format,
          'capsule-gitops/released': format === '1' ? null : 'true',
        },
      },
    });
  const create = () => cluster.create(pod('harbor/app:1'), {as: 'alice', dryRun: true});
  succeeded(await setFormat('999'));
  const {body} = await eventually(async () => {
    const reply = await create();
    return reply.status === 403 && reply;
  });
  t.regex(body.message, /the format of the rules "999" is not one that this policy knows/);
  succeeded(await setFormat('1'));
  await eventually(async () => succeeded(await create()));
  await cluster.applyRepository(repository);
});

test.serial('a slot takes accounts of its source, from owners, and nothing else', async t => {
  const slot = (await bindings()).find(
    ({metadata, roleRef}: any) =>
      metadata.namespace === 'solar-prod' &&
      metadata.annotations?.['capsule-gitops/slot-source'] === 'solar-dev' &&
      roleRef.name === 'widget-editor',
  );
  const address = {...slot, apiVersion: 'rbac.authorization.k8s.io/v1', kind: 'RoleBinding'};
  const status = async (change: object, as = 'alice') =>
    (await cluster.patch(address, change, {as, dryRun: true})).status;
  const from = (namespace: string) => ({subjects: [{kind: 'ServiceAccount', name: 'a', namespace}]});
  t.is(await status(from('solar-dev')), 200);
  t.is(await status(from('solar-prod')), 403);
  t.is(await status(from('wind-prod')), 403);
  t.is(await status({subjects: [{kind: 'User', name: 'alice'}]}), 403);
  t.is(await status(from('solar-dev'), robot), 403);
  t.is(await status({metadata: {finalizers: ['example.com/keep']}}), 403);
  t.is((await cluster.delete(address, {as: 'alice', dryRun: true})).status, 403);
});

test.serial('2,000 random writes by an owner and an account leave the walls standing', async t => {
  const before = await rendered();
  const statuses: number[] = [];
  for (const write of fc.sample(writes, {seed: 20261221, numRuns: 2000})) {
    const {status, body} = await send(cluster, write);
    t.notRegex(String(body.message), /resulted in error|explain-deny says which/);
    statuses.push(status);
  }
  t.true(
    statuses.filter(status => status < 300).length > 200,
    'enough writes land for the test to mean something',
  );
  t.deepEqual(await rendered(), before);

  const isSolar = ({name, namespace}: any) =>
    name === 'alice' || /solar-(dev|prod)/.test(`${namespace} ${name}`);
  for (const {metadata, roleRef, subjects = []} of await bindings()) {
    const where = `${metadata.namespace}/${metadata.name}`;
    const inside = solar.includes(metadata.namespace);
    t.deepEqual(
      subjects.filter((subject: any) => isSolar(subject) !== inside),
      [],
      where,
    );
    if (roleRef.name === 'widget-editor' && subjects.length > 0)
      t.regex(metadata.name, /^capsule:slot:/, where);
  }
  for (const user of ['alice', robot, 'system:serviceaccount:solar-prod:default']) {
    for (const namespace of ['wind-prod', 'kube-system']) {
      t.false(await may(user, {verb: 'get', resource: 'pods', namespace}));
      t.false(await may(user, {verb: 'patch', resource: 'namespaces', name: namespace, namespace}));
    }
  }
  for (const namespace of solar) {
    t.false(await may('system:serviceaccount:wind-prod:default', {verb: 'get', resource: 'pods', namespace}));
    await eventually(async () => {
      const {body} = await cluster.create(pod('evil.example/app:1', namespace), {as: 'alice', dryRun: true});
      return /tenant solar: .*evil\.example.* is not allowed/.test(body.message);
    });
  }
});

test.serial(
  "1,500 random writes by the platform change no rendered object's meaning, key of ours or promotion",
  async t => {
    const resources = [
      ...[
        'namespaces',
        'namespaces/status',
        'serviceaccounts',
        'limitranges',
        'resourcequotas',
        'resourcequotas/status',
      ],
      ...[
        'networkpolicies.networking.k8s.io',
        'roles.rbac.authorization.k8s.io',
        'rolebindings.rbac.authorization.k8s.io',
      ],
    ];
    const callers = {
      'cloud:patcher': 'patch',
      'system:serviceaccount:operators:operator': 'create,update,patch,delete,deletecollection',
    };
    for (const [user, verbs] of Object.entries(callers)) {
      const rights = resources.map(resource => `${verbs} ${resource}`);
      await cluster.applyObjects(
        clusterRights(user, ...rights, 'bind clusterroles.rbac.authorization.k8s.io'),
      );
      await eventually(() => may(user, {verb: 'patch', resource: 'namespaces'}));
    }
    await cluster.applyObjects([
      {apiVersion: 'v1', kind: 'ServiceAccount', metadata: {name: 'ci', namespace: 'solar-dev'}},
    ]);
    t.is((await cluster.capsule(['promote', 'sa', 'ci', '-n', 'solar-dev'], {as: 'alice'})).code, 0);

    const isOurs = ([key]: [string, unknown]) => /capsule|argocd/.test(key);
    const ourKeys = ({labels = {}, annotations = {}}) =>
      [labels, annotations].map(map => Object.entries(map).filter(isOurs));
    const meaning = async () => ({
      rendered: (await rendered()).map(({metadata, status, ...rest}: any) => ({
        ...rest,
        enforced: status?.hard,
        metadata: metadata && [
          metadata.uid,
          ourKeys(metadata),
          metadata.ownerReferences,
          metadata.deletionTimestamp,
          rest.roleRef && metadata.finalizers,
        ],
      })),
      slots: (await bindings()).flatMap(({metadata, subjects}: any) =>
        metadata.labels?.['capsule-gitops/slot'] ? [subjects] : [],
      ),
      promoted: (await list('/api/v1/serviceaccounts'))
        .filter(({metadata: {labels = {}}}: any) => Object.keys(labels).some(key => key.endsWith('/promote')))
        .map(({metadata}: any) => [metadata.uid, ourKeys(metadata)]),
    });

    const before = await meaning();
    let landed = 0;
    for (const [index, write] of fc.sample(writes, {seed: 20261224, numRuns: 1500}).entries()) {
      // Elsewhere no selector reads these labels, so the platform may set them.
      const namespace = solar.includes(write.namespace) ? write.namespace : 'solar-dev';
      if (write.resource === 'namespaces' && ['create', 'delete all'].includes(write.how)) continue;
      const {status, body} = await send(cluster, {...write, namespace, as: Object.keys(callers)[index % 2]});
      t.notRegex(String(body.message), /resulted in error|explain-deny says which/);
      if (status < 300) landed++;
    }
    t.true(landed > 150, `${landed} writes landed`);
    t.deepEqual(await meaning(), before);
  },
);

test.serial('admits no bad Pod while the API server is killed and restarted under load', async t => {
  const outcomes = new Map<string, number>();
  let running = true;
  const deadline = Date.now() + 600_000;
  const client = async () => {
    while (running && Date.now() < deadline) {
      const outcome = await cluster.create(pod('evil.example/app:1', 'solar-prod'), {dryRun: true}).then(
        ({status, body}) =>
          status < 300 ? 'admitted' : /tenant solar/.test(body.message) ? 'refused' : 'failed',
        () => new Promise<string>(resolve => setTimeout(resolve, 5, 'down')),
      );
      outcomes.set(outcome, (outcomes.get(outcome) ?? 0) + 1);
    }
  };
  const refusedAgain = () => {
    const target = (outcomes.get('refused') ?? 0) + 100;
    return eventually(() => (outcomes.get('refused') ?? 0) >= target);
  };

  const clients = Array.from({length: 4}, client);
  t.teardown(() => void (running = false));
  for (let round = 0; round < 3; round++) {
    await refusedAgain();
    await cluster.killApiServer();
    await cluster.restartApiServer();
  }
  await refusedAgain();
  running = false;
  await Promise.all(clients);

  t.true(outcomes.has('down'));
  t.false(outcomes.has('admitted'));
});
