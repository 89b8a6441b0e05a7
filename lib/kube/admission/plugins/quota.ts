import {compareText} from '../../../util/text.js';
import {containersOf} from '../../core/pod.js';
import {formatQuantity} from '../../core/quantity.js';
import type {Pod, ResourceQuota} from '../../core/types.js';
import {amountsOf} from '../resource-lists.js';
import {type AdmissionRun, creates, isNamespace} from '../review.js';
import type {QuotaReason} from '../types.js';
import {inScopeOf, usageOf} from './usage.js';

/** A quota that has never been on a cluster has no status: its spec counts, with nothing used. */
export function checkQuotas(review: AdmissionRun): void {
  const {state, object, oldObject, namespace, subresource, resource, request} = review;
  if (!object || !namespace || isNamespace(review) || (subresource && subresource !== 'resize')) return;
  const quotas = (state.list('ResourceQuota', namespace) as ResourceQuota[]).filter(quota =>
    inScopeOf(quota, object),
  );
  if (quotas.length === 0) return;

  const usage = usageOf(object, resource.resource);
  const copies = request.copies ?? 1;
  for (const quota of quotas) {
    const {name} = quota.metadata;
    const isLive = quota.metadata.resourceVersion !== undefined;
    const hard = amountsOf(quota.status?.hard ?? (isLive ? {} : quota.spec?.hard));
    const used = amountsOf(quota.status?.used);
    const before =
      oldObject && inScopeOf(quota, oldObject) ? usageOf(oldObject, resource.resource) : undefined;
    if (creates(review, 'Pod')) review.reasons.push(...unspecified(quota, [...hard.keys()], object as Pod));

    for (const [key, limit] of [...hard].sort(([a], [b]) => compareText(a, b))) {
      const each = usage.get(key);
      const nanos = ((each?.nanos ?? 0n) - (before?.get(key)?.nanos ?? 0n)) * BigInt(copies);
      if (!each || nanos <= 0n) continue;
      const common = {stage: 'quota', quota, resource: key} as const;
      if (isLive && !used.has(key)) {
        const message = `status unknown for quota: ${name}, resources: ${key}`;
        review.reasons.push({...common, cause: 'uncounted', message});
        continue;
      }
      const taken = used.get(key) ?? {...limit, nanos: 0n};
      if (taken.nanos + nanos <= limit.nanos) continue;
      const amounts = {
        requested: formatQuantity({...each, nanos}),
        used: formatQuantity(taken),
        hard: formatQuantity(limit),
        left: formatQuantity({...limit, nanos: limit.nanos > taken.nanos ? limit.nanos - taken.nanos : 0n}),
      };
      const message = `exceeded quota: ${name}, requested: ${key}=${amounts.requested}, used: ${key}=${amounts.used}, limited: ${key}=${amounts.hard}`;
      review.reasons.push({...common, cause: 'exceeded', message, ...amounts, copies});
    }
  }
}

/** A quota on CPU or memory makes every container state its own, unless the Pod does as a whole. */
function* unspecified(quota: ResourceQuota, keys: string[], {spec}: Pod): Generator<QuotaReason> {
  if (spec.resources?.requests ?? spec.resources?.limits) return;
  for (const resource of keys.sort(compareText)) {
    const [, side, name] = /^(?:(requests|limits)\.)?(cpu|memory)$/.exec(resource) ?? [];
    if (!name) continue;
    const containers = containersOf(spec)
      .filter(({container}) => !container.resources?.[side === 'limits' ? side : 'requests']?.[name])
      .map(({container}) => container.name)
      .sort(compareText);
    if (containers.length === 0) continue;
    const message = `failed quota: ${quota.metadata.name}: must specify ${resource} for: ${containers.join(',')}`;
    yield {stage: 'quota', cause: 'unspecified', message, quota, resource, containers};
  }
}
