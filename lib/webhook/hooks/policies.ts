// Hooks that run our policies' own CEL: defaults before Kubernetes 1.36, and an Event for each audit match.
import {webhookName} from '../../compiler/format/names.js';
import type {MutatingPolicy, ValidatingPolicy} from '../../compiler/policies/policy.js';
import {renderMutatingPolicy, renderValidatingPolicy} from '../../compiler/policies/render-policy.js';
import {formatViolation, violationsOf} from '../../compiler/policies/violations.js';
import {runMutation, runValidation} from '../../kube/admission/admit.js';
import {clusterState} from '../../kube/admission/state.js';
import type {AdmissionRequest, ClusterState, Verdict} from '../../kube/admission/types.js';
import type {KubeObject} from '../../kube/core/object.js';
import {pause} from '../../util/async.js';
import {messageOf} from '../../util/errors.js';
import type {Hook, ReviewRequest} from '../review.js';
import type {Runtime} from '../runtime/runtime.js';
import {namespaceNamed, type WebhookCache} from '../state.js';

/** Events beyond this many unsent ones are dropped. The warning and the audit log still have them. */
const mostUnsentEvents = 100;

/** A cluster with these policies and one namespace, in which nobody is an administrator. */
export function clusterWith(policies: () => KubeObject[]): (namespace: KubeObject) => ClusterState {
  let base: ClusterState | undefined;
  return namespace => {
    const state = (base ??= clusterState(policies()));
    return {
      ...state,
      authorize: () => false,
      get: (kind, ...rest) => (kind === 'Namespace' ? namespace : state.get(kind, ...rest)),
    };
  };
}

export function requestOf({
  operation,
  object,
  oldObject,
  userInfo,
  subResource,
  resource,
  namespace,
  dryRun,
}: ReviewRequest): AdmissionRequest {
  const user = {...userInfo, groups: userInfo.groups ?? []};
  return {
    operation,
    object,
    oldObject: oldObject ?? undefined,
    user,
    subresource: subResource,
    resource,
    namespace,
    dryRun,
  };
}

/** Throws unless every policy ran to its end. */
export function requireEvaluated({unknowns, reasons}: Verdict): void {
  const fault =
    unknowns[0] ?? reasons.find(reason => !('cause' in reason) || reason.cause !== 'false')?.message;
  if (fault) throw new Error(fault);
}

export function defaultsHook(state: WebhookCache, policy: MutatingPolicy): Hook {
  const cluster = clusterWith(() => renderMutatingPolicy(policy));
  return {
    failsOpen: false,
    async review(request, signal) {
      const result = runMutation(
        cluster(await namespaceNamed(state, request.namespace, signal)),
        requestOf(request),
      );
      requireEvaluated(result);
      return {patch: result.patch};
    },
  };
}

export function eventsHook(state: WebhookCache, {api, log}: Runtime, policy: ValidatingPolicy): Hook {
  const cluster = clusterWith(() => renderValidatingPolicy(policy));
  let unsent = 0;

  async function record(request: ReviewRequest, namespace: KubeObject): Promise<void> {
    // Long enough for the answer to leave first, and for a new Namespace to be stored.
    await pause(request.object.kind === 'Namespace' ? 500 : 1);
    const violations = runValidation(cluster(namespace), requestOf(request)).warnings.flatMap(violationsOf);
    const {apiVersion, kind, metadata} = request.object;
    const now = new Date().toISOString().replace(/\.\d+/, '');
    for (const each of violations) {
      await api.create({
        apiVersion: 'v1',
        kind: 'Event',
        metadata: {name: '', generateName: `${webhookName}.`, namespace: namespace.metadata.name},
        involvedObject: {
          apiVersion,
          kind,
          name: metadata.name,
          namespace: namespace.metadata.name,
          uid: metadata.uid,
        },
        type: 'Normal',
        reason: 'NamespaceRuleAudit',
        message: `${request.userInfo.username}: ${formatViolation(each)} (${each.field})`.slice(0, 1000),
        source: {component: webhookName},
        firstTimestamp: now,
        lastTimestamp: now,
        count: 1,
      });
    }
  }

  return {
    failsOpen: true,
    async review(request, signal) {
      if (request.dryRun || unsent >= mostUnsentEvents) return {};
      const isNamespace = request.kind.group === '' && request.kind.kind === 'Namespace';
      const namespace = isNamespace ? request.object : await namespaceNamed(state, request.namespace, signal);
      unsent++;
      void record(request, namespace)
        .catch((error: unknown) => log.warn('cannot record an audit Event', {error: messageOf(error)}))
        .finally(() => unsent--);
      return {};
    },
  };
}
