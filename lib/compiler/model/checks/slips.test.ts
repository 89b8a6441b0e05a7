import test from 'ava';
import {
  bindingOf,
  compiled,
  namespace,
  tenant,
  tenantOwner,
  user,
} from '../../../../test/support/repository.js';

const lab = (spec: object) => [tenant('lab', ['lab'], spec)];
const owner = (name: string) => lab({owners: [{kind: 'Group', name}]});
const role = (name: string) => lab({owners: [{...user('alice'), clusterRoles: [name]}]});
const counting = (name: string) => lab({resourceQuotas: {items: [{hard: {[name]: '1'}}]}});
const labelled = (key: string, value: string, field = 'labels') =>
  lab({namespaceOptions: {additionalMetadata: {[field]: {[key]: value}}}});
const images = (entry: object, action = 'allow') =>
  lab({rules: [{enforce: {action, workloads: {registries: [entry]}}}]});
const passed = (apiVersion: string, kind: string, rest: object = {}) => [
  ...lab({}),
  {apiVersion, kind, metadata: {name: 'x'}, ...rest},
];
const enforce = 'pod-security.kubernetes.io/enforce';

const slips: [documents: object[], code: string, fix: string][] = [
  [owner('lab\u202fadmins'), 'lookalike-character', 'type an ordinary space'],
  [owner('lab\u2013admins'), 'lookalike-character', 'type a hyphen'],
  [owner('lab-\u0430dmins'), 'lookalike-character', 'type the text again'],
  [lab({storageClasses: {allowed: ['fast\u200b']}}), 'lookalike-character', 'type the text again'],
  [images({exp: 'ghcr\\.io/acme\u00ad/.*'}, 'deny'), 'lookalike-character', 'type the text again'],
  [owner('<team-group>'), 'placeholder', 'fill in'],
  [owner('<you@example.com>'), 'placeholder', 'fill in'],
  [owner('team-__NAME__'), 'placeholder', 'fill in'],
  [owner('team-PLACEHOLDER'), 'placeholder', 'fill in'],
  [passed('v1', 'ConfigMap', {data: {run: 'echo ${HOME}', port: 80}}), 'invalid-object', 'correct the value'],
  [owner('CHANGEME'), 'placeholder', 'fill in'],
  [role('Admin'), 'unknown-role', 'write admin'],
  [role('viewer'), 'unknown-role', 'write view'],
  [role('cluster_admin'), 'unknown-role', 'write cluster-admin'],
  [
    lab({additionalRoleBindings: [{clusterRoleName: 'eidt', subjects: [user('bob')]}]}),
    'unknown-role',
    'write edit',
  ],
  [[...lab({}), tenantOwner('bob', {}, {clusterRoles: ['admins']})], 'unknown-role', 'write admin'],
  [[...lab({}), bindingOf('lab', 'b', 'editor', [user('bob')])], 'unknown-role', 'write edit'],
  [counting('limits.amd.com/gpu'), 'counts-nothing', 'write requests.amd.com/gpu'],
  [counting('count/deployments'), 'counts-nothing', 'write count/deployments.apps'],
  [counting('count/job.batch'), 'counts-nothing', 'write count/jobs.batch'],
  [counting('count/namespaces'), 'counts-nothing', 'in no namespace'],
  [counting('requests/cpu'), 'counts-nothing', 'write requests.cpu'],
  [counting('gold.storageclass.storage.k8s.io/storage'), 'counts-nothing', 'k8s.io/requests.storage'],
  [labelled('pod-security.k8s.io/enforce', 'baseline'), 'pod-security-label', `write the label ${enforce}`],
  [
    labelled('podsecurity.kubernetes.io/enforce', 'baseline'),
    'pod-security-label',
    `write the label ${enforce}`,
  ],
  [labelled(enforce, 'baseline', 'annotations'), 'pod-security-label', `write the label ${enforce}`],
  [labelled(enforce, 'Restricted'), 'pod-security-label', 'write restricted'],
  [labelled(`${enforce}-version`, '1.33'), 'pod-security-label', 'write v1.33'],
  [[...lab({}), namespace('other', {[enforce]: 'strict'})], 'pod-security-label', 'baseline or restricted'],
  [images({exp: 'ghcr\\.io'}), 'never-matches', "write 'ghcr\\.io/.*'"],
  [images({exp: '^ghcr\\.io/acme/$'}, 'deny'), 'never-matches', "write 'ghcr\\.io/acme/.*'"],
  [images({exact: ['ghcr.io']}, 'deny'), 'never-matches', "write exp: 'ghcr\\.io/.*'"],
  [images({exp: 'https://ghcr\\.io/.*'}), 'never-matches', "write 'ghcr\\.io/.*'"],
  [
    lab({ingressOptions: {allowedHostnames: {allowed: ['https://lab.example']}}}),
    'never-matches',
    "write 'lab.example'",
  ],
  [passed('batch/v1beta1', 'CronJob'), 'unserved-version', 'write batch/v1'],
  [passed('autoscaling/v2beta2', 'HorizontalPodAutoscaler'), 'unserved-version', 'write autoscaling/v2'],
  [passed('policy/v1beta1', 'PodSecurityPolicy'), 'unserved-version', 'remove it'],
  [passed('v1', 'ConfigMap', {data: {port: 80}}), 'invalid-object', 'correct the value'],
  [passed('rbac.authorization.k8s.io/v1', 'ClusterRole', {rule: []}), 'invalid-object', 'write rules'],
  [passed('v1', 'ConfigMap', {metadata: {name: 'My_Map'}}), 'invalid-object', 'lower-case'],
];
for (const [index, [documents, code, fix]] of slips.entries()) {
  test(`${code} ${index}: still renders, and says "${fix}"`, async t => {
    const {output, diagnostics} = await compiled(...documents);
    t.truthy(output);
    t.like(diagnostics, {length: 1, 0: {severity: 'warning', code}});
    t.true(diagnostics[0].fix.includes(fix), diagnostics[0].fix);
  });
}

const sound: Record<string, object[][]> = {
  names: [
    'Lab Admins',
    'équipe-été',
    'команда',
    '開発チーム',
    'exchange-media',
    'aws__prod__admins',
    'Ann Lee <ann@example.com>',
    'user-placeholder',
    'todo-app',
  ].map(owner),
  roles: [
    ...['audit', 'review', 'admin-lite', 'system:aggregate-to-view'].map(role),
    [
      ...role('viewer'),
      {apiVersion: 'rbac.authorization.k8s.io/v1', kind: 'ClusterRole', metadata: {name: 'viewer'}},
    ],
  ],
  quotas: [
    'requests.nvidia.com/gpu',
    'count/secrets',
    'count/widgets.example.com',
    'count/ingresses.networking.k8s.io',
    'gold.storageclass.storage.k8s.io/persistentvolumeclaims',
    'gpu.example.com.deviceclass.resource.k8s.io/devices',
    'openshift.io/imagestreams',
  ].map(counting),
  labels: [labelled(`${enforce}-version`, 'v1.33'), labelled('security.example.com/enforce', 'yes')],
  images: [
    images({exp: '^ghcr\\.io/acme/'}),
    images({exp: 'ghcr\\.io/acme/'}, 'deny'),
    images({exact: ['nginx:1.27', 'busybox']}),
  ],
  'objects that Flux finishes': [
    passed('v1', 'Secret', {data: {key: 'ENC[AES256_GCM,data:abc=]'}, sops: {version: '3.9.0'}}),
    passed('v1', 'ConfigMap', {metadata: {name: 'x', labels: {stage: '${stage}'}}}),
  ],
  versions: [passed('autoscaling/v1', 'HorizontalPodAutoscaler'), passed('example.com/v1beta1', 'CronJob')],
};
for (const [name, repositories] of Object.entries(sound)) {
  test(`says nothing of sound ${name}`, async t => {
    for (const documents of repositories) t.deepEqual((await compiled(...documents)).diagnostics, []);
  });
}

test('a placeholder that is no valid name is not told to use lower case', async t => {
  const {diagnostics} = await compiled(tenant('lab', ['<namespace>']));
  t.regex(diagnostics[0].fix, /placeholder.*ignore in Settings/);
});
