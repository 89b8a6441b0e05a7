// The fixed set of admission policies. Tenants reach them only as data, through `encodeNamespace`.
import type {KubeObject} from '../../kube/core/object.js';
import {hasMutatingPolicies} from '../model/mutation.js';
import type {Model, Settings} from '../model/types.js';
import {classDefaultPolicies} from './defaults/classes.js';
import {metadataDefaultPolicies} from './defaults/metadata.js';
import {podDefaultsPolicy} from './defaults/pods.js';
import {defaultsNeededBy} from './encode.js';
import {accountsGuard, accountsWarning} from './guards/accounts.js';
import {rolesGuard, slotRolesGuard, subjectsGuard} from './guards/bindings.js';
import {namespaceGuard} from './guards/namespace.js';
import {renderedGuard, reservedNamesGuard} from './guards/rendered.js';
import {cordonGuard, deletionGuard} from './guards/tenant.js';
import {
  type MutatingPolicy,
  policyName,
  renderMutatingPolicy,
  renderValidatingPolicy,
  type ValidatingPolicy,
} from './policy.js';
import {classPolicies} from './rules/classes.js';
import {ingressesPolicy, routesPolicy} from './rules/hostnames.js';
import {metadataPolicy, namespaceMetadataPolicy} from './rules/metadata.js';
import {podsPolicy, templatesPolicy} from './rules/pods.js';
import {servicesPolicy} from './rules/services.js';

type Options = Pick<Settings, 'webhook'>;

const audited = [
  podsPolicy,
  servicesPolicy,
  ingressesPolicy,
  routesPolicy,
  metadataPolicy,
  namespaceMetadataPolicy,
];

/** The policies that warn of a match of an `audit` rule. */
export function auditPolicies(): ValidatingPolicy[] {
  return audited.map(policy => policy('audit'));
}

export function validatingPolicies(options: Options): ValidatingPolicy[] {
  return [
    ...audited.map(policy => policy('enforce')),
    ...classPolicies(),
    templatesPolicy(),
    ...auditPolicies(),
    namespaceGuard(options),
    renderedGuard(),
    reservedNamesGuard(),
    subjectsGuard(),
    slotRolesGuard(),
    rolesGuard(),
    accountsGuard(options),
    ...(options.webhook.enabled ? [] : [accountsWarning()]),
    cordonGuard(),
    deletionGuard(),
  ];
}

export function mutatingPolicies(): MutatingPolicy[] {
  return [podDefaultsPolicy(), ...classDefaultPolicies(), ...metadataDefaultPolicies()];
}

/** The mutating policies that some tenant needs, whether the API server runs them or the webhook. */
export function neededDefaults(model: Model): MutatingPolicy[] {
  const labels = new Set(model.tenants.flatMap(tenant => defaultsNeededBy(model, tenant)));
  return mutatingPolicies().filter(({label}) => labels.has(label));
}

export function renderPolicies(model: Model): KubeObject[] {
  return [
    ...validatingPolicies(model.settings).flatMap(renderValidatingPolicy),
    ...(hasMutatingPolicies(model.settings) ? neededDefaults(model).flatMap(renderMutatingPolicy) : []),
  ];
}

/** The name of every policy and binding that `renderPolicies` can emit. */
export const policyNames: string[] = [
  ...validatingPolicies({webhook: {enabled: false}}),
  ...mutatingPolicies(),
].flatMap(({topic, bindings = [{}]}) => bindings.map(({suffix = ''}) => policyName(topic) + suffix));
