// A refusal by quota: the share, the budget behind it, and how much less would fit.
import {annotationKeys, labelKeys, quotaAnnotation, quotaKeys} from '../../../compiler/format/keys.js';
import {readList} from '../../../compiler/format/namespace-data.js';
import {stepOf} from '../../../compiler/render/shares.js';
import type {QuotaReason} from '../../../kube/admission/types.js';
import type {KubeObject} from '../../../kube/core/object.js';
import {containersOf} from '../../../kube/core/pod.js';
import {formatQuantity, parseQuantity} from '../../../kube/core/quantity.js';
import {readableAmount} from '../../../kube/core/readable-amount.js';
import type {Pod} from '../../../kube/core/types.js';
import {parsePath, valueAt} from '../../../util/field-path.js';
import {plural} from '../../../util/text.js';
import type {AdmissionResult} from '../check.js';
import {requestNamespace} from '../findings.js';
import type {Explanation, QuotaFacts} from './types.js';
import {type CandidateFix, firstVerifiedFix, reasonKeys, setFieldFix, withChanges} from './verify-fix.js';

type Exceeded = Extract<QuotaReason, {cause: 'exceeded'}>;

/** Reading every sibling's quota takes a request each, and a longer list helps nobody. */
const mostShares = 8;

const nanosIn = (amount: unknown): bigint => parseQuantity(String(amount))?.nanos ?? 0n;
export const formatLike = (model: string, nanos: bigint): string =>
  formatQuantity({nanos, format: parseQuantity(model)?.format ?? 'DecimalSI'});

export function quotaFacts({quota, resource, requested, copies, used, left, hard}: Exceeded): QuotaFacts {
  const {annotations = {}} = quota.metadata;
  const budget = annotations[quotaAnnotation('hard', resource)];
  const splitOver = Number(annotations[quotaKeys.splitOver]) || undefined;
  return {resource, requested, copies, used, left, share: hard, budget, splitOver};
}

export function quotaProblem({
  resource,
  requested,
  copies,
  left,
  share,
  budget,
  splitOver = 1,
}: QuotaFacts): string {
  const need = `${copies > 1 ? `${copies} replicas need` : 'it needs'} ${resource}=${requested}`;
  const [free, whole] = [left, share].map(amount => readableAmount(resource, amount));
  const room =
    left === share ? `this namespace has ${whole}` : `${free} is left of this namespace's ${whole}`;
  const split = splitOver > 1 ? `, split over ${splitOver}` : '';
  return `${need}, but ${room}${budget ? ` (tenant budget ${budget}${split})` : ''}`;
}

export function explainQuota(reason: QuotaReason, admission: AdmissionResult): Explanation {
  const [reasonKey = ''] = reasonKeys(reason);
  const verified = (candidates: CandidateFix[]): Explanation['fixes'] & object =>
    firstVerifiedFix(candidates, reasonKey, admission);
  if (reason.cause === 'uncounted')
    return {remarks: ['the quota is new, and not counted yet: try again in a moment']};
  if (reason.cause === 'unspecified') {
    return {
      fixes: verified(stateResourceFixes(reason, admission)),
      administrator: 'give containers a default, in the limitRanges of the Tenant',
    };
  }
  const facts = quotaFacts(reason);
  const fixes = [...verified(smallerAmountFixes(reason, admission)), ...verified(fewerReplicasFixes(reason))];
  return {
    quota: {...facts, split: splitOf(reason, facts, admission)},
    fixes: fixes.length > 0 ? fixes : verified(freeQuotaFixes(reason, admission)),
    administrator: raiseQuotaAdvice(facts, reason.quota),
  };
}

export function raiseQuotaAdvice(
  {resource, used, requested, share, budget, splitOver = 1}: QuotaFacts,
  quota?: KubeObject,
): string {
  const needed = formatLike(share, nanosIn(used) + nanosIn(requested));
  if (!budget) return `raise ${resource} in the quota to ${needed} or more`;
  const isStated = quota?.metadata.labels?.[labelKeys.managedBy] === 'git' && splitOver > 1;
  return isStated && nanosIn(needed) <= nanosIn(budget)
    ? `raise the budget, or annotate the Namespace with ${annotationKeys.quotaShare}: ${resource}=${needed}`
    : `raise the budget, so that this namespace gets ${needed} or more`;
}

function splitOf(
  {quota, resource}: Exceeded,
  {splitOver = 1}: QuotaFacts,
  admission: AdmissionResult,
): QuotaFacts['split'] {
  const namespaceObject = requestNamespace(admission);
  if (!namespaceObject || splitOver < 2 || splitOver > mostShares) return undefined;
  const names = [
    ...readList(namespaceObject, 'tenant-namespaces'),
    ...readList(namespaceObject, 'live-namespaces'),
  ];
  const shares = names.slice(0, 4 * mostShares).flatMap(name => {
    const sibling = admission.state
      .list('ResourceQuota', name)
      .find(each => each.metadata.name === quota.metadata.name);
    const share = valueAt(sibling, ['spec', 'hard', resource]);
    return share === undefined ? [] : [[name, String(share)] as const];
  });
  // With no cluster, the webhook's shares are not known: each namespace stands in with the whole budget.
  const isSimulated = quota.metadata.labels?.[labelKeys.managedBy] === 'webhook' && !quota.metadata.uid;
  return shares.length > 1 && !isSimulated ? Object.fromEntries(shares) : undefined;
}

/** The fields of the object that a quota's resource adds up. */
function fieldsFor(resource: string, {verdict: {object}}: AdmissionResult): string[] {
  if (object?.kind === 'PersistentVolumeClaim')
    return resource.endsWith('requests.storage') ? ['spec.resources.requests.storage'] : [];
  const [, side = 'requests', name] =
    /^(?:(requests|limits)\.)?(cpu|memory|ephemeral-storage)$/.exec(resource) ?? [];
  if (object?.kind !== 'Pod' || !name) return [];
  return containersOf((object as Pod).spec).map(({path}) => `${path}.resources.${side}.${name}`);
}

function stateResourceFixes({resource}: QuotaReason, admission: AdmissionResult): CandidateFix[] {
  const unset = fieldsFor(resource, admission).filter(
    path => !valueAt(admission.verdict.object, parsePath(path)),
  );
  return (resource.endsWith('cpu') ? ['100m', '1'] : ['128Mi', '1Gi']).map(value => ({
    text: `state ${resource} in each container, such as ${value}`,
    changes: unset.map(path => ({path, value})),
  }));
}

/** Takes the excess from one container, trying the one that asks for most first. */
function smallerAmountFixes(
  {resource, requested, left, copies}: Exceeded,
  admission: AdmissionResult,
): CandidateFix[] {
  const step = resource.endsWith('cpu') ? stepOf(resource) : stepOf(resource) * 2n ** 20n;
  const excess = (nanosIn(requested) - nanosIn(left) + BigInt(copies - 1)) / BigInt(copies);
  return fieldsFor(resource, admission)
    .map(path => ({path, now: String(valueAt(admission.verdict.object, parsePath(path)))}))
    .map(({path, now}) => ({path, now, nanos: ((nanosIn(now) - excess) / step) * step}))
    .filter(({nanos}) => nanos > 0n)
    .sort((a, b) => Number(b.nanos - a.nanos))
    .flatMap(({path, now, nanos}) => {
      const value = resource.endsWith('cpu') ? formatLike(now, nanos) : formatLike('1Mi', nanos);
      const candidate = setFieldFix(path, value);
      const request = {path: path.replace('.limits.', '.requests.'), value};
      const both = {
        text: `${candidate.text} or less, and the request too`,
        changes: [...candidate.changes, request],
      };
      return [{...candidate, text: `${candidate.text} or less`}, ...(request.path === path ? [] : [both])];
    });
}

function fewerReplicasFixes({requested, left, copies}: Exceeded): CandidateFix[] {
  const fit = Number((nanosIn(left) * BigInt(copies)) / nanosIn(requested));
  if (fit < 1) return [];
  return [{text: `run ${plural(copies - fit, 'replica')} fewer`, changes: [], request: {copies: fit}}];
}

function freeQuotaFixes(
  {quota, resource, requested, used, hard}: Exceeded,
  {state}: AdmissionResult,
): CandidateFix[] {
  const room = nanosIn(hard) - nanosIn(requested);
  if (room < 0n) return [];
  const emptier = withChanges(quota, [{path: `status.used["${resource}"]`, value: formatLike(hard, room)}]);
  const list: typeof state.list = (...asked) =>
    state.list(...asked).map(each => (each === quota ? emptier : each));
  const text = `free ${formatLike(hard, nanosIn(used) - room)} of ${resource} by removing what else uses it here`;
  return [{text, changes: [], state: {...state, list}}];
}
