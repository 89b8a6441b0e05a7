// What can be told of a custom kind without its controller: the Pods that it makes, and who may grant rights on it.
import {decode} from '../../kube/admission/decode.js';
import {usualPlural} from '../../kube/admission/review.js';
import type {ClusterState, Reason, Verdict} from '../../kube/admission/types.js';
import {type Dependent, dependentsOf} from '../../kube/admission/workloads.js';
import {builtInKind, kindDefinedBy, kinds, mayBeCustomGroup} from '../../kube/core/kinds.js';
import {groupOf, type KubeObject} from '../../kube/core/object.js';
import type {PolicyRule} from '../../kube/core/types.js';
import {type FieldPath, formatPath, valueAt} from '../../util/field-path.js';
import {isRecord} from '../../util/json.js';
import {sortedUnique} from '../../util/text.js';

/** What an object's controller creates, and what that rests on. */
export type Made = {requests: Dependent[]; unknowns: string[]; assumptions: string[]};

/** These groups describe Pods and images without running any. */
const describingGroups = /(^|\.)(kyverno\.io|gatekeeper\.sh|kubewarden\.io|image\.toolkit\.fluxcd\.io)$/;
/** These count copies of data, under the name that other kinds have for Pods. */
const dataKinds = /(Topic|Stream|Queue|Bucket|KeyValue)$/;
const podFields = /^(image|imageName|dockerImage|containers|podTemplate|podSpec|nodeSets)$/;
const isCount = (path: FieldPath): boolean => /^(replicas|instances)$/.test(String(path.at(-1)));

/** The paths of whole Pod templates, and of other fields that only a kind with Pods has. */
function* podPartsIn(value: unknown, path: FieldPath): Generator<{path: FieldPath; isTemplate: boolean}> {
  if (typeof value !== 'object' || value === null) return;
  for (const [key, inner] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    const at = [...path, key];
    const containers = /template(Spec)?$/i.test(String(key)) && valueAt(inner, ['spec', 'containers']);
    if (
      Array.isArray(containers) &&
      containers.length > 0 &&
      containers.every(each => isRecord(each) && each['image'])
    )
      yield {path: at, isTemplate: true};
    else if (podFields.test(String(key)) || (path.length <= 2 && isCount(at)))
      yield {path: at, isTemplate: false};
    else yield* podPartsIn(inner, at);
  }
}

/** None if the template is no valid one. */
function podsFrom(object: KubeObject, path: FieldPath): Dependent[] {
  const spec = {
    template: valueAt(object, path),
    replicas: valueAt(object, [...path.slice(0, -1), 'replicas']),
  };
  const standIn = decode({apiVersion: 'apps/v1', kind: 'ReplicaSet', metadata: object.metadata, spec});
  if (standIn.errors.length > 0) return [];
  return dependentsOf(standIn.object).map(each => ({...each, from: [...path, ...each.from.slice(2)]}));
}

/** The object has its defaults already. */
export function madeFor(object: KubeObject): Made {
  const {apiVersion, kind} = object;
  if (builtInKind(object)) return {requests: dependentsOf(object), unknowns: [], assumptions: []};
  const mayRunPods = object.metadata.namespace && !describingGroups.test(groupOf(apiVersion));
  const parts = (mayRunPods ? [...podPartsIn(object['spec'], ['spec'])] : []).filter(
    ({path}) => !(dataKinds.test(kind) && isCount(path)),
  );
  const templates = parts
    .map(({path, isTemplate}) => ({path, pods: isTemplate ? podsFrom(object, path) : []}))
    .filter(({pods}) => pods.length > 0);
  const requests = templates.flatMap(({pods}) => pods);
  // Beside a template, a count is taken to be that of its Pods. Any other part may be a Pod that was not judged.
  const open = parts.find(
    ({path}) => !templates.some(each => each.path === path) && !(requests.length > 0 && isCount(path)),
  );
  const assumptions = requests.length > 0 ? [`a ${kind} makes its Pods as its template says`] : [];
  if (!open)
    return {
      requests,
      unknowns: [],
      assumptions: mayRunPods && !parts[0] ? [`a ${kind} makes no Pods`] : assumptions,
    };
  const why = `a ${kind} has ${formatPath(open.path)}, so it may make Pods, and only its controller knows what they hold`;
  return {requests, unknowns: [why], assumptions};
}

/** The verdict with more that could not be told, or that was taken for granted. */
export function withDoubts(verdict: Verdict, {unknowns = [], assumptions = []}: Partial<Made>): Verdict {
  return {
    ...verdict,
    outcome: verdict.outcome === 'allowed' && unknowns.length > 0 ? 'unknown' : verdict.outcome,
    unknowns: [...verdict.unknowns, ...unknowns],
    assumptions: [...verdict.assumptions, ...assumptions],
  };
}

export function resourceNameOf({apiVersion, kind}: KubeObject): string {
  return `${usualPlural(kind)}.${groupOf(apiVersion)}`;
}

/**
 * Whoever installs a custom kind may have added it to the admin role, so a right on it is not known to be missing.
 * `assumed` names the resources that the run already takes owners to hold.
 */
export function withCustomRights(
  verdict: Verdict,
  state: ClusterState,
  assumed: ReadonlySet<string>,
): Verdict {
  const escalation = verdict.reasons.find(
    (reason): reason is Extract<Reason, {stage: 'escalation'}> => reason.stage === 'escalation',
  );
  if (!escalation) return verdict;
  const defined = new Set(state.list('CustomResourceDefinition').map(crd => kindDefinedBy(crd)?.group));
  const isOpen = ({apiGroups}: PolicyRule): boolean =>
    apiGroups?.every(
      group => mayBeCustomGroup(group) && !defined.has(group) && group !== kinds.tenant.group,
    ) ?? false;
  if (!escalation.missing.every(isOpen)) return verdict;

  const names = sortedUnique(
    escalation.missing.flatMap(({apiGroups = [], resources = []}) =>
      apiGroups.flatMap(group => resources.map(resource => `${resource}.${group}`)),
    ),
  );
  const reasons = verdict.reasons.filter(reason => reason !== escalation);
  const rest: Verdict = {
    ...verdict,
    reasons,
    outcome: reasons.length > 0 ? 'refused' : verdict.unknowns.length > 0 ? 'unknown' : 'allowed',
  };
  const open = names.filter(name => !assumed.has(name));
  if (open.length === 0)
    return withDoubts(rest, {assumptions: [`owners hold the rights on ${names.join(', ')} that they grant`]});
  const why = `it grants rights on ${open.join(', ')}, and no role that is known gives the sender those; give that role with --policies`;
  return withDoubts(rest, {unknowns: [why]});
}
