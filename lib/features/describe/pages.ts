// What `describe` says of a tenant and of a namespace. Nothing here talks to a cluster.
import {annotationKeys} from '../../compiler/format/keys.js';
import {readList, readOwners} from '../../compiler/format/namespace-data.js';
import {isRunByCapsule} from '../../compiler/format/ownership.js';
import {decodeTenantSettings} from '../../compiler/format/tenant-settings.js';
import type {LiveTenant} from '../../compiler/model/types.js';
import type {KubeObject} from '../../kube/core/object.js';
import {selects} from '../../kube/core/selector.js';
import type {LabelSelector, ResourceQuota} from '../../kube/core/types.js';
import {formatCordon} from '../../tenancy/cordons.js';
import type {TenantNamespace} from '../../tenancy/namespaces.js';
import type {CallerRights} from '../../tenancy/rights.js';
import type {VisibleTenant} from '../../tenancy/tenants.js';
import {align, formatAge} from '../../util/table.js';
import type {Paint} from '../../util/terminal.js';
import {formatCallerRoles, namespaceOrigin, namespaceState, tenantState} from '../list/columns.js';
import {factLines, formatPage, type PageSection} from './layout.js';
import {allowedOn, metadataOn} from './namespace-fields.js';
import {quotaLines} from './quota-bars.js';
import {describeRule, rulesOn} from './rules.js';
import {allowedFacts, capsuleFacts, labelledWith, metadataFacts} from './tenant-fields.js';

export type DescribedTenant = VisibleTenant & {rights: CallerRights; quotas: ResourceQuota[]};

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
  const named = namespace ? readOwners(namespace).map(({kind, name}) => [kind, name]) : [];
  const live = namespace ? readList(namespace, 'live-owners').map(name => ['User', name]) : [];
  const rows = owners?.map(({kind, name, clusterRoles = []}) => [kind, name, clusterRoles.join(', ')]);
  return ['Owners', align(rows ?? [...named, ...live])];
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
  return ['Others with access', align(rows)];
}

function promotionSection(tenant: LiveTenant, where: Where): PageSection {
  const settings = decodeTenantSettings(tenant);
  if (settings?.gates.rules === false) return ['Promotion', ['off in this cluster']];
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
  return ['Promotion', align([...rows, ...owner])];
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
  return [rulesHeading, align(closed ? [...rows, closing] : rows)];
}

function warningsSection(tenant: LiveTenant | undefined, paint: Paint): PageSection {
  const written = tenant?.metadata.annotations?.[annotationKeys.warnings]?.split('\n') ?? [];
  const unready = (tenant?.status?.conditions ?? []).filter(
    ({type, status}) => type === 'Ready' && status === 'False',
  );
  const lines = [...written, ...unready.map(({message, reason}) => `not ready: ${message || reason}`)];
  return ['Warnings', align(lines.map(line => [line])).map(line => paint('yellow', line))];
}

export function tenantPage(subject: DescribedTenant, paint: Paint): string {
  const {name, tenant, namespaces: visible, quotas} = subject;
  const namespaces = visible.map(({namespace}) => namespace);
  const names = tenant?.status?.namespaces ?? namespaces.map(({metadata}) => metadata.name);
  const most = tenant?.spec.namespaceOptions?.quota;
  const where: Where = selector => {
    if (!labelledWith(selector)) return '';
    const chosen = namespaces.filter(({metadata}) => selects(selector, metadata.labels));
    return `, in namespaces${labelledWith(selector)} (${chosen.map(({metadata}) => metadata.name).join(', ') || 'none now'})`;
  };
  const [first] = namespaces;
  return formatPage(
    [
      ['Name', name],
      ['Status', formatState(tenantState(subject))],
      ['Cordon', subject.cordon && formatCordon(subject.cordon)],
      ['You', ownRoles(subject, visible)],
      ['Namespaces', (names.join(', ') || '<none>') + (most ? ` (${names.length} of at most ${most})` : '')],
      ['Source', (tenant ?? first)?.metadata.annotations?.[annotationKeys.source]],
      ['Age', tenant && formatAge(tenant.metadata.creationTimestamp)],
    ],
    [
      ownersSection(tenant, first),
      ...(tenant
        ? [accessSection(tenant, where), promotionSection(tenant, where), rulesSection(tenant, where)]
        : []),
      ...restrictions(tenant, first),
      ['Quota', quotaLines(quotas, paint)],
      warningsSection(tenant, paint),
    ],
    paint,
  );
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
    ['Allowed', factLines(allowed)],
    ['Labels and annotations', factLines(metadata)],
  ];
}

export function namespacePage(subject: DescribedTenant, visible: TenantNamespace, paint: Paint): string {
  const {tenant, quotas} = subject;
  const {namespace} = visible;
  const where: Where = selector => (selects(selector, namespace.metadata.labels) ? '' : undefined);
  const ours = !isRunByCapsule(namespace);
  const rules: PageSection[] = ours
    ? [[rulesHeading, align(rulesOn(namespace))]]
    : tenant
      ? [rulesSection(tenant, where)]
      : [];
  return formatPage(
    [
      ['Name', namespace.metadata.name],
      ['Tenant', visible.tenant],
      ['Status', formatState(namespaceState(visible, subject.cordon))],
      ['Cordon', subject.cordon && formatCordon(subject.cordon)],
      ['You', ownRoles(subject, [visible])],
      ['Origin', namespaceOrigin(visible)],
      ['Source', namespace.metadata.annotations?.[annotationKeys.source]],
      ['Age', formatAge(namespace.metadata.creationTimestamp)],
    ],
    [
      ownersSection(tenant, namespace),
      ...(tenant ? [accessSection(tenant, where), promotionSection(tenant, where)] : []),
      ...rules,
      ...restrictions(ours ? undefined : tenant, namespace),
      ['Quota', quotaLines(quotas, paint)],
      warningsSection(tenant, paint),
    ],
    paint,
  );
}
