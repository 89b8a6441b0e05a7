// One namespace of a tenant: its metadata, and the rules that select it.
import {isDeepStrictEqual} from 'node:util';
import type {StringMap} from '../../kube/object.js';
import {selects} from '../../kube/selector.js';
import {withSortedKeys} from '../../kube/sorted.js';
import {plural} from '../../terminal.js';
import {annotationKeys, labelKeys} from '../keys.js';
import {matchesAnywhere, patternProblem} from '../pattern.js';
import type {AppliedRule, ResolvedNamespace} from '../types.js';
import type {Account} from './accounts.js';
import type {Claim} from './claims.js';
import {checkAdditions, checkExpandedRule} from './expanded.js';
import {
  type Addition,
  additionsTo,
  authoredMetadata,
  fixedLabels,
  type Metadata,
  ownLabelsOf,
  withAdditions,
} from './metadata.js';
import type {Scope} from './scope.js';
import {expandRule} from './templates.js';

/** Far more than any chain of labels that select further labels. */
const mostRounds = 20;

/** Whoever may write in these can act as the deployer, which is an administrator. */
const deployerNamespaces = ['argocd', 'flux-system', 'openshift-gitops', 'capsule-system'];

type Round = {metadata: Metadata; rules: AppliedRule[]; additions: Addition[]};

export function resolveNamespace(
  scope: Scope,
  claim: Claim,
  accounts: readonly Account[] = [],
): ResolvedNamespace {
  const authored = authoredMetadata(scope, claim);
  Object.assign(authored.labels, fixedLabels(scope, claim.name));
  const unrendered: StringMap = {
    ...(claim.live && ownLabelsOf(claim.live)),
    ...(scope.spec.cordoned && {[labelKeys.cordoned]: 'true'}),
  };

  const round = (scope: Scope, current: Metadata): Round => {
    const labels = {...unrendered, ...current.labels};
    const rules = (scope.spec.rules ?? []).flatMap((rule, index) =>
      // A template reads only what Git sets, so that no owner can write their own rules.
      selects(rule.namespaceSelector, labels)
        ? [expandRule(scope, {index, rule}, {name: claim.name, ...current})]
        : [],
    );
    const additions = additionsTo(scope, claim, labels, rules);
    return {metadata: withAdditions(authored, additions), rules, additions};
  };

  // An added label can select further metadata and rules. Only the problems of the last round are real.
  for (let current = authored, rounds = 1; ; rounds++) {
    const problems: Parameters<Scope['report']>[0][] = [];
    const {metadata, rules, additions} = round(
      {...scope, report: problem => problems.push(problem)},
      current,
    );
    if (!isDeepStrictEqual(metadata, current)) {
      current = metadata;
      if (rounds < mostRounds) continue;
      problems.push({
        severity: 'error',
        code: 'metadata-unsettled',
        at: claim.at,
        message: `the labels of namespace "${claim.name}" never settle: metadata that the Tenant adds changes what selects it`,
        fix: 'select by a label that the Tenant does not add',
      });
    }
    problems.forEach(scope.report);
    if (!problems.some(({severity}) => severity === 'error')) {
      for (const rule of rules) checkExpandedRule(scope, rule);
      checkAdditions(scope, claim, authored, metadata, additions);
    }
    return {
      name: claim.name,
      writer: claim.live ? 'webhook' : 'git',
      at: claim.at,
      ...withSortedKeys(metadata),
      rules,
      slots: [],
      binders: [],
      declaredAccounts: accounts.filter(({manifest}) => manifest).map(({name}) => name),
    };
  }
}

/** The checks on the names and the number of a tenant's namespaces. The webhook judges self-service ones at birth. */
export function checkNames(scope: Scope, claims: readonly Claim[]): void {
  const {name: tenant, spec, settings} = scope;
  const declared = claims.filter(({live}) => !live);
  for (const claim of declared) checkName(scope, claim);

  const quota = spec.namespaceOptions?.quota ?? Infinity;
  if (declared.length > quota) {
    scope.report({
      severity: 'error',
      code: 'namespace-quota',
      at: ['spec', 'namespaceOptions', 'quota'],
      message: `tenant "${tenant}" has ${plural(declared.length, 'namespace')}, and its quota is ${quota}`,
      fix: `raise namespaceOptions.quota to ${declared.length}, or remove a namespace`,
    });
  }
  if (declared.length === 0 && !settings.webhook.enabled) {
    scope.report({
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

function checkName({name: tenant, spec, settings, configuration, report}: Scope, {name, at}: Claim): void {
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
