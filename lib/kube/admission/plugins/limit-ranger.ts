import type {KubeObject, StringMap} from '../../core/object.js';
import {containersOf} from '../../core/pod.js';
import {formatQuantity, nanosPerUnit, type Quantity} from '../../core/quantity.js';
import type {PersistentVolumeClaim, Pod, ResourceRequirements} from '../../core/types.js';
import {type Amounts, amountsOf, podTotal} from '../resource-lists.js';
import {type AdmissionRun, creates} from '../review.js';
import type {LimitRangeReason} from '../types.js';

type Bound = LimitRangeReason['bound'];
type Limit = {type: string} & Partial<Record<Bound | 'default' | 'defaultRequest', StringMap>>;

/** What one entry of a LimitRange measures. A claim has no limits. */
type Measured = {type: string; path: string; requests: Amounts; limits?: Amounts};
type LimitBreach = {side: 'requests' | 'limits'; found?: Quantity; words: string};

function limitsOf(limitRange: KubeObject): Limit[] {
  return (limitRange['spec'] as {limits?: Limit[]} | undefined)?.limits ?? [];
}

export function defaultLimits(review: AdmissionRun): void {
  if (!creates(review, 'Pod')) return;
  const {metadata, spec} = review.object as Pod;
  for (const limitRange of review.state.list('LimitRange', review.namespace)) {
    const entries = limitsOf(limitRange).filter(({type}) => type === 'Container');
    const defaults: Required<Pick<ResourceRequirements, 'requests' | 'limits'>> = {
      requests: Object.assign({}, ...entries.map(entry => entry.defaultRequest)),
      limits: Object.assign({}, ...entries.map(entry => entry.default)),
    };
    const notes: string[] = [];
    for (const {container, path} of containersOf(spec)) {
      const resources = (container.resources ??= {});
      for (const side of ['requests', 'limits'] as const) {
        const names = Object.keys(defaults[side]).filter(name => resources[side]?.[name] === undefined);
        if (names.length === 0) continue;
        resources[side] = {...defaults[side], ...resources[side]};
        const role = path.includes('init') ? 'init container' : 'container';
        notes.push(`${names.sort().join(', ')} ${side.slice(0, -1)} for ${role} ${container.name}`);
      }
    }
    if (notes.length === 0) continue;
    (metadata.annotations ??= {})['kubernetes.io/limit-ranger'] =
      `LimitRanger plugin set: ${notes.join('; ')}`;
  }
}

function measure(review: AdmissionRun): Measured[] {
  const {object, subresource, type} = review;
  if (!object || type.apiVersion !== 'v1') return [];
  if (type.kind === 'PersistentVolumeClaim' && !subresource) {
    const requests = amountsOf((object as PersistentVolumeClaim).spec.resources?.requests);
    return [{type: type.kind, path: 'spec.resources', requests}];
  }
  if (!creates(review, 'Pod') && subresource !== 'resize') return [];
  const {spec} = object as Pod;
  const containers = containersOf(spec).map(({container: {resources}, path}) => ({
    type: 'Container',
    path: `${path}.resources`,
    requests: amountsOf(resources?.requests),
    limits: amountsOf(resources?.limits),
  }));
  const path = spec.resources ? 'spec.resources' : 'spec.containers[*].resources';
  return [
    ...containers,
    {type: 'Pod', path, requests: podTotal(spec, 'requests'), limits: podTotal(spec, 'limits')},
  ];
}

export function checkLimits(review: AdmissionRun): void {
  const isLimited = ['Pod', 'PersistentVolumeClaim'].includes(review.type.kind);
  const limitRanges = isLimited ? review.state.list('LimitRange', review.namespace) : [];
  const parts = limitRanges.length > 0 ? measure(review) : [];
  for (const limitRange of limitRanges) {
    for (const entry of limitsOf(limitRange)) {
      for (const part of parts.filter(({type}) => type === entry.type)) {
        review.reasons.push(...reasonsOf(limitRange, entry, part));
      }
    }
  }
}

function* reasonsOf(limitRange: KubeObject, entry: Limit, part: Measured): Generator<LimitRangeReason> {
  const {type} = entry;
  for (const bound of ['min', 'max', 'maxLimitRequestRatio'] as const) {
    for (const [resource, quantity] of amountsOf(entry[bound])) {
      const isRatio = bound === 'maxLimitRequestRatio';
      const fault = isRatio
        ? ratioFault(part, resource, quantity)
        : rangeFault(part, resource, bound, quantity);
      if (!fault) continue;
      const limit = formatQuantity(quantity);
      const rule = isRatio ? `${resource} max limit to request ratio` : `${bound}imum ${resource} usage`;
      const message = `${rule} per ${type} is ${limit}${fault.words}`;
      const [path, value] = [
        `${part.path}.${fault.side}.${resource}`,
        fault.found && formatQuantity(fault.found),
      ];
      yield {stage: 'limit-range', message, limitRange, path, value, type, resource, bound, limit};
    }
  }
}

function rangeFault(
  part: Measured,
  resource: string,
  bound: Bound,
  {nanos}: Quantity,
): LimitBreach | undefined {
  const sides: LimitBreach['side'][] =
    bound === 'max' && part.limits ? ['limits', 'requests'] : ['requests', 'limits'];
  for (const side of sides) {
    const [found, noun] = [part[side]?.get(resource), side.slice(0, -1)];
    if (!found && side === sides[0]) return {side, words: `.  No ${noun} is specified`};
    if (found && (bound === 'min' ? found.nanos < nanos : found.nanos > nanos)) {
      return {side, found, words: `, but ${noun} is ${formatQuantity(found)}`};
    }
  }
  return undefined;
}

function ratioFault({requests, limits}: Measured, resource: string, most: Quantity): LimitBreach | undefined {
  if (!limits) return undefined;
  const [request, limit] = [requests.get(resource), limits.get(resource)];
  if (!request?.nanos) return {side: 'requests', words: ', but no request is specified or request is 0'};
  if (!limit?.nanos) return {side: 'limits', words: ', but no limit is specified or limit is 0'};
  if (limit.nanos * nanosPerUnit <= most.nanos * request.nanos) return undefined;
  const ratio = Number(limit.nanos) / Number(request.nanos);
  return {side: 'limits', found: limit, words: `, but provided ratio is ${ratio.toFixed(6)}`};
}
