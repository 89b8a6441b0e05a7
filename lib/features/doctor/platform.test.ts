import test from 'ava';
import {kinds} from '../../kube/core/kinds.js';
import {identityOf} from '../../kube/core/object.js';
import {platform} from './platform.js';

const role = (name: string) => ({...kinds.clusterRole, metadata: {name}});
const namespace = (name: string) => ({...kinds.namespace, metadata: {name}});

const clusters: [name: string | undefined, gitVersion: string, objects: any[]][] = [
  [undefined, 'v1.36.3', [role('admin'), namespace('aks-service')]],
  ['EKS', 'v1.35.2-eks-1a2b3c', []],
  ['GKE', 'v1.35.1-gke.1200', []],
  ['AKS', 'v1.35.1', [role('aks-service')]],
  ['OpenShift', 'v1.34.2', [role('system:image-puller')]],
  ['EKS with Rancher', 'v1.35.2-eks-1a2b3c', [namespace('cattle-system')]],
];

for (const [name, gitVersion, objects] of clusters) {
  test(`names ${name ?? 'no platform on a bare cluster'}`, t => {
    const inventory = new Map(objects.map(object => [identityOf(object), object]));
    t.is(
      platform({version: {gitVersion, release: '', minor: 0}, inventory, liveDefaults: {}})?.summary,
      name,
    );
  });
}
