import test from 'ava';
import fc from 'fast-check';
import {stringify} from 'yaml';
import {capsule, folderWith} from '../../../test/support/cli.js';
import {
  account,
  configuration,
  namespace,
  rendered,
  tenant,
  tenantOwner,
} from '../../../test/support/repository.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';

const person = fc.record({
  kind: fc.constantFrom('User', 'Group'),
  name: fc.constantFrom('alice', 'bob', 'carol'),
});
const role = fc.constantFrom('admin', 'edit', 'view', 'releaser');
const env = fc.constantFrom('dev', 'prod');
const rule = fc.record(
  {
    namespaceSelector: fc.record({matchLabels: fc.record({env})}),
    enforce: fc.record({
      action: fc.constantFrom('allow', 'deny'),
      workloads: fc.constantFrom({registries: [{exp: 'harbor/.*'}]}, {qosClasses: ['Guaranteed']}),
    }),
    permissions: fc.record({
      bindings: fc.array(
        fc.record({clusterRoleName: role, subjects: fc.array(person, {minLength: 1, maxLength: 2})}),
        {maxLength: 2},
      ),
      promotions: fc.array(fc.record({clusterRoles: fc.tuple(role)}), {maxLength: 2}),
    }),
  },
  {requiredKeys: ['permissions']},
);
const shape = fc.record({
  spec: fc.record({
    owners: fc.array(
      fc.record({
        kind: fc.constant('User'),
        name: fc.constantFrom('alice', 'bob'),
        clusterRoles: fc.tuple(role),
      }),
      {maxLength: 2},
    ),
    permissions: fc.record({
      matchOwners: fc.array(fc.record({matchLabels: fc.record({env})}), {maxLength: 2}),
    }),
    rules: fc.array(rule, {maxLength: 3}),
    resourceQuotas: fc.record({
      items: fc.tuple(fc.record({hard: fc.record({pods: fc.nat(20), services: fc.nat(5)})})),
    }),
  }),
  envs: fc.array(env, {maxLength: 3}),
});
type Shape = typeof shape extends fc.Arbitrary<infer T> ? T : never;
const shapes = fc.array(shape, {minLength: 2, maxLength: 3});

const documentsOf = (shapes: Shape[]): object[] => [
  configuration({allowServiceAccountPromotion: true}),
  tenantOwner('dev', {env: 'dev'}),
  tenantOwner('prod', {env: 'prod'}),
  ...shapes.flatMap(({spec, envs}, index) => [
    tenant(`t${index}`, [], spec),
    ...envs.flatMap((env, place) => [
      namespace(`t${index}-${place}`, {env, 'capsule.clastix.io/tenant': `t${index}`}),
      account(`t${index}-${place}`, 'ci', {'projectcapsule.dev/promote': 'true'}),
    ]),
  ]),
];

const options = {seed: 11, numRuns: 15};
const texts = (objects: KubeObject[]) => new Set(objects.map(object => JSON.stringify(object)));

test('the order of documents and of keys, the format and comments change no byte', async t => {
  const reordered = shapes
    .map(documentsOf)
    .chain(documents =>
      fc.tuple(fc.constant(documents), fc.shuffledSubarray(documents, {minLength: documents.length})),
    );
  await fc.assert(
    fc.asyncProperty(reordered, async ([documents, shuffled]) => {
      const backwards = (a: any, b: any) => (String(a.key) < String(b.key) ? 1 : -1);
      const [first, second] = [
        documents.map(document => JSON.stringify(document)),
        shuffled.map(
          document =>
            `# a comment\n${stringify(document, {sortMapEntries: backwards, aliasDuplicateObjects: false})}`,
        ),
      ].map(texts => folderWith({'all.yaml': texts.join('\n---\n')}));
      const expected = await capsule(['render', first]);
      t.is(expected.code, 0, expected.stderr);
      t.is((await capsule(['render', second])).stdout, expected.stdout);
    }),
    options,
  );
});

test('the order of files and of paths changes no byte', async t => {
  const documents = documentsOf(fc.sample(shapes, options)[0]);
  const folder = folderWith(
    Object.fromEntries(documents.map((document, index) => [`${index}.json`, document])),
  );
  const paths = documents.map((_, index) => `${folder}/${index}.json`);
  const expected = await capsule(['render', ...paths]);
  t.is(expected.code, 0, expected.stderr);
  t.is((await capsule(['render', ...paths.toReversed()])).stdout, expected.stdout);
});

test('the parts are disjoint, and together they are the whole', async t => {
  await fc.assert(
    fc.asyncProperty(shapes, async shapes => {
      const stdin = JSON.stringify({apiVersion: 'v1', kind: 'List', items: documentsOf(shapes)});
      const part = async (...flags: string[]) =>
        JSON.parse((await capsule(['render', '-', '-o', 'json', ...flags], {stdin})).stdout).items;
      const parts = await Promise.all([
        part('--shared'),
        ...shapes.map((_, index) => part('--tenant', `t${index}`)),
      ]);
      const whole = await part();
      t.deepEqual(parts.flat(), whole);
      t.is(new Set(whole.map(identityOf)).size, whole.length);
    }),
    {...options, numRuns: 8},
  );
});

test('an edit of one tenant changes nothing of another, and nothing shared', async t => {
  await fc.assert(
    fc.asyncProperty(shapes, shape, async ([first, ...rest], edited) => {
      const [before, after] = [
        await rendered(...documentsOf([first, ...rest])),
        await rendered(...documentsOf([edited, ...rest])),
      ];
      t.deepEqual(after.shared, before.shared);
      t.deepEqual([...after.tenants].slice(1), [...before.tenants].slice(1));
    }),
    options,
  );
});

test("a new viewer changes only the Tenant, and adds the viewer's own objects", async t => {
  await fc.assert(
    fc.asyncProperty(shape, async ({spec, envs}) => {
      const additionalRoleBindings = [{clusterRoleName: 'auditor', subjects: [{kind: 'User', name: 'zoe'}]}];
      const before = await rendered(...documentsOf([{spec, envs}]));
      const after = await rendered(...documentsOf([{spec: {...spec, additionalRoleBindings} as any, envs}]));
      const kept = texts(after.objects);
      t.deepEqual(
        before.objects.filter(object => !kept.has(JSON.stringify(object))).map(({kind}) => kind),
        ['Tenant'],
      );
      t.is(after.objects.length - before.objects.length, envs.length === 0 ? 0 : envs.length + 2);
    }),
    options,
  );
});

test('everyone may get by name exactly the namespaces in which they are bound', async t => {
  await fc.assert(
    fc.asyncProperty(shapes, async shapes => {
      const {all, one} = await rendered(...documentsOf(shapes));
      const pairs = (subjects: any[] = [], names: string[] = []) =>
        subjects.flatMap(({kind, namespace, name}) =>
          names.map(target => `${kind}/${namespace}/${name} ${target}`),
        );
      const bound = all('RoleBinding').flatMap(({subjects, metadata}) =>
        pairs(subjects, [metadata.namespace]),
      );
      const listed = all('ClusterRoleBinding').flatMap(({subjects, roleRef}) =>
        pairs(
          subjects,
          one('ClusterRole', roleRef.name).rules.find(({resources}: any) => resources[0] === 'namespaces')
            ?.resourceNames,
        ),
      );
      t.deepEqual(listed.sort(), [...new Set(bound)].sort());
    }),
    options,
  );
});
