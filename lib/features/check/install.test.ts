// `check` on several manifests, as one install of them would go.
import test from 'ava';
import {make, rbac} from '../../../test/support/admission-scenario.js';
import {capsule, folderWith} from '../../../test/support/cli.js';
import {assertOutcome} from '../../../test/support/command-cases.js';
import {cpu, deploymentOf, foreignPolicy, podWith} from '../../../test/support/denials.js';
import {listOf} from '../../../test/support/differential.js';
import {bindingOf, serviceAccount, settings, tenant} from '../../../test/support/repository.js';

const image = 'registry.example.com/web:1';
const fileOf = (...objects: object[]) => folderWith({'objects.json': listOf(objects)});
const lab = (spec: object = {}, ...more: object[]) => [
  '--tenants',
  fileOf(tenant('lab', ['lab'], spec), ...more),
  '-n',
  'lab',
];
const quota = (hard: object) => ({resourceQuotas: {items: [{hard}]}});
const fourCpus = lab(quota({'requests.cpu': '4'}));
const ownRegistry = lab({containerRegistries: {allowed: ['registry.example.com']}});
const allowing = (exp: string) =>
  lab({rules: [{enforce: {action: 'allow', workloads: {registries: [{exp}]}}}]});

function web(name: string, amount = '1', spec: object = {}, from = image) {
  const deployment = deploymentOf(name, podWith(from, cpu(amount)));
  return {...deployment, spec: {...deployment.spec, ...spec}};
}
const job = (name: string, amount: string, annotations: object = {}, from = image) =>
  make('batch/v1', 'Job', name, {
    metadata: {annotations},
    spec: {template: {spec: podWith(from, cpu(amount)).spec}},
  });
const hook = (events: string) => job('hook', '1', {'helm.sh/hook': events}, 'busybox');
const map = (name: string, metadata: object = {}) => make('v1', 'ConfigMap', name, {metadata});
const custom = (spec: object) => make('example.com/v1', 'Runner', 'r', {spec});
const claimSpec = (storage: string) => ({resources: {requests: {storage}}});
const database = (replicas: number) =>
  make('apps/v1', 'StatefulSet', 'db', {
    spec: {
      ...web('db').spec,
      replicas,
      volumeClaimTemplates: [{metadata: {name: 'data'}, spec: claimSpec('4Gi')}],
    },
  });
const reader = (group: string) =>
  rbac('Role', 'r', {rules: [{apiGroups: [group], resources: ['things'], verbs: ['get']}]});
const [policy, binding] = foreignPolicy('mine', 'configmaps', {expression: 'true'});
const kyverno = make('kyverno.io/v1', 'ClusterPolicy', 'need-team');
const helm = {labels: {'app.kubernetes.io/managed-by': 'Helm'}};
const old = (...objects: object[]) => ['--old', fileOf(...objects)];
const many = Array.from({length: 130}, (_, index) => `lab${index}`);
const secondImage = 'registry.example.com/web:2';

type Row = [
  name: string,
  manifests: object[] | string,
  args: string[],
  exit: number,
  mustSay: string[],
  mustNotSay?: string[],
];

const rows: Row[] = [
  [
    'a namespace that is a number',
    [map('m', {namespace: 2024})],
    lab(),
    1,
    ['metadata.namespace is not text'],
  ],
  [
    'a DaemonSet under a quota',
    [{...web('a'), kind: 'DaemonSet', spec: {...web('a').spec, replicas: undefined}}],
    fourCpus,
    0,
    ['one for each node'],
  ],
  [
    'Pods under a policy with no binding',
    [web('a')],
    ['--policies', fileOf(policy)],
    2,
    ['nothing was judged'],
    ['is allowed'],
  ],
  [
    'a ClusterRole, which no smaller rules would let pass',
    [{...reader('apps'), kind: 'ClusterRole'}],
    lab(),
    1,
    ['for 1 reason'],
  ],
  ['manifests that just fit together', [web('a', '2'), web('b', '2')], fourCpus, 0, ['all allowed']],
  [
    'one more than fits',
    [web('a', '2'), web('b', '2'), web('c')],
    fourCpus,
    1,
    ['lab/c is refused', 'also counted: Deployment a, Deployment b'],
  ],
  ['the same, separately', [web('a', '3'), web('b', '3')], [...fourCpus, '--separately'], 0, []],
  ['one object given twice', [web('a', '3'), web('a', '3')], fourCpus, 0, []],
  ['a workload with no replicas', [web('a', '3', {replicas: 0}), web('b', '3')], fourCpus, 0, []],
  ['Jobs, which take turns', [job('a', '3'), job('b', '3')], fourCpus, 0, []],
  [
    'a Job with no room beside a Deployment',
    [job('a', '3'), web('b', '3')],
    fourCpus,
    1,
    ['Pod of Job lab/a is refused'],
  ],
  [
    'a hook that ends before the Deployment starts',
    [web('b', '3'), job('a', '3', {'helm.sh/hook': 'pre-install'})],
    fourCpus,
    0,
    [],
  ],
  [
    "a count that Kubernetes' own ConfigMap takes from",
    [map('a'), map('b')],
    lab(quota({configmaps: '2'})),
    1,
    ['lab/b is refused'],
  ],
  [
    "a count that Helm's own Secret takes from",
    [make('v1', 'Secret', 's', {metadata: helm})],
    lab(quota({secrets: '1'})),
    1,
    ["Helm's record"],
  ],
  [
    'two namespaces that spend one budget',
    ['a', 'b'].map(namespace => podWith(image, cpu('3'), {namespace})),
    [
      '--tenants',
      fileOf(tenant('lab', ['a', 'b'], quota({'requests.cpu': '4'})), settings({webhook: {enabled: true}})),
    ],
    1,
    ["1 is left of the tenant's 4 for all its namespaces"],
  ],
  [
    'a LimitRange that the file brings',
    [
      web('a', '2'),
      make('v1', 'LimitRange', 'own', {spec: {limits: [{type: 'Container', default: {cpu: '1'}}]}}),
    ],
    ['--policies', fileOf(policy, binding)],
    1,
    ['the default of LimitRange own', 'set spec.template.spec.containers[0].resources.limits.cpu to 2'],
  ],

  [
    'a rollout with no room to surge',
    [web('a', '3', {}, secondImage)],
    [...fourCpus, ...old(web('a', '3'))],
    1,
    ['maxSurge to 0'],
  ],
  [
    'a rollout with room to surge',
    [web('a', '2', {}, secondImage)],
    [...fourCpus, ...old(web('a', '2'))],
    0,
    [],
  ],
  [
    'an update that replaces no Pod',
    [web('a', '3', {minReadySeconds: 5})],
    [...fourCpus, ...old(web('a', '3'))],
    0,
    [],
  ],
  [
    'a rollout that recreates',
    [web('a', '3', {strategy: {type: 'Recreate'}}, secondImage)],
    [...fourCpus, ...old(web('a', '3'))],
    0,
    [],
  ],
  [
    'a rollout that may stop one of four',
    [web('a', '1', {replicas: 4}, secondImage)],
    [...fourCpus, ...old(web('a', '1', {replicas: 4}))],
    0,
    [],
  ],
  [
    'claims that exist',
    [database(2)],
    [...lab(quota({'requests.storage': '4Gi'})), ...old(database(2))],
    0,
    [],
    ['A claim'],
  ],
  [
    'a claim more than exist',
    [database(3)],
    [...lab(quota({'requests.storage': '10Gi'})), ...old(database(2))],
    1,
    ['it needs requests.storage=4Gi, but 2Gi is left'],
  ],
  [
    'a claim that the file brings',
    [database(1), make('v1', 'PersistentVolumeClaim', 'data-db-0', {spec: claimSpec('4Gi')})],
    lab(quota({'requests.storage': '4Gi'})),
    0,
    [],
  ],

  [
    'an older test hook',
    [web('a'), hook('test-success')],
    ownRegistry,
    0,
    ['Job lab/hook is left out', 'busybox'],
    ['all allowed'],
  ],
  ['a hook for deletion', [web('a'), hook('pre-delete')], ownRegistry, 0, ['only as the hook pre-delete']],
  [
    'a test hook that also runs on install',
    [web('a'), hook('test, post-install')],
    ownRegistry,
    1,
    ['busybox'],
  ],
  [
    'a hook for upgrades, in an upgrade',
    [web('a'), hook('pre-upgrade')],
    [...ownRegistry, ...old(web('a'))],
    1,
    ['busybox'],
  ],
  ['nothing but a test hook', [hook('test')], ownRegistry, 2, ['nothing was judged']],
  [
    'a hook that is left out, for GitHub',
    [web('a'), hook('test')],
    [...ownRegistry, '-o', 'github'],
    0,
    ['::notice', 'left out'],
    ['::error'],
  ],
  [
    'a chart that names another namespace',
    [map('a', {...helm, namespace: 'kube-system'})],
    lab(),
    2,
    ['no namespace "kube-system"'],
  ],
  [
    'a chart templated with no -n',
    [map('a', {...helm, namespace: 'default'})],
    lab(),
    1,
    ['give "helm template" the same -n lab'],
  ],
  [
    'a label that appears twice',
    'apiVersion: v1\nkind: ConfigMap\nmetadata:\n  name: m\n  labels: {a: "not valid", a: b}\n',
    lab(),
    0,
    ['"a" appears twice', 'is allowed'],
  ],

  [
    'an unknown field',
    [web('a', '1', {replica: 2})],
    lab(),
    1,
    ['unknown field "spec.replica"', 'write replicas'],
  ],
  [
    'an unknown field under Helm 3',
    [web('a', '1', {replica: 2})],
    [...lab(), '--validate', 'warn'],
    0,
    ['warning: unknown field'],
  ],
  [
    'more namespaces than the sum has buckets, each with a quota of its own',
    [...many, 'lab7'].map((namespace, index) => map(`m${index}`, {namespace})),
    ['--tenants', fileOf(...many.map(name => tenant(name, [name], quota({configmaps: '2'}))))],
    1,
    ['ConfigMap lab7/m130 is refused', '131 manifests, 1 refused'],
  ],
  [
    'a Job with no restartPolicy',
    [job('j', '1')],
    lab(),
    0,
    ['warning: spec.template.spec.restartPolicy: the server refuses'],
  ],
  [
    'a Deployment with no selector',
    [web('a', '1', {selector: undefined})],
    lab(),
    0,
    ['warning: spec.selector: the server refuses'],
  ],
  ['a bad name under Helm 3', [map('My_Map')], [...lab(), '--validate', 'warn'], 1, ['not a valid name']],
  [
    'a port out of range',
    [make('v1', 'Service', 's', {spec: {ports: [{port: 80_800}]}})],
    lab(),
    1,
    ['65535'],
  ],
  [
    'a Deployment whose Pods do not restart',
    [deploymentOf('a', {...podWith(image), spec: {...podWith(image).spec, restartPolicy: 'Never'}})],
    lab(),
    1,
    ['spec.template.spec.restartPolicy'],
  ],
  [
    'an image beside the template of a custom kind',
    [custom({template: podWith(image), sidecar: {image: 'busybox'}})],
    ownRegistry,
    2,
    ['spec.sidecar.image'],
  ],
  [
    'a template that cannot be read beside one that can',
    [
      custom({
        a: {template: podWith(image)},
        b: {template: {spec: {containers: [{image: 'busybox', ports: 'x'}]}}},
      }),
    ],
    ownRegistry,
    2,
    ['spec.b.template'],
  ],
  [
    'replicas of a part of a custom kind',
    [custom({broker: {replicas: 3}})],
    lab(),
    2,
    ['spec.broker.replicas'],
  ],
  [
    'replicas of data',
    [make('example.com/v1', 'LogTopic', 't', {spec: {replicas: 3}})],
    lab(),
    0,
    ['makes no Pods'],
  ],
  [
    'an autoscaler under a quota',
    [
      web('a'),
      make('autoscaling/v2', 'HorizontalPodAutoscaler', 'a', {spec: {minReplicas: 9, maxReplicas: 9}}),
    ],
    fourCpus,
    0,
    ['Assumed: an autoscaler adds no Pods'],
  ],
  [
    'a hook that Helm deletes before the install',
    [
      map('a', {
        annotations: {'helm.sh/hook': 'pre-install', 'helm.sh/hook-delete-policy': 'hook-succeeded'},
      }),
      map('b'),
    ],
    lab(quota({configmaps: '2'})),
    0,
    ['all allowed'],
  ],
  [
    'a hook that stays beside the install',
    [map('a', {annotations: {'helm.sh/hook': 'pre-install'}}), map('b')],
    lab(quota({'count/configmaps': '2'})),
    1,
    ['ConfigMap a'],
  ],
  [
    'a template deep in a custom kind',
    [custom({groups: [{template: podWith('busybox')}]})],
    ownRegistry,
    1,
    ['spec.groups[0].template.spec.containers[0].image'],
  ],
  [
    'the replicas of a custom kind',
    [custom({replicas: 5, template: podWith(image, cpu('1'))})],
    fourCpus,
    1,
    ['5 replicas need'],
  ],
  [
    'a custom kind with an image and no template',
    [custom({image: 'busybox'})],
    ownRegistry,
    2,
    ['spec.image, so it may make Pods'],
  ],
  [
    'a custom kind with half a template',
    [custom({podTemplate: {spec: {containers: [{name: 'a'}]}}})],
    ownRegistry,
    2,
    ['may make Pods'],
  ],
  [
    'a custom kind with no sign of Pods',
    [custom({colour: 'red'})],
    ownRegistry,
    0,
    ['Assumed: a Runner makes no Pods'],
  ],
  ['a cluster-scoped class', [make('example.com/v1', 'RunnerClass', 'c')], lab(), 1, ['cluster scope']],
  [
    'a Role for a kind that nothing else names',
    [reader('example.com')],
    lab(),
    2,
    ['things.example.com'],
    ['is refused'],
  ],
  ['a Role for what no cluster adds to admin', [reader('apps')], lab(), 1, ['not currently held']],

  [
    'a policy with no binding',
    [map('m')],
    ['--policies', fileOf(policy)],
    2,
    ['no binding names mine'],
    ['is allowed'],
  ],
  ['a binding with no policy', [map('m')], ['--policies', fileOf(binding)], 2, ['nothing was judged']],
  [
    'a policy with no binding, beside tenants',
    [map('m')],
    [...lab(), '--policies', fileOf(policy)],
    0,
    ['policy-unbound'],
  ],
  [
    'a policy of Kyverno',
    [map('m')],
    ['--policies', fileOf(policy, binding, kyverno)],
    2,
    ['does not run Kyverno', 'need-team'],
  ],
  [
    'a constraint of Gatekeeper',
    [map('m')],
    ['--policies', fileOf(make('constraints.gatekeeper.sh/v1beta1', 'Labels', 'l'))],
    2,
    ['Gatekeeper'],
  ],
  [
    "a policy of Kyverno among the tenants' files",
    [map('m')],
    lab({}, kyverno),
    0,
    ['Assumed: Kyverno has no objection'],
  ],

  [
    'an image for a registry of your own',
    [podWith('quay.io/acme/db:16')],
    ownRegistry,
    1,
    ['copy the image to registry.example.com/acme/db:16'],
  ],
  [
    "an image for another's path on a public registry",
    [podWith('redis:7')],
    allowing('docker\\.io/acme/.*'),
    1,
    ['you can'],
    ['acme/redis'],
  ],
  [
    'an image for a public registry',
    [podWith('docker.io/acme/db:16')],
    allowing('ghcr\\.io/.*'),
    1,
    ['you can'],
    ['ghcr.io/acme', 'ghcr.io/db'],
  ],
  [
    'a short name of an allowed image',
    [podWith('redis:7')],
    allowing('docker\\.io/library/.*'),
    1,
    ['image to docker.io/library/redis:7'],
  ],
  [
    "a right that a controller's role has",
    [map('m')],
    [
      ...lab(
        {},
        rbac('Role', 'lab/operator', {rules: [{apiGroups: ['*'], resources: ['*'], verbs: ['*']}]}),
        {
          ...bindingOf('lab', 'operator', 'operator', [serviceAccount('lab', 'operator')]),
          roleRef: {apiGroup: 'rbac.authorization.k8s.io', kind: 'Role', name: 'operator'},
        },
      ),
      '--as',
      'vera',
    ],
    1,
    ['--clusterrole=edit'],
    ['operator -', '=operator'],
  ],
  [
    'a right across the cluster',
    [rbac('ClusterRole', 'wide', {})],
    lab(),
    1,
    ['you can: leave it out'],
    ['bind a ClusterRole'],
  ],
];

const check = (manifests: object[] | string, args: string[]) =>
  capsule(['check', '-f', '-', ...args], {
    stdin: typeof manifests === 'string' ? manifests : listOf(manifests),
  });

for (const [name, manifests, args, exit, mustSay, mustNotSay = []] of rows) {
  test(name, async t => assertOutcome(t, {exit: [exit], mustSay, mustNotSay}, await check(manifests, args)));
}

const forty = Array.from({length: 40}, (_, index) =>
  web(`web-${index}`, '1', {}, `docker.io/acme/web-${index}:1`),
);

test('one cause that refuses forty objects is one reason with a list', async t => {
  const {stdout} = await check([...forty, map('fine')], ownRegistry);
  t.regex(stdout, /^ConfigMap lab\/fine is allowed.*\n\nOne reason refuses 40 objects\.\n/);
  t.is(stdout.match(/decided by/g)?.length, 1);
  t.is(stdout.match(/^ +Each Pod of Deployment lab\/web-\d+ +<stdin>:\d+ +.*acme\/web-\d+:1/gm)?.length, 40);
  t.regex(stdout, /41 manifests, 40 refused\.\n$/);
});

test('an object keeps the reasons that are its own', async t => {
  const tenants = lab({
    containerRegistries: {allowed: ['registry.example.com']},
    ...quota({'requests.cpu': '39'}),
  });
  t.regex(
    (await check(forty, tenants)).stdout,
    /web-39 is refused for 2 reasons\.\n +1\. it needs requests\.cpu=1[^]*1 reason in common with others/,
  );
});

test('what cannot be told of forty objects is said once', async t => {
  const {stdout} = await check(forty, ownRegistry.slice(0, 2));
  t.is(stdout.match(/no namespace "default"/g)?.length, 1);
});
