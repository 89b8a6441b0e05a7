// k9s asks whether it may list before it does, and shows nothing after a no. So the answer must count the proxy in.
import {text} from 'node:stream/consumers';
import type {Client, ResourceAction} from '../../kube/client/client.js';
import type {RelayedRequest} from '../../kube/client/transport.js';
import {readCallerRights} from '../../tenancy/rights.js';
import {groupBy} from '../../util/group-by.js';
import type {Exchange} from './exchange.js';
import {isInTenant} from './fan-out.js';
import {fannedOutKind} from './kinds.js';
import {askingForJson, passBack} from './relay.js';

type Attributes = ResourceAction & {version?: string};
type Review = {spec?: {resourceAttributes?: Attributes}; status?: {allowed?: boolean}};

export const accessReviewPath = '/apis/authorization.k8s.io/v1/selfsubjectaccessreviews';

/** The question may be protobuf. We read it from the answer, which repeats it. */
export async function serveAccessReview(exchange: Exchange, request: RelayedRequest): Promise<void> {
  const answer = await exchange.cluster.relay(askingForJson(request));
  if (answer.bytes) return passBack(exchange, answer);
  const body = await text(answer.response);
  const review = JSON.parse(body) as Review;
  const asked = review.spec?.resourceAttributes;
  if (review.status?.allowed || !asked || !(await isFannedOut(exchange.client, asked)))
    return passBack(exchange, answer, body);
  const status = {allowed: true, reason: 'kubectl capsule proxy answers this from your own namespaces'};
  return passBack(exchange, answer, JSON.stringify({...review, status}));
}

async function isFannedOut(client: Client, asked: Attributes): Promise<boolean> {
  const {verb, group = '', version, resource, subresource, namespace, name} = asked;
  // k9s asks for `get` with no name too, which no request is.
  if (!['get', 'list', 'watch'].includes(verb) || subresource || name) return false;
  const kind = await fannedOutKind(client, {group, version: version === '*' ? undefined : version, resource});
  // kubectl and k9s send their current namespace with a question about Namespaces.
  if (!kind || (namespace && kind.namespaced)) return false;
  const rights = await readCallerRights(client);
  if (!isInTenant(rights)) return false;

  // One namespace answers for all in which the caller has the same roles.
  const byNamespace = groupBy(rights.grants, grant => grant.namespace);
  const byRoles = new Map(
    [...byNamespace].map(([each, grants]) => [
      grants
        .map(({role}) => role)
        .sort()
        .join('/'),
      each,
    ]),
  );
  for (const each of byRoles.values())
    if (await client.can({verb, group, resource, ...(kind.namespaced ? {namespace: each} : {name: each})}))
      return true;
  // An owner who has no namespace yet gets empty lists.
  return byRoles.size === 0;
}
