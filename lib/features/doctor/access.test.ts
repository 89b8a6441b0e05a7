import test from 'ava';
import {alice, rendered, tenant} from '../../../test/support/repository.js';
import {identityOf} from '../../kube/core/object.js';
import {roles} from './access.js';
import type {CheckContext} from './types.js';

test('a rendered binding to a ClusterRole that does not exist is an error', async t => {
  const owners = [{...alice, clusterRoles: ['deployer']}];
  const {objects} = await rendered(tenant('solar', ['solar-dev'], {owners}));
  const findingsWith = (name: string) => {
    const role = {apiVersion: 'rbac.authorization.k8s.io/v1', kind: 'ClusterRole', metadata: {name}};
    const inventory = new Map([...objects, role].map(object => [identityOf(object), object]));
    return roles({inventory} as CheckContext).findings.map(({severity, message}) => [severity, message]);
  };
  t.deepEqual(findingsWith('deployer'), []);
  t.deepEqual(findingsWith('another'), [
    [
      'error',
      'ClusterRole "deployer" does not exist, and is named in 1 binding, such as one of tenant "solar"',
    ],
  ]);
});
