import type {Settings} from './types.js';

/** MutatingAdmissionPolicy is generally available from Kubernetes 1.36. */
export function hasMutatingPolicies({kubeMinor}: Pick<Settings, 'kubeMinor'>): boolean {
  return kubeMinor >= 36;
}

/** Before that, the webhook runs the same policies. */
export function mutates(settings: Settings): boolean {
  return hasMutatingPolicies(settings) || settings.webhook.enabled;
}
