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
import {plural, someOf} from '../../../util/text.js';
import type {AdmissionResult} from '../results.js';
import {requestNamespace} from '../findings.js';
import {isMovableShare, noUsage, takersOf} from '../quota-usage.js';
import {explainFilledIn} from './default-limits.js';
import type {Explanation, Fix, QuotaFacts} from './types.js';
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
  const facts = {resource, requested, copies, used, left, share: hard, budget, splitOver};
  return budget && isMovableShare(quota) ? {...facts, isWholeBudget: true} : facts;
}

export function quotaProblem({
  resource,
  requested,
  copies,
  left,
  share,
  budget,
  splitOver = 1,
  isWholeBudget,
}: QuotaFacts): string {
  const need = `${copies > 1 ? `${copies} replicas need` : 'it needs'} ${resource}=${requested}`;
  const [free, whole] = [left, share].map(amount => readableAmount(resource, amount));
  if (isWholeBudget)
    return `${need}, but ${left === share ? 'the tenant has' : `${free} is left of the tenant's`} ${whole} for all its namespaces`;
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
  const {surgeFix, usage = noUsage} = admission;
  const fewer = verified(fewerReplicasFixes(reason)).map(fix => withReplicas(fix, reason, admission));
  const fixes = [
    ...(surgeFix ? [surgeFix] : []),
    ...verified(smallerAmountFixes(reason, admission)),
    ...fewer,
  ];
  const takers = takersOf(usage, reason.quota, reason.resource);
  const remarks = [
    ...(surgeFix
      ? ['the new Pods would fit, but the rollout keeps the old ones until a new one is ready']
      : []),
    ...(takers.length > 0 ? [`also counted: ${someOf(takers)}`] : []),
    ...fieldsFor(reason.resource, admission).flatMap(path => explainFilledIn(path, admission)?.remarks ?? []),
  ];
  return {
    remarks: remarks.length > 0 ? [...new Set(remarks)] : undefined,
    quota: {...facts, split: splitOf(reason, facts, admission)},
    fixes: fixes.length > 0 ? fixes : verified(freeQuotaFixes(reason, admission)),
    administrator: raiseQuotaAdvice(facts, reason.quota),
  };
}

export function raiseQuotaAdvice(
  {resource, used, requested, share, budget, splitOver = 1, isWholeBudget}: QuotaFacts,
  quota?: KubeObject,
): string {
  const needed = formatLike(share, nanosIn(used) + nanosIn(requested));
  if (isWholeBudget) return `raise the budget of ${resource} to ${needed} or more`;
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
  if (!namespaceObject || isMovableShare(quota) || splitOver < 2 || splitOver > mostShares) return undefined;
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
  return shares.length > 1 ? Object.fromEntries(shares) : undefined;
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
    text: `set ${unset[0]}${unset.length > 1 ? ', and the same in each other container' : ''}, such as to ${value}`,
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

function copiesThatFit({requested, left, copies}: Exceeded): number {
  return Number((nanosIn(left) * BigInt(copies)) / nanosIn(requested));
}

/** The number of replicas is no field of the Pod, so it is added once the fix has been tried. */
function withReplicas(fix: Fix, reason: Exceeded, {origin}: AdmissionResult): Fix {
  const replicas = valueAt(origin?.workload, ['spec', 'replicas']);
  if (typeof replicas !== 'number' || replicas < reason.copies) return fix;
  const value = replicas - reason.copies + copiesThatFit(reason);
  return {text: `${fix.text}: set spec.replicas to ${value}`, changes: [{path: 'spec.replicas', value}]};
}

function fewerReplicasFixes(reason: Exceeded): CandidateFix[] {
  const [{copies}, fit] = [reason, copiesThatFit(reason)];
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
    state
      .list(...asked)
      .map(each => (each.kind === quota.kind && each.metadata.name === quota.metadata.name ? emptier : each));
  const text = `free ${formatLike(hard, nanosIn(used) - room)} of ${resource} by removing what else uses it ${isMovableShare(quota) ? 'in the tenant' : 'here'}`;
  return [{text, changes: [], state: {...state, list}}];
}
