import {CannotTell} from '../../../util/errors.js';
import {builtInKind} from '../../core/kinds.js';
import {listsOrWildcard} from '../../core/rbac.js';
import {selects} from '../../core/selector.js';
import type {LabelSelector, MatchResources, NamedRuleWithOperations} from '../../core/types.js';
import {type AdmissionRun, isNamespace, namespaceOf} from '../review.js';
import {crdOf} from '../state.js';

const exempt: Record<string, RegExp> = {
  'admissionregistration.k8s.io': /^(validating|mutating)admissionpolic(ies|ybindings)$/,
  'authentication.k8s.io': /^(tokenreviews|selfsubjectreviews)$/,
  'authorization.k8s.io': /reviews$/,
};

/** No policy sees these, so that none can lock everyone out. */
export function isExempt({resource: {group, resource}}: AdmissionRun): boolean {
  return Object.hasOwn(exempt, group) && exempt[group]?.test(resource) === true;
}

/** The API version under which the request matches, if it does. */
export function matchedVersion(review: AdmissionRun, match: MatchResources = {}): string | undefined {
  const {resourceRules = [], excludeResourceRules = [], matchPolicy} = match;
  const isFor = (rule: NamedRuleWithOperations): boolean => matchesButForVersion(review, rule);
  const rules = resourceRules.filter(isFor);
  if (resourceRules.length > 0 && rules.length === 0) return undefined;
  if (!selectsObject(review, match.objectSelector) || !selectsNamespace(review, match.namespaceSelector)) {
    return undefined;
  }
  if (versionAmong(review, excludeResourceRules.filter(isFor), matchPolicy)) return undefined;
  return rules.length === 0 ? review.resource.version : versionAmong(review, rules, matchPolicy);
}

function matchesButForVersion(review: AdmissionRun, rule: NamedRuleWithOperations): boolean {
  const {resource, subresource, request, name} = review;
  if (
    !listsOrWildcard(rule.apiGroups, resource.group) ||
    !listsOrWildcard(rule.operations, request.operation)
  )
    return false;
  const scope = review.namespace && !isNamespace(review) ? 'Namespaced' : 'Cluster';
  if (rule.scope && rule.scope !== '*' && rule.scope !== scope) return false;
  if (rule.resourceNames?.length && !rule.resourceNames.includes(name)) return false;
  return (rule.resources ?? []).some(written => {
    const [main = '', sub = ''] = written.split('/');
    return listsOrWildcard([main], resource.resource) && listsOrWildcard([sub], subresource);
  });
}

/** Unless the policy says Exact, a rule for another served version of the resource matches too. */
function versionAmong(
  review: AdmissionRun,
  rules: NamedRuleWithOperations[],
  matchPolicy?: string,
): string | undefined {
  const {state, type, resource} = review;
  if (rules.some(rule => listsOrWildcard(rule.apiVersions, resource.version))) return resource.version;
  if (rules.length === 0 || matchPolicy === 'Exact') return undefined;

  const wanted = rules.flatMap(rule => rule.apiVersions ?? []);
  const cannotConvert = (version: string | undefined): never => {
    throw new CannotTell(`it reads a ${type.kind} as ${version}, and only the server can convert one`);
  };
  if (builtInKind(type)) {
    const other = wanted.find(version => type.kind === 'HorizontalPodAutoscaler' && /^v[12]$/.test(version));
    return other && cannotConvert(other);
  }
  const info = state.kindOf(type);
  const definition = info && crdOf(state, info);
  if (!definition) return cannotConvert(wanted[0]);
  const served = wanted.find(version =>
    definition.versions?.some(each => each.served && each.name === version),
  );
  return served && definition.conversion?.strategy === 'Webhook' ? cannotConvert(served) : served;
}

function selectsAll(selector: LabelSelector | undefined): boolean {
  return !selector?.matchExpressions?.length && Object.keys(selector?.matchLabels ?? {}).length === 0;
}

function selectsObject({object, oldObject}: AdmissionRun, selector: LabelSelector | undefined): boolean {
  return (
    selectsAll(selector) || [object, oldObject].some(each => each && selects(selector, each.metadata?.labels))
  );
}

function selectsNamespace(review: AdmissionRun, selector: LabelSelector | undefined): boolean {
  if (selectsAll(selector) || (!review.namespace && !isNamespace(review))) return true;
  const {object, oldObject, subresource} = review;
  const itself = isNamespace(review) ? ((subresource ? oldObject : object) ?? oldObject) : undefined;
  return selects(selector, (itself ?? namespaceOf(review)).metadata.labels);
}
