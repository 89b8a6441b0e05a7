// Whether the API server reaches the webhook, which only a request that goes through a hook can show.
import {labelKeys} from '../../compiler/format/keys.js';
import {hookName, selfServiceRole, webhookName, webhookNamespace} from '../../compiler/format/names.js';
import {kinds} from '../../kube/core/kinds.js';
import type {KubeObject} from '../../kube/core/object.js';
import type {Status, Subject} from '../../kube/core/types.js';
import {impersonationFor, mayUpdateTenants} from '../../tenancy/administrators.js';
import {ofKind} from '../apply/inventory.js';
import {type CheckContext, error, type HealthProblem, warning} from './types.js';

export const readLogs = `kubectl -n ${webhookNamespace} logs deployment/${webhookName}`;

/** `passed` says that the answer bears a trace of the hook. */
type Attempt = {passed: boolean; message: string};

/** Where the API server sends its calls: to this port of the Pods, or to this address. */
export type Destination = {port: number} | {url: string};

const probeName = 'capsule-gitops-doctor';

/** Undefined if there is neither a tenant's namespace nor an owner to try it with. */
export async function reachWebhook(
  context: CheckContext,
  destination: Destination,
): Promise<HealthProblem | 'reached' | undefined> {
  const attempt = (await tryClaim(context)) ?? (await tryNamespace(context));
  if (!attempt) return undefined;
  const {passed, message} = attempt;
  const ours = `webhook "[a-z-]+${hookName('').replaceAll('.', '[.]')}"`;
  const failure = new RegExp(`failed calling ${ours}: (?:failed to call webhook: )?(.*)`, 's').exec(
    message,
  )?.[1];
  if (failure) {
    const [cause, fix] = likelyCause(failure, destination);
    return error(`the API server does not reach it: ${cause} (${failure})`, fix);
  }
  const refusal = new RegExp(`${ours} denied the request: (.*)`, 's').exec(message)?.[1];
  if (refusal?.startsWith('the request could not be judged'))
    return error(`the API server reaches it, but ${refusal}`, readLogs);
  if (passed || refusal) return 'reached';
  return warning(
    `a dry run did not get as far as the webhook: ${message}`,
    'run doctor with the right to create claims and to impersonate; if you have it, see that the hooks are as rendered',
  );
}

/**
 * A claim with two faults, of which the hook mends the one in the selector. Validation comes straight after the hook
 * and lists every fault, so no rule, quota or cordon of the tenant has a say in the answer.
 */
async function tryClaim({cluster, inventory}: CheckContext): Promise<Attempt | undefined> {
  const namespace = ofKind(inventory, kinds.namespace).find(
    ({metadata}) => metadata.labels?.[labelKeys.tenant] && !metadata.deletionTimestamp,
  );
  if (!namespace) return undefined;
  const claim = {
    apiVersion: 'v1',
    kind: 'PersistentVolumeClaim',
    metadata: {name: probeName},
    spec: {selector: {matchLabels: {[labelKeys.capsuleTenant]: 'no label value'}}},
  };
  const {status, body} = await cluster.request(
    'POST',
    await cluster.collectionOf(claim, namespace.metadata.name),
    {query: {dryRun: 'All'}, body: claim},
  );
  const {message = `status ${status}`, details} = body as Status;
  const fields = (details?.causes ?? []).map(({field = ''}) => field);
  if (!fields.includes('spec.accessModes')) return {passed: false, message};
  return {passed: !fields.some(field => field.startsWith('spec.selector')), message: 'no hook was called'};
}

/** Before there is any namespace, the only hook that can be called is the one for an owner's first. */
async function tryNamespace({cluster, inventory}: CheckContext): Promise<Attempt | undefined> {
  const grant = ofKind(inventory, kinds.clusterRoleBinding).find(
    ({metadata}) => metadata.name === selfServiceRole,
  );
  for (const owner of (grant?.['subjects'] ?? []) as Subject[]) {
    if (await mayUpdateTenants(cluster, owner)) continue;
    const {status, body} = await cluster.request('POST', await cluster.collectionOf(kinds.namespace), {
      as: impersonationFor(owner),
      query: {dryRun: 'All'},
      body: {metadata: {name: probeName}},
    });
    if (status >= 300) return {passed: false, message: (body as Status).message ?? `status ${status}`};
    const passed = (body as KubeObject).metadata.labels?.[labelKeys.tenant] !== undefined;
    return {passed, message: 'no hook was called'};
  }
  return undefined;
}

/** The API server gives only the words of Go's HTTP client. */
export function likelyCause(failure: string, destination: Destination): [cause: string, fix: string] {
  const inPods = 'port' in destination;
  const target = inPods ? `port ${destination.port} of the Pods in ${webhookNamespace}` : destination.url;
  const causes: [RegExp, string, string][] = [
    [
      /no endpoints available|service "[^"]*" not found/,
      'its Service is missing or has no ready Pod',
      `kubectl -n ${webhookNamespace} describe service ${webhookName}`,
    ],
    [
      /x509|certificate/,
      'it does not trust the certificate that is served',
      `wait a minute if one was just made; then compare caBundle with the Secret, and see that no proxy ends TLS on the way to ${target}`,
    ],
    [
      /no such host|server misbehaving/,
      'the name does not resolve',
      'set webhook.url to a name that the API server can look up',
    ],
    [
      /No agent available|Address is not allowed|no route to host|network is unreachable/,
      'the control plane has no way to that address',
      inPods
        ? "see that the cluster's Konnectivity agents run; with a Pod network that the control plane is not on, set hostNetwork in webhook.podTemplate"
        : `give the API servers a route to ${target}`,
    ],
    [
      /deadline exceeded|timeout exceeded|i\/o timeout|handshake timeout/i,
      'the call timed out, most likely because a firewall or a NetworkPolicy drops it',
      `let the API servers reach ${target}${inPods ? ', or set webhook.port to one that they may, such as 10250 on GKE' : ''}`,
    ],
    [
      /connection refused|connection reset|broken pipe|EOF/,
      'the connection was refused or cut',
      inPods
        ? `see that a replica listens on ${target}: ${readLogs}`
        : `start capsule-webhook so that it answers at ${target}`,
    ],
  ];
  const [, cause, fix] = causes.find(([pattern]) => pattern.test(failure)) ?? [];
  return cause && fix ? [cause, fix] : ['something else answers in its place', `see what serves ${target}`];
}
