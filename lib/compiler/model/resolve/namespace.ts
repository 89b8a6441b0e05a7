// One namespace of a tenant: its metadata, and the rules that select it.
import {isDeepStrictEqual} from 'node:util';
import type {StringMap} from '../../../kube/core/object.js';
import {selects} from '../../../kube/core/selector.js';
import {accountNamespaceIn} from '../../../kube/core/subjects.js';
import {withSortedKeys} from '../../../util/json.js';
import {plural} from '../../../util/text.js';
import {annotationKeys, labelKeys} from '../../format/keys.js';
import {matchesAnywhere, patternProblem} from '../pattern.js';
import type {AppliedRule, ResolvedNamespace} from '../types.js';
import type {LabelledAccount} from './accounts.js';
import type {NamespaceAssignment} from './assignments.js';
import type {TenantContext} from './context.js';
import {checkAdditions, checkExpandedRule} from './expanded.js';
import {
  type Addition,
  additionsTo,
  authoredMetadata,
  fixedLabels,
  type LabelsAndAnnotations,
  ownLabelsOf,
  withAdditions,
} from './metadata.js';
import {expandRule} from './templates.js';

/** Far more than any chain of labels that select further labels. */
const mostRounds = 20;

/** Whoever may write in these can act as the deployer, which is an administrator. */
const deployerNamespaces = ['argocd', 'flux-system', 'openshift-gitops', 'capsule-system'];

type Round = {metadata: LabelsAndAnnotations; rules: AppliedRule[]; additions: Addition[]};

/** The fields of a namespace that later steps fill in. */
export function withNothingAdded(): Omit<
  ResolvedNamespace,
  'name' | 'writer' | 'at' | 'labels' | 'annotations' | 'rules'
> {
  return {slots: [], binders: [], declaredAccounts: [], copies: [], copyLabels: [], copyErrors: []};
}

export function resolveNamespace(
  context: TenantContext,
  assignment: NamespaceAssignment,
  accounts: readonly LabelledAccount[] = [],
): ResolvedNamespace {
  const authored = authoredMetadata(context, assignment);
  Object.assign(authored.labels, fixedLabels(context, assignment.name));
  const unrendered: StringMap = {
    ...(assignment.live && ownLabelsOf(assignment.live)),
    ...(context.spec.cordoned && {[labelKeys.cordoned]: 'true'}),
  };

  const round = (context: TenantContext, current: LabelsAndAnnotations): Round => {
    const labels = {...unrendered, ...current.labels};
    const rules = (context.spec.rules ?? []).flatMap((rule, index) =>
      // A template reads only what Git sets, so that no owner can write their own rules.
      selects(rule.namespaceSelector, labels)
        ? [expandRule(context, {index, rule}, {name: assignment.name, ...current})]
        : [],
    );
    const additions = additionsTo(context, assignment, labels, rules);
    return {metadata: withAdditions(authored, additions), rules, additions};
  };

  // An added label can select further metadata and rules. Only the problems of the last round are real.
  for (let current = authored, rounds = 1; ; rounds++) {
    const problems: Parameters<TenantContext['report']>[0][] = [];
    const {metadata, rules, additions} = round(
      {...context, report: problem => problems.push(problem)},
      current,
    );
    if (!isDeepStrictEqual(metadata, current)) {
      current = metadata;
      if (rounds < mostRounds) continue;
      problems.push({
        severity: 'error',
        code: 'metadata-unsettled',
        at: assignment.at,
        message: `the labels of namespace "${assignment.name}" never settle: metadata that the Tenant adds changes what selects it`,
        fix: 'select by a label that the Tenant does not add',
      });
    }
    problems.forEach(context.report);
    if (!problems.some(({severity}) => severity === 'error')) {
      for (const rule of rules) checkExpandedRule(context, rule);
      checkAdditions(context, assignment, authored, metadata, additions);
    }
    return {
      name: assignment.name,
      writer: assignment.live ? 'webhook' : 'git',
      at: assignment.at,
      ...withSortedKeys(metadata),
      rules,
      ...withNothingAdded(),
      declaredAccounts: accounts.filter(({manifest}) => manifest).map(({name}) => name),
    };
  }
}

/** Checks the names and the number of a tenant's namespaces. The webhook checks a self-service one on create. */
export function checkNames(context: TenantContext, assignments: readonly NamespaceAssignment[]): void {
  const {name: tenant, spec, settings} = context;
  const declared = assignments.filter(({live}) => !live);
  for (const assignment of declared) checkName(context, assignment);

  const quota = spec.namespaceOptions?.quota ?? Infinity;
  if (declared.length > quota) {
    context.report({
      severity: 'error',
      code: 'namespace-quota',
      at: ['spec', 'namespaceOptions', 'quota'],
      message: `tenant "${tenant}" has ${plural(declared.length, 'namespace')}, and its quota is ${quota}`,
      fix: `raise namespaceOptions.quota to ${declared.length}, or remove a namespace`,
    });
  }
  if (declared.length === 0 && !settings.webhook.enabled) {
    context.report({
      severity: 'warning',
      code: 'no-namespaces',
      at: ['metadata', 'name'],
      message: `tenant "${tenant}" has no namespace, so its owners have nowhere to work`,
      fix:
        `annotate the Tenant with "${annotationKeys.namespaces}: ${tenant}-dev,${tenant}-prod",\n` +
        `or add a Namespace manifest with the label "${labelKeys.capsuleTenant}: ${tenant}"`,
    });
  }
}

function checkName(
  {name: tenant, spec, settings, configuration, report}: TenantContext,
  {name, at}: NamespaceAssignment,
): void {
  if ((spec.forceTenantPrefix ?? configuration.forceTenantPrefix) && !name.startsWith(`${tenant}-`)) {
    report({
      severity: 'error',
      code: 'namespace-prefix',
      at,
      message: `namespace "${name}" must start with "${tenant}-", since forceTenantPrefix is on`,
      fix: `name it "${tenant}-${name}", or set spec.forceTenantPrefix to false in the Tenant`,
    });
  }
  const pattern = configuration.protectedNamespaceRegex;
  if (pattern && !patternProblem(pattern) && matchesAnywhere(pattern, name)) {
    report({
      severity: 'error',
      code: 'namespace-protected',
      at,
      message: `namespace "${name}" matches the protectedNamespaceRegex ${pattern}`,
      fix: 'choose another name, or narrow the pattern in the CapsuleConfiguration',
    });
  }
  if (settings.sharedNamespaces.includes(name)) {
    report({
      severity: 'warning',
      code: 'namespace-shared',
      at,
      message: `namespace "${name}" is in sharedNamespaces, so the owners of tenant "${tenant}" gain whatever another tenant grants to an account there`,
      fix: 'take it out of the tenant or out of sharedNamespaces, unless every tenant trusts those owners',
    });
  }
  const exempt = settings.exempt?.find(username => accountNamespaceIn(username) === name);
  if (exempt) {
    report({
      severity: 'error',
      code: 'namespace-exempt',
      at,
      message: `namespace "${name}" holds ${exempt}, which Settings exempts from the rules, and the owners of tenant "${tenant}" could act as it`,
      fix: 'take the namespace out of the tenant, or the account out of exempt',
    });
  }
  if (deployerNamespaces.includes(name)) {
    report({
      severity: 'warning',
      code: 'namespace-privileged',
      at,
      message: `namespace "${name}" usually holds an account that administers the cluster, and the owners of tenant "${tenant}" could act as it`,
      fix: 'keep it out of every tenant, unless those owners are administrators',
    });
  }
}
