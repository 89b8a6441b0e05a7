// The Lease by which the webhook's replicas choose a leader. It is there once any replica has run.
import {webhookName, webhookNamespace} from '../compiler/format/names.js';
import {type Client, refTo} from '../kube/client/client.js';
import type {Lease} from '../kube/core/types.js';

export const leaseType = {apiVersion: 'coordination.k8s.io/v1', kind: 'Lease'};

/** Far longer than a leader takes to renew, since this machine's clock may differ from its own. */
const leaseLife = 60_000;

export function findWebhookLease(cluster: Client): Promise<Lease | undefined> {
  return cluster.find<Lease>(refTo(leaseType, webhookName, webhookNamespace));
}

export function isLeading(lease: Lease | undefined): boolean {
  return Date.now() - Date.parse(lease?.spec?.renewTime ?? '') < leaseLife;
}
