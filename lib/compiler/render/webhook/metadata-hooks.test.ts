import test from 'ava';
import {rendered, settings, tenant} from '../../../../test/support/repository.js';
import {notesOn} from '../../../features/lint/notes.js';

const crd = {
  apiVersion: 'apiextensions.k8s.io/v1',
  kind: 'CustomResourceDefinition',
  metadata: {name: 'mice.zoo.example'},
  spec: {
    group: 'zoo.example',
    scope: 'Namespaced',
    names: {kind: 'Mouse', plural: 'mice'},
    versions: [{name: 'v1', served: true, storage: true}],
  },
};

/** Each rule's kinds, then the hook's `<group>:<resources>`, then the notes. */
const cases: [object[], string[], string[]][] = [
  [[{kinds: ['ConfigMap']}], [':configmaps'], []],
  [[{kinds: ['Namespace']}], [], []],
  [
    [{kinds: ['Pod', 'Namespace']}, {apiGroups: ['apps/v1'], kinds: ['Deployment', 'StatefulSet']}],
    [':pods', 'apps:deployments,statefulsets'],
    [],
  ],
  [[{apiGroups: ['v1', 'apps'], kinds: ['Pod', 'Deployment']}], [':pods', 'apps:deployments'], []],
  [[{apiGroups: ['zoo.example'], kinds: ['Mouse']}], ['zoo.example:mice'], []],
  [[{apiGroups: ['a.example'], kinds: ['Policy']}], ['a.example:policies,policys'], ['guessed-resource']],
  [[{kinds: ['*']}, {kinds: ['Pod']}], [':*'], ['wildcard-hook']],
  [[{apiGroups: ['*'], kinds: ['Deployment']}], ['*:deployments'], ['wildcard-hook']],
];
for (const [rules, expected, notes] of cases) {
  for (const [hook, action, key] of [
    ['metadata-defaults', 'allow', {default: 'a'}],
    ['audit-metadata', 'audit', {values: [{exact: ['a']}]}],
  ] as const) {
    test(`${hook} for ${JSON.stringify(rules)} is on ${expected.join(' ') || 'nothing'}`, async t => {
      const metadata = rules.map(rule => ({...rule, labels: {team: key}}));
      const unhooked = {action: 'deny', metadata: [{kinds: ['*'], labels: {x: {values: [{exact: ['y']}]}}}]};
      const {objects, model} = await rendered(
        settings({
          kubeVersion: '1.35',
          webhook: {enabled: true, url: 'https://hook.example'},
          silence: ['no-pod-security'],
        }),
        tenant('solar', ['solar-dev'], {rules: [{enforce: {action, metadata}}, {enforce: unhooked}]}),
        crd,
      );
      const found = objects
        .flatMap((object: any) => object.webhooks ?? [])
        .filter(({name}) => name.startsWith(`${hook}.`))
        .flatMap(each => each.rules)
        .map(({apiGroups, resources}) => `${apiGroups}:${resources.filter((r: string) => !r.includes('/'))}`);
      t.deepEqual(found, expected);
      t.deepEqual(
        notesOn(model).map(({code}) => code),
        notes,
      );
    });
  }
}
