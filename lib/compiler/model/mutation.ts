import {kinds} from '../../kube/core/kinds.js';
import type {Settings} from './types.js';

/** MutatingAdmissionPolicy is generally available from Kubernetes 1.36. */
const firstMinor = 36;

export function hasMutatingPolicies({kubeMinor}: Pick<Settings, 'kubeMinor'>): boolean {
  return kubeMinor >= firstMinor;
}

/** The version nearest to the stated one that fits what is served. A server that emulates an older one states its own. */
export function minorServing(apiVersions: string[], stated: number): number {
  const {apiVersion, kind} = kinds.mutatingPolicy;
  return apiVersions.includes(`${apiVersion}/${kind}`)
    ? Math.max(stated, firstMinor)
    : Math.min(stated, firstMinor - 1);
}

/** Before that, the webhook runs the same policies. */
export function mutates(settings: Settings): boolean {
  return hasMutatingPolicies(settings) || settings.webhook.enabled;
}
