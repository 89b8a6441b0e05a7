// Every admission policy that we render. They are fixed: tenants reach them only as data, through `encodeNamespace`.

import {sortedUnique} from '../../util/text.js';
import {policyName} from '../format/names.js';
import type {Mode} from '../format/namespace-data.js';
import type {RuleSection} from '../model/rule-kinds/types.js';
import {classDefaultPolicies} from './defaults/classes.js';
import {metadataDefaultPolicies} from './defaults/metadata.js';
import {podDefaultsPolicy} from './defaults/pods.js';
import {accountsGuard, accountsWarning} from './guards/accounts.js';
import {rolesGuard, slotRolesGuard, subjectsGuard} from './guards/bindings.js';
import {copyNamesGuard} from './guards/copies.js';
import {namespaceGuard} from './guards/namespace.js';
import {podBindingsGuard} from './guards/pod-bindings.js';
import {releaseGuard} from './guards/release.js';
import {renderedGuard, reservedNamesGuard} from './guards/rendered.js';
import {cordonGuard, deletionGuard, tenantEditWarning} from './guards/tenant.js';
import type {MutatingPolicy, ValidatingPolicy} from './policy.js';
import {claimsPolicy, devicesPolicy} from './rules/classes.js';
import {ingressesPolicy, routesPolicy} from './rules/hostnames.js';
import {metadataPolicy, namespaceMetadataPolicy} from './rules/metadata.js';
import {podsPolicy, templatesPolicy} from './rules/pods.js';
import {servicesPolicy} from './rules/services.js';
import {budgetMovePolicy, budgetSharePolicy} from './webhook/budgets.js';
import {selfServicePolicy} from './webhook/self-service.js';

/** The policies that judge each section of `rules[].enforce`. A new section does not compile without one. */
const rulePolicies = {
  workloads: [podsPolicy],
  services: [servicesPolicy],
  ingress: [ingressesPolicy, routesPolicy],
  metadata: [metadataPolicy, namespaceMetadataPolicy],
} satisfies Record<RuleSection, ((mode: Mode) => ValidatingPolicy)[]>;

const allSections = Object.keys(rulePolicies) as RuleSection[];

/** The policies that warn of a match of an `audit` rule. */
export function auditPolicies(sections = allSections): ValidatingPolicy[] {
  return allSections.flatMap(section =>
    sections.includes(section) ? rulePolicies[section].map(policy => policy('audit')) : [],
  );
}

/** The policies that hold objects to the fields of their Tenant, whoever writes them. */
export function enforcingPolicies(): ValidatingPolicy[] {
  return [
    ...allSections.flatMap(section => rulePolicies[section].map(policy => policy('enforce'))),
    claimsPolicy(),
    devicesPolicy(),
  ];
}

/** `webhook` says whether the webhook is on. */
export function validatingPolicies(webhook: boolean): ValidatingPolicy[] {
  return [
    ...enforcingPolicies(),
    templatesPolicy(),
    ...auditPolicies(),
    namespaceGuard(webhook),
    releaseGuard(),
    renderedGuard(),
    reservedNamesGuard(),
    copyNamesGuard(),
    podBindingsGuard(),
    subjectsGuard(),
    slotRolesGuard(),
    rolesGuard(),
    accountsGuard(webhook),
    cordonGuard(),
    deletionGuard(),
    tenantEditWarning(),
    ...(webhook ? [selfServicePolicy(), budgetSharePolicy(), budgetMovePolicy()] : [accountsWarning()]),
  ];
}

export const mutatingPolicies: MutatingPolicy[] = [
  podDefaultsPolicy(),
  ...classDefaultPolicies(),
  ...metadataDefaultPolicies(),
];

const namesByWebhook = new Map<boolean, string[]>();

/** The name of every policy and binding that owners may read, those of defaults that no tenant needs yet included. */
export function policyNames(webhook: boolean): string[] {
  const names =
    namesByWebhook.get(webhook) ??
    sortedUnique(
      [
        ...validatingPolicies(false),
        ...(webhook ? validatingPolicies(true) : []),
        ...mutatingPolicies,
      ].flatMap(({topic, bindings = [{}]}) => bindings.map(({suffix = ''}) => policyName(topic) + suffix)),
    );
  namesByWebhook.set(webhook, names);
  return names;
}
