// The platform offline. test/cluster/platform.test.ts has every case on a real API server.
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import test from 'ava';
import {capsule, folderWith, projectRoot} from '../../../test/support/cli.js';
import {simulatedState} from '../../../test/support/offline-cases.js';
import {ann, clusterRights} from '../../../test/support/platform.js';
import {compiled, rendered, settings, tenant} from '../../../test/support/repository.js';
import {admit, runValidation} from '../../kube/admission/admit.js';
import {userNamed} from '../../kube/admission/review.js';
import {platformKeys} from './guards/platform-keys.js';

const oak = tenant('oak', ['oak-a'], {
  owners: [ann],
  containerRegistries: {allowed: ['registry.example']},
  networkPolicies: {items: [{podSelector: {}, policyTypes: ['Ingress']}]},
  additionalRoleBindings: [{clusterRoleName: 'admin', subjects: [{kind: 'User', name: 'bob'}]}],
  rules: [{enforce: {action: 'allow', metadata: [{kinds: ['Pod'], labels: {billing: {managed: 'oak'}}}]}}],
});

test('an admitted Pod makes no call to the authorizer, even with our label copied to it', async t => {
  const state = simulatedState((await rendered(settings({exempt: ['solver']}), oak)).objects);
  const controller = 'system:serviceaccount:kube-system:replicaset-controller';
  for (const [user, labels] of [
    ['ann', {}],
    [controller, {}],
    [controller, {'capsule-gitops/managed-by': 'git'}],
  ] as const) {
    const metadata = {generateName: 'web-', namespace: 'oak-a', labels} as any;
    const object = {
      apiVersion: 'v1',
      kind: 'Pod',
      metadata,
      spec: {containers: [{name: 'a', image: 'registry.example/a:1'}]},
    };
    const {outcome, authorizerChecks} = admit(state, {operation: 'CREATE', object, user: userNamed(user)});
    t.deepEqual([outcome, authorizerChecks], ['allowed', []]);
  }
});

test('check says when a verdict rests on the right in every namespace', async t => {
  const tenants = folderWith({'oak.json': oak});
  const rights = clusterRights('cni', 'patch networkpolicies.networking.k8s.io');
  const policies = folderWith({'role.json': rights[0], 'binding.json': rights[1]});
  const metadata = {name: 'capsule-oak-0', namespace: 'oak-a', finalizers: ['example.com/keep']};
  const manifest = folderWith({
    'policy.json': {apiVersion: 'networking.k8s.io/v1', kind: 'NetworkPolicy', metadata},
  });
  const checkAs = async (user: string) => {
    const {stdout} = await capsule([
      'check',
      '-f',
      manifest,
      '--tenants',
      tenants,
      '--policies',
      policies,
      '--as',
      user,
      '-o',
      'json',
    ]);
    const [{outcome, notes}] = JSON.parse(stdout).results;
    return [outcome, notes];
  };
  t.deepEqual(await checkAs('cni'), [
    'allowed',
    [
      '"cni" passes capsule-gitops-rendered only as the platform, by the right to patch networkpolicies.networking.k8s.io in every namespace',
    ],
  ]);
  t.deepEqual(await checkAs('bob'), [
    'refused',
    [
      'a caller who may update networkpolicies.networking.k8s.io in every namespace counts as the platform, and would pass capsule-gitops-rendered; "bob" may not',
    ],
  ]);
  t.deepEqual(await checkAs('ann'), ['refused', undefined]);
});

test('check says when a caller is exempt', async t => {
  const tenants = folderWith({'oak.json': oak, 'settings.json': settings({exempt: ['bob']})});
  const spec = {containers: [{name: 'a', image: 'evil.example/a:1'}]};
  const manifest = folderWith({'pod.json': {apiVersion: 'v1', kind: 'Pod', metadata: {name: 'p'}, spec}});
  const {stdout} = await capsule([
    'check',
    '-f',
    manifest,
    '-n',
    'oak-a',
    '--tenants',
    tenants,
    '--as',
    'bob',
  ]);
  t.regex(stdout, /is allowed.*\n +note: Settings lists "bob" under exempt/);
});

const exemptions = {
  'system:serviceaccount:cert-manager:cert-manager': [],
  'knative-controller': [],
  'system:serviceaccount:kube-system:replicaset-controller': ['exempt-controller'],
  'system:serviceaccount:kube-system:job-controller': ['exempt-controller'],
  'system:kube-controller-manager': ['exempt-controller'],
  'system:serviceaccount:oak-a:robot': ['namespace-exempt'],
  'system:serviceaccount:cert-manager': ['invalid-identity'],
  'system:serviceaccount:cert-manager:*': ['invalid-identity'],
  'system:serviceaccounts:cert-manager': ['invalid-identity'],
  'solver\nann': ['invalid-name'],
};
for (const [name, codes] of Object.entries(exemptions)) {
  test(`exempt ${codes.length > 0 ? 'refuses' : 'takes'} ${JSON.stringify(name)}`, async t => {
    const {diagnostics} = await compiled(settings({exempt: [name]}), oak);
    t.deepEqual(
      diagnostics.map(({code}) => code),
      codes,
    );
  });
}

test('an exempt list keeps format 1, and never holds for an owner', async t => {
  const {objects, one} = await rendered(settings({exempt: ['ann', 'bob']}), oak);
  t.is(one('Namespace', 'oak-a').metadata.annotations['capsule-gitops/format'], '1');
  const object = {
    apiVersion: 'v1',
    kind: 'Pod',
    metadata: {name: 'p', namespace: 'oak-a'},
    spec: {containers: [{name: 'a', image: 'evil.example/a:1'}]},
  };
  const outcomeFor = (user: string) =>
    admit(simulatedState(objects), {operation: 'CREATE', object, user: userNamed(user)}).outcome;
  t.deepEqual(['ann', 'bob'].map(outcomeFor), ['refused', 'allowed']);
});

test("the manual lists each of the platform's keys", t => {
  const page = readFileSync(join(projectRoot, 'docs/platforms.md'), 'utf8');
  t.deepEqual(
    Object.values(platformKeys)
      .flat()
      .filter(key => !page.includes(`\`${key}\``)),
    [],
  );
});

test("a rule against every annotation spares Kubernetes' own records, and nothing from a template", async t => {
  const rule = {apiGroups: ['*'], kinds: ['*'], annotations: {'.*': {values: [{exp: '.*'}]}}};
  const {objects} = await rendered(
    tenant('oak', ['oak-a'], {rules: [{enforce: {action: 'deny', metadata: [rule]}}]}),
  );
  const state = simulatedState(objects);
  const outcomeOf = (user: string, type: string, key: string, operation: 'CREATE' | 'UPDATE') => {
    const [apiVersion, kind] = type.split(' ');
    const oldObject = {apiVersion, kind, metadata: {name: 'a', namespace: 'oak-a'}};
    const object = {...oldObject, metadata: {...oldObject.metadata, annotations: {[key]: '1'}}};
    const request = {operation, object, user: userNamed(user), ...(operation === 'UPDATE' && {oldObject})};
    return runValidation(state, request).reasons.some(({message}) => message.includes('is denied'))
      ? 'refused'
      : 'allowed';
  };
  const kubernetes = 'system:kube-controller-manager';
  const [revision, bound] = ['deployment.kubernetes.io/revision', 'pv.kubernetes.io/bind-completed'];
  t.is(outcomeOf(kubernetes, 'apps/v1 ReplicaSet', revision, 'CREATE'), 'allowed');
  t.is(outcomeOf(kubernetes, 'v1 PersistentVolumeClaim', bound, 'UPDATE'), 'allowed');
  t.is(outcomeOf('alice', 'apps/v1 ReplicaSet', revision, 'CREATE'), 'refused');
  t.is(outcomeOf(kubernetes, 'v1 Pod', revision, 'CREATE'), 'refused');
  t.is(outcomeOf(kubernetes, 'v1 PersistentVolumeClaim', bound, 'CREATE'), 'refused');
});

test('a rule that names a kind binds Kubernetes too, where a wildcard does not', async t => {
  for (const [kinds, outcome] of [
    [['*'], 'allowed'],
    [['Service*'], 'allowed'],
    [['ServiceAccount'], 'refused'],
    [['Pod', 'ServiceAccount'], 'refused'],
  ] as const) {
    const rules = [{enforce: {action: 'allow', metadata: [{kinds, labels: {team: {required: true}}}]}}];
    const state = simulatedState((await rendered(tenant('oak', ['oak-a'], {rules}))).objects);
    const object = {
      apiVersion: 'v1',
      kind: 'ServiceAccount',
      metadata: {name: 'default', namespace: 'oak-a'},
    };
    t.is(
      runValidation(state, {operation: 'CREATE', object, user: userNamed('system:kube-controller-manager')})
        .outcome,
      outcome,
      kinds.join(),
    );
  }
});
