// What the proxy does with a request. It tries each as it is, and steps in only where the cluster refuses.
import type {IncomingMessage, ServerResponse} from 'node:http';
import type {Cluster} from '../../kube/client/connect.js';
import {type RelayedRequest, userAgent} from '../../kube/client/transport.js';
import {versionOf} from '../../kube/core/kinds.js';
import {groupOf} from '../../kube/core/object.js';
import {accessReviewPath, serveAccessReview} from './access-review.js';
import {isOurToken} from './continue-token.js';
import {type Exchange, exchangeOf} from './exchange.js';
import {planFanOut} from './fan-out.js';
import {fannedOutKind} from './kinds.js';
import {serveList} from './list.js';
import {isOutsideOf, serveApplyAsCreate, serveCreate} from './new-namespace.js';
import {passBack, relayedRequest} from './relay.js';
import {isNamespaces, isSet, parsePath, type ResourcePath} from './request-path.js';
import {ServedLists} from './served-lists.js';
import {expired, Failed, failure, failureOf, sendFailure} from './status.js';
import {serveWatch} from './watch.js';

export function proxyTo(
  cluster: Cluster,
): (request: IncomingMessage, response: ServerResponse) => Promise<void> {
  const served = new ServedLists();
  return async (request, response) => {
    try {
      await serve(exchangeOf(cluster, request, response), served);
    } catch (error) {
      sendFailure(response, failureOf(error));
    }
  };
}

async function serve(exchange: Exchange, served: ServedLists): Promise<void> {
  const request = await relayedRequest(exchange);
  const {upgrade, 'user-agent': sender} = exchange.request.headers;
  // Our own commands go by the cluster's refusals. They would take our 404 for proof, and our list for everyone's.
  const target = upgrade || sender === userAgent ? undefined : parsePath(exchange.path);
  if (target && request.method === 'POST') {
    if (exchange.path === accessReviewPath) return serveAccessReview(exchange, request);
    if (isNamespaces(target) && !target.name) return serveCreate(exchange, request);
  }

  const isAcrossCluster = target && request.method === 'GET' && !target.namespace && !target.name;
  if (isAcrossCluster && isOurToken(exchange.query.get('continue'))) {
    if (await serveAcrossNamespaces(exchange, target, served)) return;
    throw new Failed(expired('your namespaces have changed'));
  }

  const answer = await exchange.cluster.relay(request);
  const isServed =
    target &&
    answer.status === 403 &&
    (await (isAcrossCluster
      ? serveAcrossNamespaces(exchange, target, served)
      : serveOutside(exchange, request, target)));
  if (!isServed) await passBack(exchange, answer);
}

async function serveAcrossNamespaces(
  exchange: Exchange,
  {apiVersion, resource}: ResourcePath,
  served: ServedLists,
): Promise<boolean> {
  const wanted = {group: groupOf(apiVersion), version: versionOf(apiVersion), resource};
  const kind = await fannedOutKind(exchange.client, wanted);
  const fanOut = kind && (await planFanOut(exchange, kind));
  if (!fanOut) return false;
  return isSet(exchange.query, 'watch') ? serveWatch(fanOut, served) : serveList(fanOut, served);
}

/** A refused request for one object, in a namespace that may be yet to come. */
async function serveOutside(
  exchange: Exchange,
  request: RelayedRequest,
  target: ResourcePath,
): Promise<boolean> {
  const {resource, name} = target;
  const namespace = isNamespaces(target) ? name : target.namespace;
  if (!name || !namespace) return false;
  if (request.method === 'PATCH' && isNamespaces(target)) return serveApplyAsCreate(exchange, request, name);
  if (request.method !== 'GET' || !(await isOutsideOf(exchange.client, namespace))) return false;
  // kubectl apply and Helm look before they create, and give up on any refusal.
  const message = `${resource} "${name}" not found: you have no namespace "${namespace}"`;
  sendFailure(exchange.response, failure(404, 'NotFound', message, {name, kind: resource}));
  return true;
}
