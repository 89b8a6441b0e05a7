import {namespaceNameLabel} from '../../kube/core/object.js';
import {annotationKeys, keyPrefix} from './keys.js';

/** The keys on a Namespace that we, Capsule, Kubernetes, Argo CD or Flux read. Only administrators may change them. */
export const reservedKeys = {
  prefix: keyPrefix,
  names: ['app.kubernetes.io/instance', namespaceNameLabel, annotationKeys.nodeSelector],
  /** Valid both as RE2 and in JavaScript. */
  pattern: '^([^/]*[.])?(capsule[.]clastix[.]io|projectcapsule[.]dev|argocd[.]argoproj[.]io|fluxcd[.]io)/',
};

const pattern = new RegExp(reservedKeys.pattern);

export function isReservedKey(key: string): boolean {
  return key.startsWith(reservedKeys.prefix) || reservedKeys.names.includes(key) || pattern.test(key);
}

/** The keys by which kubectl, Helm, Argo CD or Flux track, order, prune or run an object. */
export function isDeployerKey(key: string): boolean {
  return /^(([^/]*\.)?(argoproj\.io|fluxcd\.io|helm\.sh)\/|kubectl\.kubernetes\.io\/last-applied|app\.kubernetes\.io\/instance$)/.test(
    key,
  );
}
