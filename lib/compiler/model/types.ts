import type {KubeObject, StringMap} from '../../kube/core/object.js';
import type {Position} from '../../util/diagnostic.js';
import type {FieldPath} from '../../util/field-path.js';
import type {PromotionKind, Writer} from '../format/keys.js';
import type {Slot} from '../format/names.js';
import type {Sourced} from '../source/objects.js';
import type {ClassKind} from './classes.js';
import type {
  CapsuleConfigurationSpec,
  GlobalTenantResourceSpec,
  SettingsSpec,
  TenantOwnerSpec,
  TenantSpec,
  TenantStatus,
} from './generated/types.js';

/** Always v1beta2. Nulls are dropped; the CRD's defaults are not filled in. */
export type Tenant = KubeObject & {spec: TenantSpec};
/** A Tenant as a cluster holds it. */
export type LiveTenant = Tenant & {status?: TenantStatus};
export type TenantOwner = KubeObject & {spec: TenantOwnerSpec};
export type CapsuleConfiguration = KubeObject & {spec: CapsuleConfigurationSpec};
/** A GlobalTenantResource, or a TenantResource, which has neither `scope` nor `tenantSelector`. */
export type Replication = KubeObject & {spec: GlobalTenantResourceSpec};
export type Rule = NonNullable<TenantSpec['rules']>[number];
export type Enforce = NonNullable<Rule['enforce']>;

/** The Settings document with its defaults, and with any override of `kubeVersion` applied. */
export type Settings = Required<
  Omit<SettingsSpec, 'webhook' | 'exempt' | 'silence' | 'ownersMayBind' | 'tenantResourceKinds'>
> & {
  /** These are optional, since the webhook also reads the Settings that earlier releases stored. */
  exempt?: string[];
  silence?: string[];
  tenantResourceKinds?: string[];
  ownersMayBind?: SettingsSpec['ownersMayBind'];
  webhook: NonNullable<SettingsSpec['webhook']> & {enabled: boolean};
  /** 36 for Kubernetes 1.36. */
  kubeMinor: number;
};

/** What was read, with each document valid by itself. Lists are sorted by name, whatever the file order. */
export type LoadedRepository = {
  settings: Settings;
  /** The document that `settings` come from, if there is one. */
  settingsSource?: Sourced<KubeObject>;
  configuration: Sourced<CapsuleConfiguration> | undefined;
  tenants: Sourced<Tenant>[];
  tenantOwners: Sourced<TenantOwner>[];
  /** Every Namespace manifest, of a tenant or not. */
  namespaces: Sourced<KubeObject>[];
  /** The GlobalTenantResources, then the TenantResources. */
  replications: Sourced<Replication>[];
  /** For the webhook, which has no files: the objects that references can find, in place of the repository's own. */
  copySources?: Sourced<KubeObject>[];
  /** Every other Kubernetes object, ServiceAccounts and classes included. */
  others: Sourced<KubeObject>[];
  /** The default classes that a command found on its cluster. What the repository says comes first. */
  liveDefaults?: Settings['clusterDefaults'];
};

/** A ServiceAccount's name is its username, `system:serviceaccount:<namespace>:<name>`. */
export type Identity = {kind: 'User' | 'Group' | 'ServiceAccount'; name: string};

export type Owner = Identity & {clusterRoles: string[]; labels?: StringMap; annotations?: StringMap};

/** The CapsuleConfiguration with its defaults. */
export type Configuration = {
  administrators: Identity[];
  /** `users`, `userNames` and `userGroups` together. */
  users: Identity[];
  allowServiceAccountPromotion: boolean;
  forceTenantPrefix: boolean;
  protectedNamespaceRegex: string | undefined;
  administrationClusterRoles: string[];
  promotionClusterRoles: string[];
  deleterRole: string;
  provisionerRole: string;
};

/** A rule that applies in a namespace, with its templates expanded. `index` is its index in `spec.rules`. */
export type AppliedRule = {index: number; rule: Rule};

/** One object that a replication makes. */
export type Copy = {
  /** With no namespace and no key of ours. Copies that are the same in several namespaces share it. */
  content: KubeObject;
  namespace: string | undefined;
  origin: Sourced<Replication>;
  /** Its item in the replication. */
  path: FieldPath;
  /** Whether only administrators may change it. */
  isGuarded: boolean;
  /** Whether it stays when it is no longer rendered. */
  isKept: boolean;
};

export type ResolvedNamespace = {
  name: string;
  writer: Writer;
  /** Where it is declared: its manifest, or the Tenant's annotation. */
  at: Position;
  /** What its author and the Tenant set, after merging: the tenant label too, but no other key of ours. */
  labels: StringMap;
  annotations: StringMap;
  rules: AppliedRule[];
  /** The slots that stand in this namespace. None with the webhook. */
  slots: Slot[];
  /** For each role of a slot here, the owners who do not hold it and so get `bind` on it. */
  binders: {role: string; owners: Identity[]}[];
  /** The names of ServiceAccounts here that Git declares with a promotion label. */
  declaredAccounts: string[];
  copies: Copy[];
  /** The labels that a replication's selector or template reads. */
  copyLabels: string[];
  /** For a self-service namespace, why some copies cannot be made. That holds up neither its rules nor any other namespace. */
  copyErrors: string[];
};

/** An entry of the Tenant's `status.promotions`. */
export type Promotion = {kind: 'ServiceAccount'; name: string; clusterRoles: string[]; targets: string[]};

export type ResolvedTenant = {
  name: string;
  source: Sourced<Tenant>;
  spec: TenantSpec;
  /** From every source, merged, in the order of `status.owners`. */
  owners: Owner[];
  /** Which kinds of promotion the configuration and the Tenant let through. */
  gates: Record<PromotionKind, boolean>;
  promotions: Promotion[];
  /** Sorted by name. */
  namespaces: ResolvedNamespace[];
  /** What is copied for it outside the namespaces of tenants. */
  outsideCopies: Copy[];
};

/** A repository with owners merged, namespaces assigned and selectors applied. */
export type Model = {
  repository: LoadedRepository;
  settings: Settings;
  configuration: Configuration;
  tenants: ResolvedTenant[];
  /** The classes that the repository declares. */
  classes: Record<ClassKind, {name: string; labels: StringMap}[]>;
  /** The cluster's default classes: `clusterDefaults` in Settings, else a declared class marked as default. */
  classDefaults: Partial<Record<ClassKind, string>>;
  /** Namespace labels that any tenant's NetworkPolicies select by. Setting one would open a way in. */
  networkLabels: string[];
  copies: {
    /** Those that belong to no tenant. */
    shared: Copy[];
    /** What a further namespace would get, where no namespace in Git shows it. They are not rendered. */
    samples: Copy[];
  };
};
