// The same replications, given to the real Capsule on one control plane and to us on another.
import {readdirSync, readFileSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import ava from 'ava';
import {hasCapsule, startCapsule} from '../support/capsule.js';
import {folderWith} from '../support/cli.js';
import {eventually, succeeded, type TestCluster, useControlPlane} from '../support/control-plane.js';
import {
  claim,
  configMap,
  denyAll,
  deployment,
  generated,
  globalResource,
  raw,
  secret,
  service,
  tenantResource,
} from '../support/replication.js';
import {bindingOf, namespace as namespaceOf, user} from '../support/repository.js';
import {folderOf, tenantOf} from '../support/tenants.js';

const test = hasCapsule ? ava.serial : ava.serial.skip;

const labelled = (tenant: any, labels: object) => ({...tenant, metadata: {...tenant.metadata, labels}});
const tenants = [
  labelled(
    tenantOf('solar', 'alice', '', {
      owners: [user('alice'), {kind: 'Group', name: 'solar-leads', clusterRoles: ['view', 'edit']}],
      additionalRoleBindings: [{clusterRoleName: 'view', subjects: [user('carol'), user('alice')]}],
      namespaceOptions: {additionalMetadata: {labels: {cost: 'c-17'}}},
      data: {mirrors: ['one.example', 'two.example'], replicas: 3},
    }),
    {tier: 'gold'},
  ),
  labelled(tenantOf('wind', 'bob', ''), {tier: 'plain'}),
];
const spaces = [
  {name: 'solar-dev', owner: 'alice', labels: {env: 'dev'}},
  {name: 'solar-prod', owner: 'alice', labels: {env: 'prod'}},
  {name: 'wind-prod', owner: 'bob', labels: {env: 'prod'}},
];

const password = 'only-on-the-cluster';
const pullSecret = secret('pull', {password}, {namespace: 'platform', labels: {share: 'all', kept: 'yes'}});
const sources = [
  pullSecret,
  configMap(
    'roots',
    {pem: 'a\nb\n', text: '{{namespace}}'},
    {namespace: 'platform', labels: {lost: 'yes'}, annotations: {a: 'b'}},
  ),
  configMap('eu', {zone: 'eu-1'}, {namespace: 'platform', labels: {region: 'yes'}}),
  configMap('us', {zone: 'us-2'}, {namespace: 'platform', labels: {region: 'yes'}}),
  configMap('team', {chat: '#solar'}, {namespace: 'solar-dev', labels: {spread: 'yes'}}),
];
const configMaps = {apiVersion: 'v1', kind: 'ConfigMap'};
const named = (name: string, ...lines: string[]) => ({
  generators: generated(...lines).generators.map(({template}) => ({
    template: template.replace('name: generated', `name: ${name}`),
  })),
});
const limits = {
  apiVersion: 'v1',
  kind: 'LimitRange',
  metadata: {name: 'limits'},
  spec: {limits: [{type: 'Container', max: {cpu: '2000m'}}]},
};
const reader = {
  apiVersion: 'rbac.authorization.k8s.io/v1',
  kind: 'ClusterRole',
  metadata: {name: 'reader-{{tenant.name}}'},
  rules: [{apiGroups: [''], resources: ['nodes'], verbs: ['get']}],
};

const replications = [
  globalResource('everywhere', [
    {
      ...raw(
        denyAll,
        limits,
        configMap(
          'who',
          {'{{tenant.name}}.txt': '{{ namespace }}', dropped: 'later'},
          {labels: {by: 'item'}},
        ),
        service('gate'),
        deployment('gate', 'registry.example/gate:1'),
        {apiVersion: 'v1', kind: 'ServiceAccount', metadata: {name: 'runner', labels: {dropped: 'later'}}},
        bindingOf('overwritten', 'auditors', 'view', [{kind: 'Group', name: '{{tenant.name}}-auditors'}]),
      ),
      additionalMetadata: {
        labels: {by: 'block', 'of-{{tenant.name}}': 'yes'},
        annotations: {in: '{{namespace}}'},
      },
    },
    {
      namespacedItems: [
        {apiVersion: 'v1', kind: 'Secret', namespace: 'platform', selector: {matchLabels: {share: 'all'}}},
        {...configMaps, namespace: 'platform', name: 'roots', selector: {matchLabels: {lost: 'other'}}},
      ],
    },
  ]),
  globalResource(
    'gold',
    [
      {...raw(claim('cache')), namespaceSelector: {matchLabels: {env: 'prod'}}},
      named(
        'from-data',
        'mirrors: {{ join "," .tenant.spec.data.mirrors }}',
        'replicas: {{ .tenant.spec.data.replicas | quote }}',
        'cost: {{ .namespace.metadata.labels.cost }}',
      ),
    ],
    {tenantSelector: {matchExpressions: [{key: 'tier', operator: 'In', values: ['gold']}]}},
  ),
  globalResource('generated', [
    named(
      'people',
      'rbac: {{ .tenant.rbac | toJson | quote }}',
      'owners: {{ .tenant.status.owners | toJson | quote }}',
      'namespaces: {{ join " " .tenant.status.namespaces }}',
      'size: {{ .tenant.status.size | quote }}',
      'state: {{ .tenant.status.state }}',
      'labels: {{ .tenant.metadata.labels | toJson | quote }}',
      'here: {{ .namespace.metadata.labels | toJson | quote }}',
    ),
    {
      ...named(
        'zones',
        '{{- range .regions }}',
        '{{ .metadata.name }}: {{ .data.zone }}-{{ .metadata.labels.region }}',
        '{{- end }}',
        'second: {{ (index (index . "1") 0).data.pem | quote }}',
      ),
      context: {
        resources: [
          {...configMaps, namespace: 'platform', selector: {matchLabels: {region: 'yes'}}, index: 'regions'},
          {...configMaps, namespace: 'platform', name: 'roots'},
        ],
      },
    },
  ]),
  globalResource(
    'per-tenant',
    [raw(reader, configMap('of-{{tenant.name}}', {key: 'value'}, {namespace: 'platform'}))],
    {scope: 'Tenant'},
  ),
  globalResource(
    'once',
    [
      {
        context: {resources: [{apiVersion: tenants[0].apiVersion, kind: 'Tenant', index: 'all'}]},
        ...named(
          'directory\n  namespace: platform',
          'self: {{ .tenant.metadata.name }}',
          '{{- range .all }}',
          '{{ .metadata.name }}: {{ .metadata.labels.tier }}',
          '{{- end }}',
        ),
      },
    ],
    {scope: 'None'},
  ),
  tenantResource('solar-dev', 'team', [
    raw(configMap('own', {where: '{{tenant.name}}/{{namespace}}'})),
    {namespacedItems: [{...configMaps, selector: {matchLabels: {spread: 'yes'}}}]},
  ]),
];
/** Nine in each namespace and two generated, three for gold, four for tenants, one for all and three of solar's own. */
const copyCount = 3 * (9 + 2) + 3 + 4 + 1 + 3;

let theirs: TestCluster;
let ours: TestCluster;
let operator: Awaited<ReturnType<typeof startCapsule>>;
let before: any[];
const folder = join(folderWith(), 'exported');

async function copiesOn(cluster: TestCluster, label: string): Promise<any[]> {
  const kinds = 'cm,secret,sa,svc,pvc,limits,netpol,deploy,rolebinding,clusterrole';
  const {stdout} = await cluster.kubectl(['get', kinds, '-A', '-l', label, '-o', 'json']);
  return JSON.parse(stdout).items;
}
const capsulesCopies = () => copiesOn(theirs, 'projectcapsule.dev/created-by=replications');
const ourCopies = (cluster: TestCluster) => copiesOn(cluster, 'capsule-gitops/copy');

const byPlace = (objects: any[], pick: (object: any) => unknown) =>
  Object.fromEntries(
    objects.map(each => [`${each.kind} ${each.metadata.namespace}/${each.metadata.name}`, pick(each)]),
  );
const uidsOf = (objects: any[]) => byPlace(objects, ({metadata}) => metadata.uid);

/** Without what a server chooses, and the keys by which each of the two knows its copies. */
function essence({metadata, status: _, ...body}: any) {
  const bookkeeping =
    /^(capsule-gitops\/|projectcapsule\.dev\/(created-by|managed-by|tenant)$|capsule\.clastix\.io\/(managed-by|tenant)$|argocd\.argoproj\.io\/|kustomize\.toolkit\.fluxcd\.io\/prune$|deployment\.kubernetes\.io\/revision$)/;
  const own = (map = {}) => Object.fromEntries(Object.entries(map).filter(([key]) => !bookkeeping.test(key)));
  if (body.kind === 'Service') body.spec = {...body.spec, clusterIP: 'any', clusterIPs: 'any'};
  return {labels: own(metadata.labels), annotations: own(metadata.annotations), ...body};
}

test('Capsule and we make the same copies', async t => {
  [theirs, ours] = await Promise.all([useControlPlane(), useControlPlane()]);
  const declared = spaces.map(({name, labels}) =>
    namespaceOf(name, {...labels, 'capsule.clastix.io/tenant': name.split('-')[0]}),
  );
  const applied = ours.applyRepository(
    folderOf(...tenants, namespaceOf('platform'), ...declared, ...sources, ...replications),
  );

  operator = await startCapsule(theirs, {unlimited: true});
  await theirs.applyObjects([...tenants, namespaceOf('platform') as any]);
  for (const {name, owner, labels} of spaces) await operator.createNamespace(name, owner, labels);
  // A TenantResource acts as the default account of its namespace.
  const account = {kind: 'ServiceAccount', name: 'default', namespace: 'solar-dev'};
  await theirs.applyObjects(
    ['solar-dev', 'solar-prod'].map(name => bindingOf(name, 'copier', 'edit', [account])),
  );
  await eventually(async () => {
    const [solar, wind] = await Promise.all(tenants.map(async each => succeeded(await theirs.get(each))));
    return solar.status.size === 2 && wind.status.size === 1;
  });
  await theirs.applyObjects([...sources, ...replications] as any[]);
  await eventually(async () => (before = await capsulesCopies()).length >= copyCount, {interval: 1000});

  await applied;
  t.is(before.length, copyCount);
  t.deepEqual(byPlace(await ourCopies(ours), essence), byPlace(before, essence));
  await ours.stop();
});

test('export writes both kinds and their sources, and of a Secret only the name', async t => {
  const {code, stdout, stderr} = await theirs.capsule(['export', folder]);
  t.is(code, 1);
  t.regex(stdout, /Not written:\n {2}- GlobalTenantResource\/everywhere reads Secret platform\/pull: /);
  t.deepEqual(
    stderr.match(/error: .*/g)?.map(line => /no Secret with the labels share=all/.test(line)),
    [true],
    stderr,
  );

  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  t.is(read('replications.yaml').match(/^kind: GlobalTenantResource/gm)?.length, 5);
  t.regex(read('tenants/solar.yaml'), /^kind: TenantResource/m);
  const all = readdirSync(folder, {recursive: true, encoding: 'utf8'})
    .filter(name => name.endsWith('.yaml'))
    .map(read)
    .join('');
  t.notRegex(all + stdout + stderr, new RegExp(`${password}|${btoa(password)}|finalizers|resyncPeriod`));

  writeFileSync(join(folder, 'pull.json'), JSON.stringify(pullSecret));
  const {diagnostics} = JSON.parse((await theirs.capsule(['lint', folder, '-o', 'json'])).stdout);
  t.deepEqual(
    diagnostics.map(({message}: any) => message),
    [
      'GlobalTenantResource/everywhere, RoleBinding "auditors" for namespace "solar-dev": metadata.namespace: in the scope Namespace, each copy goes to the namespace that it is made for',
      'resources[1].namespacedItems[1].selector: beside a name it selects nothing',
    ],
  );
});

test('a takeover makes no copy again, and leaves nothing of Capsule on one', async t => {
  const {stderr} = await theirs.applyRepository(folder, ['--adopt']);
  // No kubelet ends the operator here, so it goes on trying to write its copies.
  const again = {
    metadata: {annotations: {'reconcile.projectcapsule.dev/requestedAt': new Date().toISOString()}},
  };
  succeeded(await theirs.patch(replications[0]!, again));
  await eventually(async () => {
    const {status} = succeeded(await theirs.get(replications[0]!));
    return /services .{1,2}gate.{1,2} is forbidden.{0,200}has taken this cluster over/.test(
      JSON.stringify(status) + operator.log(),
    );
  });
  await operator.stop();
  t.notRegex(stderr, /exists already|not in the repository/);
  const after = await ourCopies(theirs);
  t.deepEqual(uidsOf(after), uidsOf(before));
  t.deepEqual(byPlace(after, essence), byPlace(before, essence));
  t.deepEqual(
    JSON.stringify(after).match(
      /ownerReferences|projectcapsule\.dev\/(created|managed)-by|capsule\.clastix\.io\/managed-by/g,
    ),
    null,
  );
  t.like(await theirs.capsule(['apply', folder, '--adopt']), {code: 0, stdout: ''});

  for (const copy of after.filter(({metadata}) => metadata.namespace === 'solar-prod')) {
    const {body} = await theirs.delete(copy, {as: 'alice', dryRun: true});
    t.regex(body.message ?? '', /capsule-gitops-|cannot delete resource "limitranges"/, copy.kind);
  }
});

test('a key that leaves Git afterwards leaves the copies', async t => {
  const file = join(folder, 'replications.yaml');
  const holders = async () =>
    (await ourCopies(theirs)).filter(copy => JSON.stringify(copy).includes('"dropped"'));
  t.is((await holders()).length, 6);
  writeFileSync(file, readFileSync(file, 'utf8').replaceAll('dropped: later', 'added: later'));
  await theirs.applyRepository(folder);
  t.deepEqual(await holders(), []);
});

test("deleting Capsule's replications and their CRDs deletes no copy, and holds up no namespace", async t => {
  const kubectl = async (line: string) => {
    const {code, stderr} = await theirs.kubectl(line.split(' '));
    t.is(code, 0, stderr);
  };
  // The collector deletes dependents before it lets a foreground deletion end.
  await kubectl(
    'delete globaltenantresources everywhere gold per-tenant --cascade=foreground --timeout=120s',
  );
  await kubectl('delete crd globaltenantresources.capsule.clastix.io --timeout=120s');
  t.deepEqual(uidsOf(await ourCopies(theirs)), uidsOf(before));

  t.is((await theirs.get(replications.at(-1)!)).status, 200);
  await theirs.applyRepository(folderOf(tenants[1]));
  await kubectl('delete namespace solar-dev --timeout=120s');
});
