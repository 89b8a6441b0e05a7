import test from 'ava';
import fc from 'fast-check';
import jsonPatch from 'fast-json-patch';
import {
  configMap,
  deployment,
  make,
  namespace,
  pod,
  policyScenario,
  rbac,
} from '../../../test/support/admission-scenario.js';
import {randomObjects} from '../../../test/support/random-tenants.js';
import {CannotTell} from '../../util/errors.js';
import type {KubeObject} from '../core/object.js';
import {admit, runMutation, runValidation} from './admit.js';
import {quotaUsage} from './plugins/usage.js';
import {bindingsAllowing} from './rbac/authorize.js';
import {formatAmounts} from './resource-lists.js';
import {userNamed} from './review.js';
import {clusterState} from './state.js';
import type {PolicyReason} from './types.js';
import {dependentsOf} from './workloads.js';

const admin = userNamed('admin', ['system:masters']);
const create = (object: KubeObject, user = admin) => ({operation: 'CREATE' as const, object, user});
const policy = (name: string, spec: object) =>
  policyScenario(name, {resources: '*', matchConstraints: {objectSelector: {}}, ...spec}, []).given;
const cluster = (...objects: KubeObject[]) => clusterState([namespace('lab'), ...objects]);
const repository = (...objects: KubeObject[]) =>
  clusterState([namespace('lab'), ...objects], {partial: true});
const refusing = policy('never', {validations: [{expression: 'false'}]});
const bind = (role: string, user: string) =>
  rbac('RoleBinding', `lab/${user}`, {
    roleRef: {kind: 'ClusterRole', name: role},
    subjects: [{kind: 'User', name: user}],
  });
const lookingAt = (expression: string) => policy('look', {validations: [{expression}]});
const patching = (operation: string) =>
  policy('patch', {
    mutations: [{patchType: 'JSONPatch', jsonPatch: {expression: `[JSONPatch{${operation}}]`}}],
  });

test("gives every reason, in the server's order, and leaves its input alone", t => {
  const state = cluster(
    ...refusing,
    make('v1', 'ResourceQuota', 'lab/q', {spec: {hard: {pods: 0}}}),
    make('v1', 'LimitRange', 'lab/l', {spec: {limits: [{type: 'Container', max: {cpu: 1}}]}}),
  );
  const object = pod('lab', {resources: {limits: {cpu: 2}}}, {priorityClassName: 'none'});
  const before = structuredClone(object);
  const {reasons} = admit(state, create(object, userNamed('stranger')));
  t.deepEqual(
    reasons.map(({stage}) => stage),
    ['rbac', 'plugin', 'limit-range', 'validating-policy', 'quota'],
  );
  t.deepEqual(object, before);
});

test("a policy's reason can evaluate its variables and trace its expression", t => {
  const expression = 'variables.count < 3';
  const variables = [{name: 'count', expression: 'object.spec.replicas'}];
  const state = cluster(
    ...policy('few', {variables, validations: [{expression: 'true'}, {expression, reason: 'Forbidden'}]}),
  );
  const [reason] = admit(state, create(deployment('lab', 5))).reasons as PolicyReason[];
  t.like(reason, {
    index: 1,
    expression,
    actions: ['Deny'],
    statusReason: 'Forbidden',
    binding: {metadata: {name: 'few-0'}},
  });
  t.like(reason.evaluate('variables.count'), {kind: 'value', value: 5});
  t.true(reason.trace().some(({seen}) => seen.some(({value}) => value === 5)));
});

test('collects audit failures and annotations', t => {
  const auditAnnotations = [
    {key: 'size', valueExpression: "'has ' + string(object.spec.replicas)"},
    {key: 'nothing', valueExpression: 'null'},
  ];
  const bindings = [{validationActions: ['Audit']}, {validationActions: ['Audit']}];
  const verdict = admit(
    cluster(...policy('big', {validations: [{expression: 'false'}], auditAnnotations, bindings})),
    create(deployment('lab', 60)),
  );
  t.like(verdict, {outcome: 'allowed', warnings: [], audits: {length: 2}});
  t.deepEqual(verdict.auditAnnotations, {'big/size': 'has 60'});
});

const service = make('v1', 'Service', 'lab/s', {spec: {type: 'NodePort', ports: [{port: 80}]}});
const untold: [string, KubeObject[], KubeObject, string][] = [
  ['a function that it lacks', lookingAt('object.metadata.name.isNovel()'), configMap('lab/m'), 'isNovel'],
  [
    'a node port that the server picks',
    lookingAt('object.spec.ports.all(p, p.nodePort < 31000)'),
    service,
    'the server picks',
  ],
  [
    'the priority of an unknown class',
    lookingAt('object.spec.priority < 9'),
    pod('lab', {}, {priorityClassName: 'x'}),
    'PriorityClass "x"',
  ],
  [
    'managed fields',
    lookingAt('size(object.metadata.managedFields) == 1'),
    configMap('lab/m'),
    'managedFields',
  ],
  ['a namespace that it does not have', [], configMap('other/m'), 'namespace "other"'],
  ['a version that is no longer served', [], make('batch/v1beta1', 'CronJob', 'lab/c'), 'write batch/v1'],
];
for (const [name, objects, object, words] of untold) {
  test(`cannot tell with ${name}`, t => {
    const {outcome, unknowns} = admit(repository(...objects), create(object));
    t.is(outcome, 'unknown');
    t.true(unknowns[0].includes(words), unknowns[0]);
  });
}

test('what the server picks matters only to a policy that reads it', t => {
  t.is(
    admit(repository(...lookingAt('object.spec.ports.all(p, p.port == 80)')), create(service)).outcome,
    'allowed',
  );
});

test('a refusal stands beside an unknown validation, but not after an unknown mutation', t => {
  const request = create(configMap('lab/m'));
  t.is(admit(cluster(...refusing, ...lookingAt('novel()')), request).outcome, 'refused');
  t.is(
    admit(cluster(...refusing, ...patching("op: 'add', path: '/data', value: novel()")), request).outcome,
    'unknown',
  );
});

test('a role that a repository lacks is unknown, and one that a cluster lacks grants nothing', t => {
  const request = create(configMap('lab/m'), userNamed('kim'));
  t.is(admit(repository(bind('elsewhere', 'kim')), request).outcome, 'unknown');
  t.is(admit(cluster(bind('elsewhere', 'kim')), request).outcome, 'refused');
});

test('a piece of the state can be replaced, or be unknown', t => {
  const base = cluster();
  const request = create(configMap('lab/m'), userNamed('kim'));
  t.is(admit({...base, authorize: () => true}, request).outcome, 'allowed');
  const list = (kind: string, within?: string) => {
    if (kind === 'ResourceQuota') throw new CannotTell('no right to list quotas');
    return base.list(kind, within);
  };
  t.like(admit({...base, list, authorize: () => true}, request), {
    outcome: 'unknown',
    unknowns: ['no right to list quotas'],
  });
});

test('a live quota counts what is used, and an update only what it adds', t => {
  const status = {hard: {'requests.storage': '10Gi'}, used: {'requests.storage': '8Gi'}};
  const state = cluster(make('v1', 'ResourceQuota', 'lab/q', {metadata: {resourceVersion: '1'}, status}));
  const claim = (storage: string) =>
    make('v1', 'PersistentVolumeClaim', 'lab/c', {spec: {resources: {requests: {storage}}}});
  t.like(admit(state, create(claim('3Gi'))).reasons, [
    {requested: '3Gi', used: '8Gi', hard: '10Gi', left: '2Gi'},
  ]);
  t.is(
    admit(state, {...create(claim('3Gi')), operation: 'UPDATE', oldObject: claim('1Gi')}).outcome,
    'allowed',
  );
});

test('refuses a value of the wrong type or an unknown kind, and warns of an unknown field', t => {
  const messages = (object: KubeObject) => {
    const {reasons, warnings} = admit(repository(), create(object));
    return [...reasons, ...warnings].map(({message}) => message);
  };
  t.deepEqual(messages(configMap('lab/m', {'a.b': 1})), ['data["a.b"] must be a string']);
  t.deepEqual(messages(pod('lab', {}, {containers: 'app'})), ['spec.containers must be a list']);
  t.deepEqual(messages(pod('lab', {constructor: 1})), ['unknown field "spec.containers[0].constructor"']);
  t.deepEqual(messages(make('v1', 'Deployment', 'lab/d')), [
    'no matches for kind "Deployment" in version "v1"',
  ]);
});

test('mutate gives a patch, and keeps fields that it does not know', t => {
  const object = pod('lab', {}, {fromTheFuture: true});
  const {patch} = runMutation(
    cluster(...patching("op: 'add', path: '/spec/hostname', value: 'h'")),
    create(object),
  );
  t.deepEqual(patch, [{op: 'add', path: '/spec/hostname', value: 'h'}]);
  t.like(jsonPatch.applyPatch(object, patch).newDocument, {spec: {fromTheFuture: true}});
});

test('validate runs nothing but the validating policies', t => {
  const {reasons} = runValidation(
    cluster(...refusing),
    create(pod('lab', {}, {priorityClassName: 'none'}), userNamed('stranger')),
  );
  t.deepEqual(
    reasons.map(({stage}) => stage),
    ['validating-policy'],
  );
});

test('names the bindings that grant a verb', t => {
  const state = cluster(bind('view', 'vi'), bind('edit', 'ed'));
  const names = (verb: string, user?: string) =>
    bindingsAllowing(
      state,
      {verb, resource: 'configmaps', namespace: 'lab'},
      user ? userNamed(user) : undefined,
    )
      .filter(({binding}) => binding.kind === 'RoleBinding')
      .map(({binding}) => binding.metadata.name);
  t.deepEqual(
    [names('get'), names('create'), names('get', 'vi'), names('create', 'vi')],
    [['ed', 'vi'], ['ed'], ['vi'], []],
  );
});

test("a Pod's usage counts its largest init container and extended resources", t => {
  const initContainers = [{name: 'i', image: 'i', resources: {requests: {cpu: 3}}}];
  const object = pod('lab', {resources: {limits: {cpu: 1, 'example.com/gpu': 2}}}, {initContainers});
  t.deepEqual(formatAmounts(quotaUsage(object)), {
    'count/pods': '1',
    pods: '1',
    cpu: '3',
    'requests.cpu': '3',
    'limits.cpu': '1',
    'requests.example.com/gpu': '2',
  });
});

test("nothing in a reason shows a Secret's values", t => {
  const state = cluster(
    ...policy('leaky', {
      variables: [{name: 'all', expression: 'object.data'}],
      validations: [
        {
          expression: "object.data.key.substring(2) == ''",
          messageExpression: "'is ' + object.data.key.substring(2)",
        },
        {expression: 'object.metadata.labels[object.data.key] == 1'},
      ],
      auditAnnotations: [{key: 'value', valueExpression: 'string(object.data.key)'}],
    }),
  );
  const secret = make('v1', 'Secret', 'lab/s', {
    metadata: {labels: {a: 'b'}},
    stringData: {key: 'correct horse'},
  });
  const {reasons, auditAnnotations} = admit(state, create(secret));
  const shown = (reasons as PolicyReason[]).map(each => [each, each.trace(), each.evaluate('variables.all')]);
  t.is(shown.length, 2);
  t.notRegex(
    JSON.stringify([shown, auditAnnotations]),
    new RegExp(`horse|${btoa('correct horse').slice(2, 12)}`),
  );
});

test('no value in any field makes it throw', t => {
  const limits = make('v1', 'LimitRange', 'lab/l', {spec: {limits: [{type: 'Container', max: {cpu: 1}}]}});
  const guarded = namespace('lab', {'pod-security.kubernetes.io/enforce': 'restricted'});
  const state = repository(
    guarded,
    limits,
    make('v1', 'ResourceQuota', 'lab/q', {spec: {hard: {cpu: 1}}}),
    bind('admin', 'kim'),
  );
  const sound = ['Pod', 'Service', 'PersistentVolumeClaim', 'Deployment'].flatMap(kind =>
    randomObjects(kind, 3, ['lab'], 1),
  );
  const renamed = sound.flatMap(object => [
    {...object, apiVersion: 'example.com/v1'},
    ...(object.kind === 'Deployment' ? ['StatefulSet', 'DaemonSet'].map(kind => ({...object, kind})) : []),
    ...(object.kind === 'Deployment'
      ? ['Job', 'CronJob'].map(kind => ({...object, apiVersion: 'batch/v1', kind}))
      : []),
  ]);
  const pointersIn = (value: unknown, at: string): string[] =>
    Object.entries(typeof value === 'object' ? (value ?? {}) : {}).flatMap(([key, inner]) => {
      const pointer = `${at}/${jsonPatch.escapePathComponent(key)}`;
      return [pointer, ...pointersIn(inner, pointer)];
    });
  const damaged = fc
    .constantFrom(...sound, ...renamed, bind('view', 'x'))
    .chain(object =>
      fc
        .tuple(
          fc.constantFrom(
            ...pointersIn(object, '').filter(path => !/^\/(apiVersion|kind|metadata)$/.test(path)),
          ),
          fc.constantFrom<unknown>(null, '', 'x', -1, 0.5, true, [], [null], {}),
        )
        .map(
          ([path, value]) =>
            jsonPatch.applyPatch(object, [{op: 'replace', path, value}], false, false).newDocument,
        ),
    );
  const property = fc.property(damaged, fc.boolean(), (object, isUpdate) => {
    const request = {
      ...create(object, userNamed('kim')),
      ...(isUpdate && {operation: 'UPDATE' as const, oldObject: object}),
    };
    for (const each of dependentsOf(admit(state, request).object ?? make('v1', 'Secret', 's')))
      admit(state, each);
  });
  t.notThrows(() => fc.assert(property, {seed: 1, numRuns: 1500}));
});

test('a ClusterRole that aggregates others is an escalation, though it lists no rule', t => {
  const state = cluster(
    rbac('ClusterRole', 'role-writer', {
      rules: [{apiGroups: ['rbac.authorization.k8s.io'], resources: ['clusterroles'], verbs: ['create']}],
    }),
    rbac('ClusterRoleBinding', 'role-writer', {
      roleRef: {kind: 'ClusterRole', name: 'role-writer'},
      subjects: [{kind: 'User', name: 'ada'}],
    }),
  );
  const stagesFor = (body: object) =>
    admit(state, create(rbac('ClusterRole', 'new', body), userNamed('ada'))).reasons.map(({stage}) => stage);
  t.deepEqual(stagesFor({}), []);
  t.deepEqual(stagesFor({aggregationRule: {clusterRoleSelectors: [{matchLabels: {a: 'b'}}]}}), [
    'escalation',
  ]);
});
