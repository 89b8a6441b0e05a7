// Explains a pasted error. With a cluster or a repository, it builds a small object that is refused in the same
// way, and explains that as it would any other.
import {withRenderedStatus} from '../../../compiler/format/tenant-status.js';
import {admit} from '../../../kube/admission/admit.js';
import {userNamed} from '../../../kube/admission/review.js';
import {apiVersionOf, kindNamed} from '../../../kube/core/kinds.js';
import type {KubeObject} from '../../../kube/core/object.js';
import {ifKnown} from '../../../util/errors.js';
import {valueAt} from '../../../util/field-path.js';
import {groupBy} from '../../../util/group-by.js';
import {defaultCaller, defaultOwner} from '../../check/caller.js';
import {explain} from '../../check/explain/explain.js';
import {explainAccess} from '../../check/explain/rbac.js';
import {withChanges} from '../../check/explain/verify-fix.js';
import {type Finding, ruleSourceOf} from '../../check/findings.js';
import {type CheckedRequest, type CheckReport, worstOutcome} from '../../check/report.js';
import {type ClusterView, evaluationContextOf, tenantKind} from '../cluster-view.js';
import {quotaFixes} from './amounts.js';
import {isCapsuleHook, withCapsuleTenant} from './capsule.js';
import type {Denial} from './message-formats.js';

/** `given` is that of `-n`, and `usual` that of the context. */
export type Namespaces = {given?: string; usual?: string};

type Explained = {finding: Finding; namespace?: string; note?: string};

const mostNamespaces = 10;

const skeletons: Record<string, object> = {
  Pod: {spec: {containers: [{name: 'example', image: 'example'}]}},
  Service: {spec: {ports: [{port: 80}]}},
};

export function explainPasted(denials: Denial[], view: ClusterView, namespaces: Namespaces): CheckReport {
  const bySubject = groupBy(denials, ({subject}) => `${subject.kind}/${subject.name}`);
  const results = [...bySubject.values()].map((group): CheckReport['results'][number] => {
    const explained = group.map(denial => ({
      ...explainDenial(denial, view, namespaces),
      effect: denial.effect,
    }));
    const having = (wanted: Denial['effect']): Finding[] =>
      explained.filter(({effect}) => effect === wanted).map(({finding}) => finding);
    const [reasons, unknowns] = [having(undefined), having('unjudged').map(({problem}) => problem)];
    const {kind = '', name = '', namespace} = group[0]?.subject ?? {};
    const info = kindNamed(kind);
    const outcome: CheckedRequest['outcome'] =
      reasons.length > 0 ? 'refused' : unknowns.length > 0 ? 'unknown' : 'allowed';
    return {
      apiVersion: info ? apiVersionOf(info) : '',
      kind,
      name,
      operation: '',
      outcome,
      reasons,
      unknowns,
      namespace:
        info?.namespaced === false
          ? undefined
          : (namespace ?? explained.find(each => each.namespace)?.namespace),
      warnings: having('warning'),
      audits: [],
      auditAnnotations: {},
      assumptions: [],
      dependents: [],
      notes: [...new Set(explained.flatMap(({note}) => note ?? []))],
    };
  });
  return {outcome: worstOutcome(results), results};
}

export function explainDenial(denial: Denial, view: ClusterView, {given, usual}: Namespaces): Explained {
  const {finding, subject, asked, example, effect} = denial;
  const named = subject.namespace ?? given;
  if (asked) {
    const user = view.user?.username === asked.username ? view.user : userNamed(asked.username);
    const explanation = explainAccess(evaluationContextOf(view, asked.access.namespace), user, asked.access);
    return {
      finding: {
        ...finding,
        ...explanation,
        remarks: [...(finding.remarks ?? []), ...(explanation.remarks ?? [])],
      },
    };
  }
  if (finding.rule && (finding.stage === 'webhook' || finding.quota))
    return {finding: withSource(finding, finding.rule, view)};
  if (finding.by && isCapsuleHook(finding.by.name)) {
    const namespace = named ?? usual;
    const namespaceObject = namespace ? ifKnown(() => view.state.get('Namespace', namespace)) : undefined;
    return {
      finding: withCapsuleTenant(
        finding,
        subject.kind,
        evaluationContextOf(view, namespace),
        namespaceObject,
      ),
    };
  }
  if (finding.stage === 'validating-policy' && !finding.path) return {finding: withExpression(finding, view)};
  if (!example || effect || (!view.user && !view.repository)) return {finding};

  const namespaces = named ? [named] : candidates(finding, view, usual);
  const found = namespaces.flatMap(namespace => {
    const again = reproduce(denial, view, namespace);
    return again ? [{finding: again, namespace}] : [];
  });
  // What the error lists as allowed tells namespaces with other rules apart.
  const best = found.find(each => each.finding.allowed === finding.allowed) ?? found[0];
  if (best && (named || best.namespace === usual)) return best;
  if (best) {
    view.unread.delete(`Namespace ${usual}`);
    return {
      ...best,
      note: `the error names no namespace, so this is for ${best.namespace}; name another with -n`,
    };
  }
  const where = namespaces.length === 1 ? `in ${namespaces.join('')}` : 'here';
  return {
    finding,
    note: `could not bring about the same refusal ${where} from the error alone; give -n, or the manifest with -f`,
  };
}

/** Our webhook names the Tenant's field. Any of its namespaces leads to where that is written. */
function withSource(finding: Finding, rule: NonNullable<Finding['rule']>, view: ClusterView): Finding {
  const written = view.repository?.model.tenants.find(({name}) => name === rule.tenant);
  const [namespace] = candidates(finding, view, undefined);
  const tenant = evaluationContextOf(view, namespace).tenant ?? written;
  return {
    ...finding,
    rule: (tenant?.name === rule.tenant && ruleSourceOf({tenant}, undefined, rule.field)) || rule,
  };
}

/** The context's namespace, then those of the tenant that the error names. */
function candidates({rule, by}: Finding, {state}: ClusterView, usual: string | undefined): string[] {
  const tenant =
    rule?.tenant ?? (by?.kind === 'ResourceQuota' ? /^capsule-(.+)-\d+$/.exec(by.name)?.[1] : undefined);
  const live = tenant ? state.get(tenantKind, tenant) : undefined;
  const listed = live && valueAt(withRenderedStatus(live), ['status', 'namespaces']);
  return [
    ...new Set([...(usual ? [usual] : []), ...(Array.isArray(listed) ? listed.map(String) : [])]),
  ].slice(0, mostNamespaces);
}

function reproduce(
  {subject, finding, example = [], template = ''}: Denial,
  view: ClusterView,
  namespace: string,
): Finding | undefined {
  const info = kindNamed(subject.kind);
  const context = evaluationContextOf(view, namespace);
  if (!info?.namespaced || !ifKnown(() => context.state.get('Namespace', namespace))) return undefined;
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
  const user = view.user ?? (context.tenant && defaultOwner(context.tenant)) ?? defaultCaller;
  const request = {operation: 'CREATE', object, user, authorized: true} as const;
  const admission = {...context, request, verdict: admit(context.state, request)};

  const isSame = (other: Finding): boolean => {
    if (finding.stage === 'limit-range')
      return other.problem.replace(/ +/g, ' ') === finding.problem.replace(/ +/g, ' ');
    if (finding.quota)
      return (
        other.by?.name === finding.by?.name &&
        other.quota?.resource === finding.quota.resource &&
        (other.quota.isWholeBudget ?? other.quota.left === finding.quota.left)
      );
    return (
      other.code === finding.code &&
      other.path === asFirst(finding.path ?? '') &&
      other.value === finding.value &&
      other.rule?.field === finding.rule?.field &&
      other.rule?.tenant === finding.rule?.tenant
    );
  };
  const again = admission.verdict.reasons
    .filter(({stage}) => stage === finding.stage)
    .flatMap(reason => explain(reason, admission))
    .find(isSame);
  if (!again) return undefined;

  // The example's paths are not the real object's.
  const {path, value, problem, message, remarks} = finding;
  if (again.quota) return {...again, message, remarks, fixes: quotaFixes(again.quota)};
  if (!path) return {...again, path, value, problem, message, remarks, fixes: finding.fixes};
  const real = (text: string): string => text.replace(asFirst(path), () => template + path);
  const fixes = again.fixes?.map(({text, changes}) => ({
    text: real(text),
    changes: changes.map(change => ({...change, path: real(change.path)})),
  }));
  return {...again, path, value, problem, message, remarks: remarks ?? again.remarks, fixes};
}

/** The values are not in the error, but whoever may read the policy sees which expression has this message. */
function withExpression(finding: Finding, {state}: ClusterView): Finding {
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
