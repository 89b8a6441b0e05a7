// Warnings on documents that are valid, and do not do what they say. Only a repository is read for them.
import {isKind, kinds} from '../../../kube/core/kinds.js';
import type {KubeObject} from '../../../kube/core/object.js';
import type {Diagnostic} from '../../../util/diagnostic.js';
import {isRecord} from '../../../util/json.js';
import type {Sourced} from '../../source/objects.js';
import type {QuotaSpec, RoleBindingSpec, TenantSpec} from '../generated/types.js';
import {actionOf} from '../rule-kinds/rows.js';
import type {LoadedRepository, Rule} from '../types.js';
import {type FieldCheck, FieldReporter} from './field.js';
import {checkImageEntry, checkNoScheme} from './image-entries.js';
import {eachEntry} from './names.js';
import {checkPastedText} from './pasted-text.js';
import {checkPodSecurityEntry} from './pod-security.js';
import {checkQuotaName} from './quota-names.js';
import {checkRoleSpelling} from './role-names.js';

/** The fields whose text is compared with a login, a role, an image, a host or a key. */
const comparedFields = new Set(
  'name clusterRoles clusterRoleName allowed allowedRegex denied deniedRegex exact exp userNames userGroups'.split(
    ' ',
  ),
);

/** The fields that hold free text, or the values of labels and annotations. */
const freeFields = new Set(['labels', 'annotations', 'data', 'metadata', 'matchLabels']);

function checkComparedText(value: unknown, at: FieldReporter, isCompared = false): void {
  if (typeof value === 'string' && isCompared) checkPastedText(value, at);
  else if (Array.isArray(value))
    value.forEach((item, index) => checkComparedText(item, at.in(index), isCompared));
  else if (isRecord(value)) {
    for (const key in value)
      if (!freeFields.has(key)) checkComparedText(value[key], at.in(key), comparedFields.has(key));
  }
}

function checkQuotaNames({hard}: Pick<QuotaSpec, 'hard'>, at: FieldReporter): void {
  for (const name of Object.keys(hard ?? {})) checkQuotaName(name, at.in('hard', name));
}

function checkRuleSlips(
  {enforce, permissions, quota}: Rule,
  checkRole: FieldCheck<string>,
  at: FieldReporter,
): void {
  at.each({quota}, 'quota', checkQuotaNames);
  at.in('permissions').each(permissions, 'bindings', (binding, at) =>
    at.with(binding, 'clusterRoleName', checkRole),
  );
  at.in('permissions').each(permissions, 'promotions', (promotion, at) =>
    at.each(promotion, 'clusterRoles', checkRole),
  );
  at.in('enforce', 'workloads').each(enforce?.workloads, 'registries', (entry, at) =>
    checkImageEntry(entry, (actionOf(enforce) === 'allow') !== (entry.negate ?? false), at),
  );
  at.in('enforce', 'ingress').each(enforce?.ingress, 'hostnames', (entry, at) => {
    at.each(entry, 'exact', checkNoScheme);
    at.with(entry, 'exp', checkNoScheme);
  });
  at.in('enforce').each(enforce, 'metadata', ({labels = {}}, at) => {
    for (const [key, rule] of Object.entries(labels)) {
      const value = rule.managed ?? rule.default;
      if (value !== undefined) checkPodSecurityEntry('labels', key, value, at.in('labels', key));
    }
  });
}

function checkTenantSlips(spec: TenantSpec, checkRole: FieldCheck<string>, at: FieldReporter): void {
  at.each(spec, 'owners', (owner, at) => at.each(owner, 'clusterRoles', checkRole));
  at.each(spec, 'additionalRoleBindings', (binding: RoleBindingSpec, at) =>
    at.with(binding, 'clusterRoleName', checkRole),
  );
  at.each(spec, 'rules', (rule, at) => checkRuleSlips(rule, checkRole, at));
  at.in('resourceQuotas').each(spec.resourceQuotas, 'items', checkQuotaNames);
  at.in('ingressOptions', 'allowedHostnames').each(
    spec.ingressOptions?.allowedHostnames,
    'allowed',
    checkNoScheme,
  );
  at.with(spec, 'namespaceOptions', (options, at) => {
    at.with(options, 'additionalMetadata', (added, at) => eachEntry(added, at, checkPodSecurityEntry));
    at.each(options, 'additionalMetadataList', (added, at) => eachEntry(added, at, checkPodSecurityEntry));
  });
}

/** Runs a check on each document, and gives its problems their positions. */
export function diagnosticsIn<T extends KubeObject>(
  documents: readonly Sourced<T>[],
  check: FieldCheck<T>,
): Diagnostic[] {
  return documents.flatMap(({value, locate}) =>
    FieldReporter.check([], at => check(value, at)).map(problem => ({
      ...problem,
      at: locate(problem.at),
      ...(isKind(value, kinds.tenant) && {tenant: value.metadata.name}),
    })),
  );
}

export function checkSlips({
  configuration,
  tenants,
  tenantOwners,
  namespaces,
  others,
}: LoadedRepository): Diagnostic[] {
  const declared = new Set(
    others.flatMap(({value}) => (isKind(value, kinds.clusterRole) ? [value.metadata.name] : [])),
  );
  const checkRole: FieldCheck<string> = (role, at) => checkRoleSpelling(role, declared, at);
  return [
    ...diagnosticsIn<KubeObject>(
      [...(configuration ? [configuration] : []), ...tenants, ...tenantOwners],
      ({spec}, at) => checkComparedText(spec, at.in('spec')),
    ),
    ...diagnosticsIn(tenants, ({spec}, at) => checkTenantSlips(spec ?? {}, checkRole, at.in('spec'))),
    ...diagnosticsIn(tenantOwners, ({spec}, at) => at.in('spec').each(spec, 'clusterRoles', checkRole)),
    ...diagnosticsIn(namespaces, ({metadata}, at) =>
      eachEntry(metadata, at.in('metadata'), checkPodSecurityEntry),
    ),
    // These have met no schema, so any field may be of any type.
    ...diagnosticsIn(others, (object, at) => {
      const {roleRef, subjects, spec} = object;
      if (isKind(object, kinds.resourceQuota) && isRecord(spec)) checkQuotaNames(spec, at.in('spec'));
      if (!isRecord(roleRef)) return;
      checkComparedText(subjects, at.in('subjects'));
      if (roleRef['kind'] === 'ClusterRole') checkRole(String(roleRef['name']), at.in('roleRef', 'name'));
    }),
  ];
}
