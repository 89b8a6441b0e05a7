import test from 'ava';
import {format1} from '../../../test/support/format-1.js';
import {rendered, settings, tenant} from '../../../test/support/repository.js';
import {isPolicyOrBinding} from '../../kube/core/kinds.js';
import {identityOf} from '../../kube/core/object.js';
import {expectedPolicies} from './expected-policies.js';

const defaulted = tenant('solar', ['solar-dev'], {
  nodeSelector: {pool: 'a'},
  storageClasses: {default: 'fast'},
});
const namesOf = (objects: any[]) => objects.filter(isPolicyOrBinding).map(identityOf).sort();

function expectedOn(objects: any[], webhook: boolean) {
  return namesOf(
    expectedPolicies({inventory: new Map(objects.map(object => [identityOf(object), object])), webhook}),
  );
}

for (const kubeVersion of ['1.36', '1.34']) {
  for (const enabled of [false, true]) {
    test(`expects just what is rendered for ${kubeVersion}, with the webhook ${enabled ? 'on' : 'off'}`, async t => {
      const {objects} = await rendered(
        settings({kubeVersion, waive: ['nodeSelector'], webhook: {enabled}}),
        defaulted,
      );
      const left = objects.filter(
        ({kind, metadata}) =>
          kind === 'ValidatingAdmissionPolicy' && metadata.name === 'capsule-gitops-rendered',
      );
      t.deepEqual(expectedOn(left, enabled), namesOf(objects));
    });
  }
}

test("expects the first release's mutating policies by their bindings", t => {
  const left = format1.rendered.filter(({kind}) => kind !== 'MutatingAdmissionPolicy');
  const mutating = (names: string[]) => names.filter(name => name.includes('Mutating'));
  t.is(mutating(namesOf(format1.rendered)).length, 14);
  t.deepEqual(mutating(expectedOn(left, false)), mutating(namesOf(format1.rendered)));
});
