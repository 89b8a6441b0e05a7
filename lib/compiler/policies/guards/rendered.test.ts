// Slots are not among the shared cases, which also run with the webhook, where there are none.
import test from 'ava';
import {judgeCase, simulatedState} from '../../../../test/support/offline-cases.js';
import {configuration, rendered, tenant} from '../../../../test/support/repository.js';

const {objects, all} = await rendered(
  configuration({allowServiceAccountPromotion: true}),
  tenant('solar', ['solar-dev'], {rules: [{permissions: {promotions: [{clusterRoles: ['view']}]}}]}),
  tenant('wind', ['wind-dev']),
);
const state = simulatedState(objects);
const slot = all('RoleBinding', 'solar-dev').find(
  ({metadata}) => metadata.labels['capsule-gitops/slot'] === 'rules',
);
const patch = `/apis/rbac.authorization.k8s.io/v1/namespaces/solar-dev/rolebindings/${slot.metadata.name}`;
const accountOf = (namespace: string) => ({subjects: [{kind: 'ServiceAccount', name: 'default', namespace}]});

const changes: [string, object, string[]][] = [
  ['a slot takes an account of its source', accountOf('solar-dev'), []],
  ['a slot refuses an account of another tenant', accountOf('wind-dev'), ['slot-foreign-subject']],
  [
    'a slot refuses a finalizer, which would keep it after Git drops it',
    {metadata: {finalizers: ['example.com/keep']}},
    ['slot-subjects-only'],
  ],
];
for (const [name, merge, codes] of changes) {
  test(name, t => {
    const expect = codes.length > 0 ? 'deny' : 'admit';
    const caller = {user: 'alice', groups: []};
    const {verdict, detail, violations} = judgeCase(state, {name, caller, patch, merge, expect});
    t.is(verdict, expect, detail);
    t.deepEqual(
      violations.map(({code}) => code),
      codes,
    );
  });
}
