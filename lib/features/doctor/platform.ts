// Names the platform that runs the cluster, and what to set there. No verdict depends on this.
import {kinds} from '../../kube/core/kinds.js';
import {identityOf, type TypeMeta} from '../../kube/core/object.js';
import type {CheckContext, CheckResult} from './types.js';

type Platform = {
  name: string;
  /** A part of the server's version, or the name of an object that the platform makes. */
  version?: string;
  objects?: [TypeMeta, string][];
  advice: string[];
};

const platforms: Platform[] = [
  {
    name: 'EKS',
    version: '-eks-',
    objects: [[kinds.clusterRole, 'eks:node-manager']],
    advice: ['turn on network policies in the VPC CNI add-on, or nothing enforces those of tenants'],
  },
  {
    name: 'GKE',
    version: '-gke.',
    advice: [
      'turn on Dataplane V2 or network policy enforcement, or nothing enforces the network policies of tenants',
      'allow gcr.io/gke-release/ and REGION-artifactregistry.gcr.io/gke-release/ where Pods get the Cloud Storage sidecar',
    ],
  },
  {
    name: 'AKS',
    objects: [[kinds.clusterRole, 'aks-service']],
    advice: [
      'choose a network policy engine for the cluster, or nothing enforces the network policies of tenants',
      'allow mcr.microsoft.com where Pods get the workload identity proxy',
    ],
  },
  {
    name: 'OpenShift',
    objects: [
      [kinds.clusterRole, 'system:image-puller'],
      [kinds.namespace, 'openshift-apiserver'],
    ],
    advice: [
      'allow image-registry.openshift-image-registry.svc:5000 for tenants that build images on the cluster',
      "let tenants' network policies admit namespaces labelled policy-group.network.openshift.io/ingress, or Routes reach no Pod",
    ],
  },
  {
    name: 'Rancher',
    objects: [
      [kinds.clusterRole, 'cattle-admin'],
      [kinds.namespace, 'cattle-system'],
    ],
    advice: [
      'set field.cattle.io/projectId on Namespaces in Git, since owners may not',
      "list Rancher's agent under exempt in Settings if a Tenant forbids the annotation field.cattle.io/publicEndpoints",
    ],
  },
];

export function platform({
  version,
  inventory,
  liveDefaults,
}: Pick<CheckContext, 'version' | 'inventory' | 'liveDefaults'>): CheckResult | undefined {
  const found = platforms.filter(
    each =>
      (each.version !== undefined && version.gitVersion.includes(each.version)) ||
      each.objects?.some(([type, name]) => inventory.has(identityOf({...type, metadata: {name}}))),
  );
  if (found.length === 0) return undefined;
  const defaults = Object.entries(liveDefaults).map(
    ([field, name]) =>
      `under Argo CD or Flux, set clusterDefaults.${field} to ${name} in Settings if a Tenant has its own default`,
  );
  return {
    summary: found.map(({name}) => name).join(' with '),
    findings: [],
    notes: [...found.flatMap(({advice}) => advice), ...defaults],
  };
}
