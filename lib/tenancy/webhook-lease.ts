// The Lease by which the webhook's replicas choose a leader. It is there once any replica has run.
import {webhookName, webhookNamespace} from '../compiler/format/names.js';
import {type Client, refTo} from '../kube/client/client.js';
import {kinds} from '../kube/core/kinds.js';
import type {Lease} from '../kube/core/types.js';

/** Far longer than a leader takes to renew, since this machine's clock may differ from its own. */
const leaseLife = 60_000;

export function findWebhookLease(cluster: Client): Promise<Lease | undefined> {
  return cluster.find<Lease>(refTo(kinds.lease, webhookName, webhookNamespace));
}

export function isLeading(lease: Lease | undefined): boolean {
  return Date.now() - Date.parse(lease?.spec?.renewTime ?? '') < leaseLife;
}
