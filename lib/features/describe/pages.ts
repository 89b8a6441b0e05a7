// What `describe` says of a tenant and of a namespace. Nothing here talks to a cluster.
import {annotationKeys} from '../../compiler/format/keys.js';
import {readList, readOwners} from '../../compiler/format/namespace-data.js';
import {isRunByCapsule} from '../../compiler/format/ownership.js';
import {decodeTenantSettings} from '../../compiler/format/tenant-settings.js';
import type {LiveTenant} from '../../compiler/model/types.js';
import type {KubeObject} from '../../kube/core/object.js';
import {selects} from '../../kube/core/selector.js';
import type {LabelSelector, NetworkPolicy, ResourceQuota} from '../../kube/core/types.js';
import {formatCordon} from '../../tenancy/cordons.js';
import type {TenantNamespace} from '../../tenancy/namespaces.js';
import type {CallerRights} from '../../tenancy/rights.js';
import type {VisibleTenant} from '../../tenancy/tenants.js';
import {align, formatAge} from '../../util/table.js';
import type {Paint} from '../../util/terminal.js';
import {sortedUnique} from '../../util/text.js';
import {formatCallerRoles, namespaceOrigin, namespaceState, tenantState} from '../list/columns.js';
import {factData, factLines, type Page, type PageData, type PageSection, type Screen} from './layout.js';
import {copiesSection} from './copies.js';

import {allowedOn, metadataOn} from './namespace-fields.js';
import {networkSection} from './network-policies.js';
import {podSecuritySection} from './pod-security.js';
import {quotaSection} from './quota-bars.js';
import {describeRule, rulesOn} from './rules.js';
import {allowedFacts, capsuleFacts, labelledWith, metadataFacts} from './tenant-fields.js';

/** The objects of one kind, and the namespaces in which the caller may list them. */
export type Listed<T> = {items: T[]; readable: string[]};

/** What the namespaces of a page hold. */
export type Contents = {quotas: Listed<ResourceQuota>; networkPolicies: Listed<NetworkPolicy>};

export type DescribedTenant = VisibleTenant & Contents & {rights: CallerRights};

const rulesHeading = 'Rules, in order (the last allow or deny that matches decides)';

function formatState(state: string): string {
  return state === 'Cordoned' ? 'Cordoned: only administrators can change anything' : state;
}

function ownRoles({rights, name}: DescribedTenant, visible: TenantNamespace[]): string {
  const roles = formatCallerRoles(visible, rights, true).replaceAll(',', ', ');
  return !rights.administrator && rights.tenants.includes(name)
    ? `owner${roles && `, with ${roles}`}`
    : roles;
}

/** A Namespace names the owners too, though not their roles. */
function ownersSection(tenant: LiveTenant | undefined, namespace: KubeObject | undefined): PageSection {
  const owners = tenant?.status?.owners ?? tenant?.spec.owners;
  const named = namespace ? readOwners(namespace) : [];
  const live = namespace ? readList(namespace, 'live-owners').map(name => ({kind: 'User', name})) : [];
  const all: {kind: string; name: string; clusterRoles?: string[]}[] = owners ?? [...named, ...live];
  return [
    'Owners',
    align(all.map(({kind, name, clusterRoles = []}) => [kind, name, clusterRoles.join(', ')])),
    {owners: all.map(({kind, name, clusterRoles}) => ({kind, name, clusterRoles}))},
  ];
}

/** Says where a rule applies, or is undefined for one that does not concern the page. */
type Where = (selector: LabelSelector | undefined) => string | undefined;

function accessSection({spec}: LiveTenant, where: Where): PageSection {
  const bindings = [
    ...(spec.additionalRoleBindings ?? []).map(binding => ({...binding, scope: ''})),
    ...(spec.rules ?? []).flatMap(({namespaceSelector, permissions}) => {
      const scope = where(namespaceSelector);
      return scope === undefined ? [] : (permissions?.bindings ?? []).map(binding => ({...binding, scope}));
    }),
  ];
  const rows = bindings.flatMap(({clusterRoleName, subjects, scope}) =>
    subjects.map(({kind, name, namespace}) => [
      kind,
      namespace ? `${namespace}/${name}` : name,
      clusterRoleName + scope,
    ]),
  );
  const access = bindings.flatMap(({clusterRoleName: clusterRole, subjects, scope}) =>
    subjects.map(({kind, name, namespace}) => ({
      kind,
      name,
      namespace,
      clusterRole,
      where: scope.replace(/^, /, '') || undefined,
    })),
  );
  return ['Others with access', align(rows), {access}];
}

function promotionSection(tenant: LiveTenant, where: Where): PageSection {
  const settings = decodeTenantSettings(tenant);
  if (settings?.gates.rules === false) return ['Promotion', ['off in this cluster'], {promotion: []}];
  const rows = (tenant.spec.rules ?? []).flatMap(({namespaceSelector, permissions}, index) => {
    const scope = where(namespaceSelector);
    return (scope === undefined ? [] : (permissions?.promotions ?? [])).map(
      ({clusterRoles = [], selector}) => [
        `rules[${index}]`,
        `${clusterRoles.join(', ') || 'no role'} for any account${labelledWith(selector)}${scope}`,
      ],
    );
  });
  const owner = settings
    ? [['--owner', settings.gates.owner ? settings.ownerRoles.join(', ') : 'off for this tenant']]
    : [];
  const all = [...rows, ...owner];
  return ['Promotion', align(all), {promotion: all.map(([field, description]) => ({field, description}))}];
}

function rulesSection(tenant: LiveTenant, where: Where): PageSection {
  const rows = (tenant.spec.rules ?? []).flatMap((rule, index) => {
    const scope = where(rule.namespaceSelector);
    return scope === undefined
      ? []
      : describeRule(rule).map(({verb, what}) => [`rules[${index}]`, verb, what + scope]);
  });
  const closed =
    rows.some(([, verb]) => verb === 'allow') && decodeTenantSettings(tenant)?.unmatched !== 'admit';
  const closing = [
    'otherwise',
    'deny',
    'what no rule matches, wherever an allow rule for that kind of value applies',
  ];
  return ruleRows(closed ? [...rows, closing] : rows);
}

function ruleRows(rows: string[][]): PageSection {
  return [
    rulesHeading,
    align(rows),
    {rules: rows.map(([field, action, description]) => ({field, action, description}))},
  ];
}

/** The sections that are read from the namespaces themselves, on either page. */
function contentSections(
  {namespaces, quotas, networkPolicies}: DescribedTenant,
  screen: Screen,
): PageSection[] {
  return [
    podSecuritySection(namespaces.map(({namespace}) => namespace)),
    networkSection(networkPolicies.items, networkPolicies.readable, namespaces.length),
    copiesSection(namespaces.map(({namespace}) => namespace)),
    quotaSection(quotas.items, screen),
  ];
}

function callerData({rights, name, namespaces}: DescribedTenant): PageData {
  const roles = sortedUnique(namespaces.flatMap(({roles = []}) => roles));
  return {administrator: rights.administrator, owner: rights.tenants.includes(name), roles};
}

function warningsSection(tenant: LiveTenant | undefined, paint: Paint): PageSection {
  const written = tenant?.metadata.annotations?.[annotationKeys.warnings]?.split('\n') ?? [];
  const unready = (tenant?.status?.conditions ?? []).filter(
    ({type, status}) => type === 'Ready' && status === 'False',
  );
  const lines = [...written, ...unready.map(({message, reason}) => `not ready: ${message || reason}`)];
  return ['Warnings', align(lines.map(line => [line])).map(line => paint('yellow', line)), {warnings: lines}];
}

export function tenantPage(subject: DescribedTenant, screen: Screen): Page {
  const {name, tenant, namespaces: visible} = subject;
  const namespaces = visible.map(({namespace}) => namespace);
  const names = tenant?.status?.namespaces ?? namespaces.map(({metadata}) => metadata.name);
  const most = tenant?.spec.namespaceOptions?.quota;
  const where: Where = selector => {
    if (!labelledWith(selector)) return '';
    const chosen = namespaces.filter(({metadata}) => selects(selector, metadata.labels));
    return `, in namespaces${labelledWith(selector)} (${chosen.map(({metadata}) => metadata.name).join(', ') || 'none now'})`;
  };
  const [first] = namespaces;
  const source = (tenant ?? first)?.metadata.annotations?.[annotationKeys.source];
  const creationTimestamp = tenant?.metadata.creationTimestamp;
  return {
    data: {
      name,
      status: tenantState(subject),
      you: callerData(subject),
      namespaces: names,
      namespaceQuota: most,
      source,
      creationTimestamp,
    },
    facts: [
      ['Name', name],
      ['Status', formatState(tenantState(subject))],
      ['Cordon', subject.cordon && formatCordon(subject.cordon)],
      ['You', ownRoles(subject, visible)],
      ['Namespaces', (names.join(', ') || '<none>') + (most ? ` (${names.length} of at most ${most})` : '')],
      ['Source', source],
      ['Age', tenant && formatAge(creationTimestamp)],
    ],
    sections: [
      ownersSection(tenant, first),
      ...(tenant
        ? [accessSection(tenant, where), promotionSection(tenant, where), rulesSection(tenant, where)]
        : []),
      ...restrictions(tenant, first),
      ...contentSections(subject, screen),
      warningsSection(tenant, screen.paint),
    ],
  };
}

/** The fields outside `rules`, which are the same in all namespaces: from the Tenant if we have it, else from one of them. */
function restrictions(tenant: LiveTenant | undefined, namespace: KubeObject | undefined): PageSection[] {
  const [allowed, metadata] = tenant
    ? [allowedFacts(tenant.spec), metadataFacts(tenant.spec)]
    : !namespace
      ? [[], []]
      : isRunByCapsule(namespace)
        ? [capsuleFacts(namespace), []]
        : [allowedOn(namespace), metadataOn(namespace)];
  return [
    ['Allowed', factLines(allowed), {allowed: factData(allowed)}],
    ['Labels and annotations', factLines(metadata), {labelsAndAnnotations: factData(metadata)}],
  ];
}

export function namespacePage(subject: DescribedTenant, visible: TenantNamespace, screen: Screen): Page {
  const {tenant} = subject;
  const {namespace} = visible;
  const where: Where = selector => (selects(selector, namespace.metadata.labels) ? '' : undefined);
  const ours = !isRunByCapsule(namespace);
  const rules: PageSection[] = ours
    ? [ruleRows(rulesOn(namespace))]
    : tenant
      ? [rulesSection(tenant, where)]
      : [];
  const {name, annotations, creationTimestamp} = namespace.metadata;
  const [status, origin] = [namespaceState(visible, subject.cordon), namespaceOrigin(visible)];
  const source = annotations?.[annotationKeys.source];
  return {
    data: {name, tenant: visible.tenant, status, you: callerData(subject), origin, source, creationTimestamp},
    facts: [
      ['Name', name],
      ['Tenant', visible.tenant],
      ['Status', formatState(status)],
      ['Cordon', subject.cordon && formatCordon(subject.cordon)],
      ['You', ownRoles(subject, [visible])],
      ['Origin', origin],
      ['Source', source],
      ['Age', formatAge(creationTimestamp)],
    ],
    sections: [
      ownersSection(tenant, namespace),
      ...(tenant ? [accessSection(tenant, where), promotionSection(tenant, where)] : []),
      ...rules,
      ...restrictions(ours ? undefined : tenant, namespace),
      ...contentSections(subject, screen),
      warningsSection(tenant, screen.paint),
    ],
  };
}
