// What becomes of each field that Capsule has. Lint reads this table, and docs/fields.md is made from it.
import {type FieldPath, valueAt} from '../../util/field-path.js';
import {annotationKeys} from '../format/keys.js';
import {newerKinds} from './newer-fields.js';

/**
 * - `enforced`: by rendered objects or by the API server's policies.
 * - `mutation`: changes objects, so it needs Kubernetes 1.36 or the webhook; a warning without them.
 * - `webhook`: an error without the webhook, since more would be admitted than the Tenant says.
 * - `selector`: sees only the classes in the repository unless the webhook runs; a warning if there are none.
 * - `noted`: steers the operator's own work, so only `lint` mentions it.
 * - `warned`: has no effect, which admits nothing more.
 * - `refused`: would admit more than it says, so it is an error.
 */
export type Support = 'enforced' | 'mutation' | 'webhook' | 'selector' | 'noted' | 'warned' | 'refused';

/** A row also stands for the fields below its path, unless they have a row of their own. */
export type FieldRow = {
  path: string;
  support: Support;
  /** For an enforced field, how. For any other, what happens while it is not enforced. */
  note: string;
  /** Whether a value asks for anything. By default, any value that is not empty or false does. */
  asks?: (value: unknown, document: unknown, path: FieldPath) => boolean;
  /** For a field of a replication, which cannot be waived: what to use in its place. */
  instead?: string;
  /** For `selector`: the kind of the classes. */
  classKind?: string;
  /** Set if only this version has the field. */
  version?: string;
};

const enforced = (path: string, note: string): FieldRow => ({
  path: `spec.${path}`,
  support: 'enforced',
  note,
});
const row = (path: string, support: Support, note: string, rest: Partial<FieldRow> = {}): FieldRow => ({
  path: `spec.${path}`,
  support,
  note,
  ...rest,
});

function classes(path: string, classKind: string, user: string, hasDefault = true): FieldRow[] {
  const unseen = `only the ${classKind}es that the repository declares can match`;
  return [
    enforced(path, `A policy checks the class of each ${user}`),
    ...(hasDefault
      ? [row(`${path}.default`, 'mutation', `the default is not filled in for any ${user}`)]
      : []),
    ...['matchLabels', 'matchExpressions'].map(field =>
      row(`${path}.${field}`, 'selector', unseen, {classKind}),
    ),
  ];
}

/** What a rule sets on a Namespace for every caller is rendered into it. */
function needsMutation(_value: unknown, tenant: unknown, path: FieldPath): boolean {
  const kinds = valueAt(tenant, [...path.slice(0, -3), 'kinds']) as string[];
  return (
    kinds.some(kind => kind !== 'Namespace') ||
    valueAt(tenant, [...path.slice(0, 3), 'audience', 0]) !== undefined
  );
}

const tenant: FieldRow[] = [
  enforced('owners', 'RoleBindings in each namespace'),
  row(
    'owners[].proxySettings',
    'warned',
    'only capsule-proxy reads it, so the owner gets no access to nodes or classes',
  ),
  enforced('permissions', 'Selected TenantOwners are owners; the gate for owner promotion'),
  enforced('additionalRoleBindings', 'RoleBindings in each namespace'),
  enforced(
    'rules[].namespaceSelector',
    'Applied when rendering; only administrators change the labels that it reads',
  ),
  enforced('rules[].audience', 'The policies compare the caller'),
  enforced(
    'rules[].enforce.action',
    'The last allow or deny that matches decides; audit gives a warning and an audit annotation',
  ),
  enforced('rules[].enforce.workloads', 'A policy checks each Pod'),
  ...['requests', 'limits'].map(side =>
    row(
      `rules[].enforce.workloads.resources.${side}`,
      'mutation',
      'Pods are checked, but nothing is filled in or removed',
      {
        asks: policies =>
          Object.values(policies as Record<string, {policy: string}>).some(
            ({policy}) => policy !== 'Preserve',
          ),
      },
    ),
  ),
  enforced('rules[].enforce.services', 'A policy checks each Service'),
  enforced('rules[].enforce.ingress', 'A policy checks the hostnames of each listed type'),
  enforced('rules[].enforce.metadata', 'A policy checks each object of the listed kinds'),
  ...['labels', 'annotations'].flatMap(metadataField =>
    ['default', 'managed'].map(field =>
      row(
        `rules[].enforce.metadata[].${metadataField}.<key>.${field}`,
        'mutation',
        'the value is set on Namespaces only',
        {asks: needsMutation},
      ),
    ),
  ),
  enforced('rules[].permissions', 'RoleBindings in the selected namespaces, and slots for promotion'),
  enforced('rules[].quota', 'ResourceQuotas that split the budget between the selected namespaces'),
  enforced('namespaceOptions.quota', 'Checked when rendering, and by the webhook for self-service'),
  enforced('namespaceOptions.additionalMetadata', 'Rendered into each Namespace'),
  enforced('namespaceOptions.additionalMetadataList', 'Rendered into the selected Namespaces'),
  enforced('namespaceOptions.requiredMetadata', 'Checked when rendering, and by a policy on each change'),
  enforced('namespaceOptions.forbiddenLabels', 'A policy checks each change to a Namespace'),
  enforced('namespaceOptions.forbiddenAnnotations', 'A policy checks each change to a Namespace'),
  enforced(
    'namespaceOptions.managedMetadataOnly',
    'A policy refuses the labels and annotations that owners add',
  ),
  enforced('forceTenantPrefix', 'Checked when rendering, and by the webhook for self-service'),
  enforced('resourceQuotas', 'ResourceQuotas, split between the namespaces in the scope Tenant'),
  enforced('limitRanges', 'LimitRanges in each namespace'),
  enforced('networkPolicies', 'NetworkPolicies in each namespace'),
  row('nodeSelector', 'mutation', 'it is not added to Pods, so a Pod that lacks it is refused'),
  enforced('containerRegistries', 'A policy checks each Pod'),
  enforced('imagePullPolicies', 'A policy checks each Pod'),
  ...classes('priorityClasses', 'PriorityClass', 'Pod'),
  ...classes('runtimeClasses', 'RuntimeClass', 'Pod'),
  ...classes('storageClasses', 'StorageClass', 'PersistentVolumeClaim'),
  ...classes('deviceClasses', 'DeviceClass', 'ResourceClaim', false),
  row('podOptions.additionalMetadata', 'mutation', 'nothing is added to Pods'),
  enforced('serviceOptions', 'A policy checks each Service'),
  row('serviceOptions.additionalMetadata', 'mutation', 'nothing is added to Services'),
  ...classes('ingressOptions.allowedClasses', 'IngressClass', 'Ingress'),
  enforced('ingressOptions.allowedHostnames', 'A policy checks each Ingress, TLS hosts included'),
  enforced('ingressOptions.allowWildcardHostnames', 'A policy checks each Ingress'),
  row('ingressOptions.hostnameCollisionScope', 'webhook', 'two Ingresses could take the same host and path', {
    asks: scope => scope !== 'Disabled',
  }),
  ...classes('gatewayOptions.allowedClasses', 'GatewayClass', 'Gateway'),
  enforced('cordoned', 'A policy refuses writes, exec and attach in the namespaces'),
  enforced('preventDeletion', 'A policy refuses to delete the Tenant, and Argo CD does not prune it'),
  enforced('data', 'Read by the templates in rules'),
  {
    path: 'metadata.annotations.quota.resources.capsule.clastix.io/*',
    support: 'refused',
    note: 'the objects would not be counted; put count/RESOURCE.GROUP in a quota instead',
  },
];

const configuration: FieldRow[] = [
  enforced('administrators', 'Owners of every tenant'),
  ...['users', 'userNames', 'userGroups'].map(field =>
    enforced(field, 'Members of the audience CapsuleUser'),
  ),
  enforced('allowServiceAccountPromotion', 'The gate for both kinds of promotion'),
  enforced('forceTenantPrefix', 'Checked when rendering, and by the webhook for self-service'),
  enforced('protectedNamespaceRegex', 'Checked when rendering, and by the webhook for self-service'),
  enforced('rbac', 'The names of the ClusterRoles that are rendered and bound'),
  row('ignoreUserWithGroups', 'warned', 'rules bind these groups like everyone else'),
  row('nodeMetadata', 'refused', 'an owner who may update Nodes could change these keys'),
  ...['admission', 'cacheInvalidation', 'enableTLSReconciler', 'events', 'impersonation', 'overrides'].map(
    field => row(field, 'warned', 'it configures the Capsule operator, which does not run'),
  ),
  row(
    'allowIngressHostnameCollision',
    'refused',
    'false would not stop collisions; set hostnameCollisionScope in each Tenant instead',
    {
      asks: allowed => allowed === false,
      version: 'v1alpha1',
    },
  ),
  row('allowTenantIngressHostnamesCollision', 'warned', 'two Tenants may always list the same hostname', {
    asks: allowed => allowed === false,
    version: 'v1alpha1',
  }),
];

const neverMerged = 'a copy is a whole object, and is never merged into that of someone else';
const ownName = 'remove it, and give the copy a name of its own';

const replication: FieldRow[] = [
  enforced('resources', 'Rendered as copies'),
  enforced('pruningOnDelete', 'Whether a copy that is no longer rendered is pruned'),
  enforced('dependsOn', 'Names and cycles are checked. All copies arrive in one sync'),
  row('resyncPeriod', 'noted', 'each sync brings the copies up to date'),
  ...['triggers', 'triggerMinInterval'].map(field => row(field, 'noted', 'a commit is the only trigger')),
  row('healthChecks', 'noted', 'nothing waits for a copy'),
  row('serviceAccount', 'noted', 'whoever syncs writes the copies'),
  ...['settings.force', 'resources[].policy.force'].map(field =>
    row(field, 'noted', 'a copy has one writer'),
  ),
  row('cordoned', 'refused', 'copies follow Git at each sync', {
    instead: 'remove it, and pause the sync to freeze them',
  }),
  row('settings.adopt', 'refused', neverMerged, {instead: ownName}),
  row('resources[].policy.creation', 'refused', neverMerged, {
    instead: ownName,
    asks: value => value === 'Merge',
  }),
  row('resources[].policy.condition', 'refused', 'a condition reads the object on the cluster', {
    instead: 'use a selector, or an if in a generator',
  }),
];

export const fieldTable: Record<string, FieldRow[]> = {
  Tenant: tenant,
  TenantOwner: [
    ...['kind', 'name', 'clusterRoles'].map(field =>
      enforced(field, 'RoleBindings in each tenant that selects it'),
    ),
    enforced('aggregate', 'Either value is fine, since owners need no Capsule group'),
  ],
  CapsuleConfiguration: configuration,
  GlobalTenantResource: [
    enforced('tenantSelector', "Applied to the Tenants' labels when rendering"),
    enforced('scope', 'All three are rendered'),
    ...replication,
  ],
  TenantResource: replication,
};

/** An earlier release lacked these, so a repository may waive them. They are then left out, unread. */
export const replicationKinds = ['GlobalTenantResource', 'TenantResource'];

const statedShares = `use rules[].quota in the Tenant, with the annotation ${annotationKeys.quotaShare} on a Namespace for its share`;

/** The kinds of Capsule and capsule-proxy that we lack, each with what to use in its place. */
export const missingKinds: Record<string, string> = {
  ...newerKinds,
  ResourcePool: statedShares,
  ResourcePoolClaim: statedShares,
  GlobalResourceQuota: 'use rules[].quota in each Tenant',
  CustomQuota: `count objects with count/RESOURCE.GROUP in a quota, and share it out with ${annotationKeys.quotaShare}`,
  GlobalCustomQuota: `count objects with count/RESOURCE.GROUP in a quota, and share it out with ${annotationKeys.quotaShare}`,
  QuantityLedger: 'remove it, since only the Capsule operator writes it',
  RuleStatus: 'write the rules in the Tenant',
  ProxySetting: 'use kubectl capsule list, which needs no proxy',
  GlobalProxySettings: 'use kubectl capsule list, which needs no proxy',
};
