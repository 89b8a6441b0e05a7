// A refusal by quota: the share, the budget behind it, and how much less would fit.
import type {QuotaReason} from '../admission/index.js';
import {containersOf, type Pod} from '../admission/pod.js';
import type {Judged} from '../check/check.js';
import {homeOf, parsePath} from '../check/findings.js';
import {readableAmount} from '../kube/amount.js';
import type {KubeObject} from '../kube/object.js';
import {formatQuantity, parseQuantity} from '../kube/quantity.js';
import {labelKeys} from '../model/keys.js';
import {shareAnnotation} from '../model/resolve/metadata.js';
import {itemsOn} from '../owner/annotations.js';
import {quotaAnnotation, quotaKeys} from '../render/quota.js';
import {stepOf} from '../render/shares.js';
import {valueAt} from '../source/problem.js';
import {plural} from '../terminal.js';
import {firstThatWorks, type Idea, objectionsOf, setting, withChanges} from './trial.js';
import type {Explanation, QuotaFacts} from './types.js';

type Exceeded = Extract<QuotaReason, {cause: 'exceeded'}>;

/** Reading every sibling's quota takes a request each, and a longer list helps nobody. */
const mostShares = 8;

const nanosIn = (amount: unknown): bigint => parseQuantity(String(amount))?.nanos ?? 0n;
export const spelledLike = (model: string, nanos: bigint): string =>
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

export function explainQuota(reason: QuotaReason, judged: Judged): Explanation {
  const [objection = ''] = objectionsOf(reason);
  const tried = (ideas: Idea[]): Explanation['fixes'] & object => firstThatWorks(ideas, objection, judged);
  if (reason.cause === 'uncounted')
    return {remarks: ['the quota is new, and not counted yet: try again in a moment']};
  if (reason.cause === 'unspecified') {
    return {
      fixes: tried(statingIdeas(reason, judged)),
      administrator: 'give containers a default, in the limitRanges of the Tenant',
    };
  }
  const facts = quotaFacts(reason);
  const fixes = [...tried(smallerIdeas(reason, judged)), ...tried(fewerIdeas(reason))];
  return {
    quota: {...facts, split: splitOf(reason, facts, judged)},
    fixes: fixes.length > 0 ? fixes : tried(freeingIdeas(reason, judged)),
    administrator: raising(facts, reason.quota),
  };
}

export function raising(
  {resource, used, requested, share, budget, splitOver = 1}: QuotaFacts,
  quota?: KubeObject,
): string {
  const needed = spelledLike(share, nanosIn(used) + nanosIn(requested));
  if (!budget) return `raise ${resource} in the quota to ${needed} or more`;
  const isStated = quota?.metadata.labels?.[labelKeys.managedBy] === 'git' && splitOver > 1;
  return isStated && nanosIn(needed) <= nanosIn(budget)
    ? `raise the budget, or annotate the Namespace with ${shareAnnotation}: ${resource}=${needed}`
    : `raise the budget, so that this namespace gets ${needed} or more`;
}

function splitOf(
  {quota, resource}: Exceeded,
  {splitOver = 1}: QuotaFacts,
  judged: Judged,
): QuotaFacts['split'] {
  const home = homeOf(judged);
  if (!home || splitOver < 2 || splitOver > mostShares) return undefined;
  const names = [...itemsOn(home, 'tenant-namespaces'), ...itemsOn(home, 'live-namespaces')];
  const shares = names.slice(0, 4 * mostShares).flatMap(name => {
    const sibling = judged.state
      .list('ResourceQuota', name)
      .find(each => each.metadata.name === quota.metadata.name);
    const share = valueAt(sibling, ['spec', 'hard', resource]);
    return share === undefined ? [] : [[name, String(share)] as const];
  });
  // With no cluster, the webhook's shares are not known: each namespace stands in with the whole budget.
  const isImagined = quota.metadata.labels?.[labelKeys.managedBy] === 'webhook' && !quota.metadata.uid;
  return shares.length > 1 && !isImagined ? Object.fromEntries(shares) : undefined;
}

/** The fields of the object that a quota's resource adds up. */
function fieldsFor(resource: string, {verdict: {object}}: Judged): string[] {
  if (object?.kind === 'PersistentVolumeClaim')
    return resource.endsWith('requests.storage') ? ['spec.resources.requests.storage'] : [];
  const [, side = 'requests', name] =
    /^(?:(requests|limits)\.)?(cpu|memory|ephemeral-storage)$/.exec(resource) ?? [];
  if (object?.kind !== 'Pod' || !name) return [];
  return containersOf((object as Pod).spec).map(({path}) => `${path}.resources.${side}.${name}`);
}

function statingIdeas({resource}: QuotaReason, judged: Judged): Idea[] {
  const unset = fieldsFor(resource, judged).filter(path => !valueAt(judged.verdict.object, parsePath(path)));
  return (resource.endsWith('cpu') ? ['100m', '1'] : ['128Mi', '1Gi']).map(value => ({
    text: `state ${resource} in each container, such as ${value}`,
    changes: unset.map(path => ({path, value})),
  }));
}

/** Takes what is too much from one container, the greediest first. */
function smallerIdeas({resource, requested, left, copies}: Exceeded, judged: Judged): Idea[] {
  const step = resource.endsWith('cpu') ? stepOf(resource) : stepOf(resource) * 2n ** 20n;
  const excess = (nanosIn(requested) - nanosIn(left) + BigInt(copies - 1)) / BigInt(copies);
  return fieldsFor(resource, judged)
    .map(path => ({path, now: String(valueAt(judged.verdict.object, parsePath(path)))}))
    .map(({path, now}) => ({path, now, nanos: ((nanosIn(now) - excess) / step) * step}))
    .filter(({nanos}) => nanos > 0n)
    .sort((a, b) => Number(b.nanos - a.nanos))
    .flatMap(({path, now, nanos}) => {
      const value = resource.endsWith('cpu') ? spelledLike(now, nanos) : spelledLike('1Mi', nanos);
      const idea = setting(path, value);
      const request = {path: path.replace('.limits.', '.requests.'), value};
      const both = {text: `${idea.text} or less, and the request too`, changes: [...idea.changes, request]};
      return [{...idea, text: `${idea.text} or less`}, ...(request.path === path ? [] : [both])];
    });
}

function fewerIdeas({requested, left, copies}: Exceeded): Idea[] {
  const fit = Number((nanosIn(left) * BigInt(copies)) / nanosIn(requested));
  if (fit < 1) return [];
  return [{text: `run ${plural(copies - fit, 'replica')} fewer`, changes: [], request: {copies: fit}}];
}

function freeingIdeas({quota, resource, requested, used, hard}: Exceeded, {state}: Judged): Idea[] {
  const room = nanosIn(hard) - nanosIn(requested);
  if (room < 0n) return [];
  const emptier = withChanges(quota, [{path: `status.used["${resource}"]`, value: spelledLike(hard, room)}]);
  const list: typeof state.list = (...asked) =>
    state.list(...asked).map(each => (each === quota ? emptier : each));
  const text = `free ${spelledLike(hard, nanosIn(used) - room)} of ${resource} by removing what else uses it here`;
  return [{text, changes: [], state: {...state, list}}];
}
