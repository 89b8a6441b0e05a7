import test from 'ava';
import {rendered, settings, tenant} from '../../../test/support/repository.js';
import {isPolicyOrBinding} from '../../kube/core/kinds.js';
import {identityOf} from '../../kube/core/object.js';
import {expectedPolicies} from './expected-policies.js';

const defaulted = tenant('solar', ['solar-dev'], {
  nodeSelector: {pool: 'a'},
  storageClasses: {default: 'fast'},
});
const namesOf = (objects: any[]) => objects.filter(isPolicyOrBinding).map(identityOf).sort();

function expectedOn(objects: any[], minor: number, webhook: boolean) {
  const inventory = new Map(
    objects.filter(object => !isPolicyOrBinding(object)).map(object => [identityOf(object), object]),
  );
  return namesOf(expectedPolicies({inventory, webhook, version: {minor, gitVersion: '', release: ''}}));
}

for (const [kubeVersion, minor] of [
  ['1.36', 36],
  ['1.34', 34],
  ['1.34', 36],
] as const) {
  for (const enabled of [false, true]) {
    test(`expects just what is rendered for ${kubeVersion}, on 1.${minor}, with the webhook ${enabled ? 'on' : 'off'}`, async t => {
      const {objects} = await rendered(settings({kubeVersion, webhook: {enabled}}), defaulted);
      t.deepEqual(expectedOn(objects, minor, enabled), namesOf(objects));
    });
  }
}

test('expects no defaults for a Tenant that has left Git and stays for preventDeletion', async t => {
  const kept = (await rendered({...defaulted, spec: {...defaulted.spec, preventDeletion: true}})).one(
    'Tenant',
    'solar',
  );
  const {objects} = await rendered(tenant('wind', ['wind-dev']));
  t.deepEqual(expectedOn([...objects, kept], 36, false), namesOf(objects));
});
