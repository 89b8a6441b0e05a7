// Explains a pasted error. With a cluster or a repository, it builds a small object that is refused in the same
// way, and explains that as it would any other.
import {admit, userNamed} from '../../admission/index.js';
import {anybody, ownerOf} from '../../check/caller.js';
import type {Finding} from '../../check/findings.js';
import {outcomeOf, type Report, type Result} from '../../check/report.js';
import {groupBy} from '../../group.js';
import {apiVersionOf, kindNamed} from '../../kube/kinds.js';
import type {KubeObject} from '../../kube/object.js';
import {valueAt} from '../../source/problem.js';
import {explainAccess} from '../access.js';
import {explain} from '../explain.js';
import {sceneOf, tenantKind, type World} from '../scene.js';
import {ifKnown, withChanges} from '../trial.js';
import {isCapsuleHook, withCapsuleTenant} from './capsule.js';
import type {Denial} from './read.js';

/** `given` is that of `-n`, and `usual` that of the context. */
export type Namespaces = {given?: string; usual?: string};

type Explained = {finding: Finding; namespace?: string; note?: string};

const mostNamespaces = 10;

const skeletons: Record<string, object> = {
  Pod: {spec: {containers: [{name: 'example', image: 'example'}]}},
  Service: {spec: {ports: [{port: 80}]}},
};

export function explainPasted(denials: Denial[], world: World, namespaces: Namespaces): Report {
  const bySubject = groupBy(denials, ({subject}) => `${subject.kind}/${subject.name}`);
  const results = [...bySubject.values()].map((group): Report['results'][number] => {
    const explained = group.map(denial => ({
      ...explainDenial(denial, world, namespaces),
      effect: denial.effect,
    }));
    const having = (wanted: Denial['effect']): Finding[] =>
      explained.filter(({effect}) => effect === wanted).map(({finding}) => finding);
    const [reasons, unknowns] = [having(undefined), having('unjudged').map(({problem}) => problem)];
    const {kind = '', name = '', namespace} = group[0]?.subject ?? {};
    const info = kindNamed(kind);
    const outcome: Result['outcome'] =
      reasons.length > 0 ? 'refused' : unknowns.length > 0 ? 'unknown' : 'allowed';
    return {
      ...{apiVersion: info ? apiVersionOf(info) : '', kind, name, operation: '', outcome, reasons, unknowns},
      namespace:
        info?.namespaced === false
          ? undefined
          : (namespace ?? explained.find(each => each.namespace)?.namespace),
      ...{warnings: having('warning'), audits: [], auditAnnotations: {}, assumptions: [], dependents: []},
      notes: [...new Set(explained.flatMap(({note}) => note ?? []))],
    };
  });
  return {outcome: outcomeOf(results), results};
}

export function explainDenial(denial: Denial, world: World, {given, usual}: Namespaces): Explained {
  const {finding, subject, asked, example, effect} = denial;
  const named = subject.namespace ?? given;
  if (asked) {
    const user = world.user?.username === asked.username ? world.user : userNamed(asked.username);
    return {
      finding: {...finding, ...explainAccess(sceneOf(world, asked.access.namespace), user, asked.access)},
    };
  }
  if (finding.by && isCapsuleHook(finding.by.name)) {
    const namespace = named ?? usual;
    const home = namespace ? ifKnown(() => world.state.get('Namespace', namespace)) : undefined;
    return {finding: withCapsuleTenant(finding, subject.kind, sceneOf(world, namespace), home)};
  }
  if (finding.stage === 'validating-policy' && !finding.path)
    return {finding: withExpression(finding, world)};
  if (!example || effect || (!world.user && !world.repository)) return {finding};

  const places = named ? [named] : candidates(finding, world, usual);
  const found = places.flatMap(namespace => {
    const again = reproduce(denial, world, namespace);
    return again ? [{finding: again, namespace}] : [];
  });
  // What the error lists as allowed tells namespaces with other rules apart.
  const best = found.find(each => each.finding.allowed === finding.allowed) ?? found[0];
  if (best && (named || best.namespace === usual)) return best;
  if (best) {
    world.unread.delete(`Namespace ${usual}`);
    return {
      ...best,
      note: `the error names no namespace, so this is for ${best.namespace}; name another with -n`,
    };
  }
  const where = places.length === 1 ? `in ${places.join('')}` : 'here';
  return {
    finding,
    note: `could not bring about the same refusal ${where} from the error alone; give -n, or the manifest with -f`,
  };
}

/** The context's namespace, then those of the tenant that the error names. */
function candidates({rule, by}: Finding, {state}: World, usual: string | undefined): string[] {
  const tenant =
    rule?.tenant ?? (by?.kind === 'ResourceQuota' ? /^capsule-(.+)-\d+$/.exec(by.name)?.[1] : undefined);
  const listed = tenant ? valueAt(state.get(tenantKind, tenant), ['status', 'namespaces']) : undefined;
  return [
    ...new Set([...(usual ? [usual] : []), ...(Array.isArray(listed) ? listed.map(String) : [])]),
  ].slice(0, mostNamespaces);
}

function reproduce(
  {subject, finding, example = []}: Denial,
  world: World,
  namespace: string,
): Finding | undefined {
  const info = kindNamed(subject.kind);
  const scene = sceneOf(world, namespace);
  if (!info?.namespaced || !ifKnown(() => scene.state.get('Namespace', namespace))) return undefined;
  const asFirst = (path: string): string => path.replace(/\[\d+\]/g, '[0]');
  const skeleton: KubeObject = {
    apiVersion: apiVersionOf(info),
    kind: info.kind,
    metadata: {name: 'example', namespace},
    ...skeletons[info.kind],
  };
  const object = withChanges(
    skeleton,
    example.map(change => ({...change, path: asFirst(change.path)})),
  );
  const user = world.user ?? (scene.tenant && ownerOf(scene.tenant)) ?? anybody;
  const request = {operation: 'CREATE', object, user, authorized: true} as const;
  const judged = {...scene, request, verdict: admit(scene.state, request)};

  const isSame = (other: Finding): boolean => {
    if (finding.stage === 'limit-range')
      return other.problem.replace(/ +/g, ' ') === finding.problem.replace(/ +/g, ' ');
    if (finding.quota)
      return (
        other.by?.name === finding.by?.name &&
        other.quota?.resource === finding.quota.resource &&
        other.quota.left === finding.quota.left
      );
    return (
      other.problem === asFirst(finding.path ?? '') + finding.problem.slice(finding.path?.length) &&
      other.rule?.field === finding.rule?.field &&
      other.rule?.tenant === finding.rule?.tenant
    );
  };
  const again = judged.verdict.reasons
    .filter(({stage}) => stage === finding.stage)
    .flatMap(reason => explain(reason, judged))
    .find(isSame);
  if (!again) return undefined;

  // The example's paths are not the real object's.
  const {path, value, problem, message, remarks} = finding;
  const real = (text: string): string =>
    path
      ? text.replace(asFirst(path), () => path)
      : text.replace(/spec\.(containers\[0\]\.)?resources\./, '');
  const fixes = again.fixes?.map(({text, changes}) => ({
    text: real(text),
    changes: path ? changes.map(change => ({...change, path: real(change.path)})) : [],
  }));
  return {...again, path, value, problem: again.quota ? again.problem : problem, message, remarks, fixes};
}

/** The values are not in the error, but whoever may read the policy sees which expression has this message. */
function withExpression(finding: Finding, {state}: World): Finding {
  const policy = state
    .list('ValidatingAdmissionPolicy')
    .find(({metadata}) => metadata.name === finding.by?.name);
  const validations = (valueAt(policy, ['spec', 'validations']) ?? []) as {
    expression: string;
    message?: string;
  }[];
  const failed =
    validations.length === 1
      ? validations[0]
      : validations.find(({message}) => message?.trim() === finding.problem);
  return {
    ...finding,
    failing: failed && [{expression: failed.expression.trim().replace(/\s+/g, ' '), seen: []}],
    remarks: failed && ['"explain-deny -f FILE" shows the part that fails, with its values'],
  };
}
