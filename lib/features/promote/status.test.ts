import test from 'ava';
import {probesFor} from './await-authorizer.js';
import {promotedAs} from './find.js';
import {formatRoles} from './result.js';
import {isLabelled, planSlots} from './status.js';

const subject = {kind: 'ServiceAccount', name: 'robot', namespace: 'a'};
const robot = (labels = {}) => ({name: 'robot', namespace: 'a', object: {metadata: {labels}}}) as any;
const promoted = {'projectcapsule.dev/promote': 'true'};

function slot(
  role: string,
  {source = 'a', selector = undefined as unknown, subjects = [] as object[], name = 'capsule:slot:1'} = {},
) {
  const text = typeof selector === 'string' ? selector : JSON.stringify(selector);
  const annotations = {'capsule-gitops/slot-source': source, 'capsule-gitops/slot-selector': text};
  return {
    metadata: {name, namespace: 'a', labels: {'capsule-gitops/slot': 'rules'}, annotations},
    roleRef: {name: role},
    subjects,
  } as any;
}

const rolesIn = (plan: ReturnType<typeof planSlots>) =>
  Object.fromEntries(
    Object.entries(plan).map(([step, slots]) => [step, slots.map(({roleRef}) => roleRef.name)]),
  );

const bindings = [
  slot('open'),
  slot('by-label', {selector: {matchLabels: promoted}}),
  slot('filled', {subjects: [subject]}),
  slot('outgrown', {selector: {matchLabels: {tier: 'gold'}}, subjects: [subject]}),
  slot('namesake', {source: 'b', subjects: [{...subject, namespace: 'b'}]}),
  slot('garbled', {selector: '{'}),
  slot('lookalike', {name: 'mine'}),
];

test('a promotion enters only real slots whose source and selector fit, and leaves the others', t => {
  t.deepEqual(rolesIn(planSlots({bindings}, robot(), 'rules', true)), {
    enter: ['open', 'by-label'],
    stay: ['filled'],
    leave: ['outgrown'],
  });
});

test('a demotion leaves every slot of its kind', t => {
  t.deepEqual(rolesIn(planSlots({bindings}, robot(), 'rules', false)), {
    enter: [],
    stay: [],
    leave: ['filled', 'outgrown'],
  });
  t.deepEqual(rolesIn(planSlots({bindings}, robot(), 'owner', false)), {enter: [], stay: [], leave: []});
});

function snapshot(roles: string[], slots: unknown[]) {
  const tenant = {spec: {rules: [{permissions: {promotions: [{clusterRoles: roles}]}}]}};
  const settings = {gates: {rules: true, owner: false}};
  return {
    name: 'solar',
    mechanism: 'slots',
    tenant,
    settings,
    namespaces: [{metadata: {name: 'a'}}],
    bindings: slots,
    hidden: [],
  } as any;
}

test('a bare label is drift, and an unlabelled account with nothing is no promotion', t => {
  const state = promotedAs(snapshot(['open'], [slot('open')]), robot(promoted), 'rules');
  t.deepEqual([state?.status, formatRoles(state?.missing ?? [])], ['Drifted', 'open in a']);
  t.is(promotedAs(snapshot(['open'], [slot('open')]), robot(), 'rules'), undefined);
});

test('an account that no rule selects any more is sent to demote, since promote would refuse it', t => {
  t.regex(
    promotedAs(snapshot([], [bindings[3]]), robot(promoted), 'rules')?.advice ?? '',
    /run: kubectl capsule demote sa robot -n a$/,
  );
});

test('probes try writes first, and none for a rule on URLs', t => {
  const rules = [
    {apiGroups: [''], resources: ['pods/log'], verbs: ['get']},
    {verbs: ['get']},
    {apiGroups: ['batch'], resources: ['jobs'], verbs: ['list', 'delete'], resourceNames: ['nightly']},
  ];
  t.deepEqual(probesFor(rules), [
    {verb: 'delete', group: 'batch', resource: 'jobs', subresource: undefined, name: 'nightly'},
    {verb: 'get', group: '', resource: 'pods', subresource: 'log', name: undefined},
  ]);
});

test('only "true" in a promotion label counts', t => {
  for (const [kind, label] of [
    ['rules', 'projectcapsule.dev/promote'],
    ['owner', 'owner.projectcapsule.dev/promote'],
  ] as const)
    t.deepEqual(
      ['true', 'false', 'True', ''].map(value => isLabelled(robot({[label]: value}), kind)),
      [true, false, false, false],
    );
});
