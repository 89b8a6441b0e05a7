// What lets `kubectl apply` and Helm create a namespace, and go on to fill it.
import {text} from 'node:stream/consumers';
import {parse} from 'yaml';
import {tenantOf} from '../../compiler/format/ownership.js';
import {type Client, patchTypes, refTo} from '../../kube/client/client.js';
import type {HttpAnswer} from '../../kube/client/connections.js';
import type {RelayedRequest} from '../../kube/client/transport.js';
import {kinds} from '../../kube/core/kinds.js';
import type {KubeObject} from '../../kube/core/object.js';
import {awaitUsable} from '../../tenancy/new-namespace.js';
import {readCallerRights} from '../../tenancy/rights.js';
import type {Exchange} from './exchange.js';
import {isInTenant} from './fan-out.js';
import {askingForJson, passBack} from './relay.js';
import {addWarning} from './status.js';

/** Below the 32 seconds that kubectl and Helm give some requests. */
const longestWait = 30_000;

/** Whether a caller in a tenant has no right at all in the namespace, which is how one looks that does not exist. */
export async function isOutsideOf(client: Client, namespace: string): Promise<boolean> {
  const [rights, here] = await Promise.all([readCallerRights(client), client.rulesIn(namespace)]);
  const isGranted = rights.grants.some(grant => grant.namespace === namespace);
  return isInTenant(rights) && !isGranted && here.resourceRules.length <= rights.ruleCount;
}

export async function serveCreate(exchange: Exchange, request: RelayedRequest): Promise<void> {
  return passBackOnceUsable(exchange, await exchange.cluster.relay(askingForJson(request)));
}

/**
 * A server-side apply creates only for someone who may patch, and an owner may do that only in their own namespaces.
 * So it becomes a create. False, with nothing sent, if this is no such apply or the namespace exists.
 */
export async function serveApplyAsCreate(
  exchange: Exchange,
  request: RelayedRequest,
  name: string,
): Promise<boolean> {
  const {query, client, cluster} = exchange;
  const isApply = exchange.request.headers['content-type']?.startsWith(patchTypes.apply);
  if (!isApply || nameIn(request.payload) !== name || !(await isOutsideOf(client, name))) return false;

  const search = new URLSearchParams([...query].filter(([key]) => key !== 'force'));
  const headers = {...request.headers, 'content-type': 'application/yaml'};
  const answer = await cluster.relay(
    askingForJson({...request, method: 'POST', path: `/api/v1/namespaces?${search}`, headers}),
  );
  if (answer.status === 409) return false;
  await passBackOnceUsable(exchange, answer);
  return true;
}

function nameIn(payload: RelayedRequest['payload']): unknown {
  try {
    return (
      Buffer.isBuffer(payload) && (parse(payload.toString(), {logLevel: 'error'}) as KubeObject).metadata.name
    );
  } catch {
    return undefined;
  }
}

/** The sender's next request goes into the namespace, and the owners' roles arrive there a moment after it is made. */
async function passBackOnceUsable(exchange: Exchange, answer: HttpAnswer): Promise<void> {
  if (answer.bytes) return passBack(exchange, answer);
  const body = await text(answer.response);
  const created = JSON.parse(body) as KubeObject;
  if (!exchange.query.has('dryRun')) {
    // The namespace exists whatever happens here, so the sender must hear that.
    const lacking = await lackingIn(exchange.client, created).catch(() => ['your roles']);
    if (lacking.length > 0)
      addWarning(
        exchange.response,
        `namespace ${created.metadata.name} may still lack ${lacking.join(' and ')}`,
      );
  }
  return passBack(exchange, answer, body);
}

async function lackingIn(client: Client, created: KubeObject): Promise<string[]> {
  const tenant = tenantOf(created);
  // Nothing follows for a caller who may create namespaces by a right of their own.
  if (tenant === undefined || !(await readCallerRights(client)).tenants.includes(tenant)) return [];
  return awaitUsable(client, created, refTo(kinds.tenant, tenant), Date.now() + longestWait);
}
