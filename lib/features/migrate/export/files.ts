// A snapshot of Capsule's objects, as the files that an author would have written.
import {labelKeys, settingsApiVersion} from '../../../compiler/format/keys.js';
import {isReservedKey} from '../../../compiler/format/reserved-keys.js';
import {allClassKinds, classKinds, classSelector} from '../../../compiler/model/classes.js';
import {fieldTable} from '../../../compiler/model/field-table.js';
import {repositoryOf} from '../../../compiler/model/load/load.js';
import {asWritten} from '../../../compiler/model/load/server-fields.js';
import {newerField} from '../../../compiler/model/newer-fields.js';
import {isTenantResource} from '../../../compiler/model/replication/target.js';
import {classesOf} from '../../../compiler/model/resolve/cluster.js';
import type {CapsuleConfiguration, Replication, Tenant} from '../../../compiler/model/types.js';
import {isKind, kinds} from '../../../kube/core/kinds.js';
import {
  identityOf,
  type KubeObject,
  lastApplied,
  type MetadataField,
  type StringMap,
} from '../../../kube/core/object.js';
import {keysReadBy, selects} from '../../../kube/core/selector.js';
import type {ObjectMeta} from '../../../kube/core/types.js';
import {valueAt} from '../../../util/field-path.js';
import {groupBy} from '../../../util/group-by.js';
import {isRecord} from '../../../util/json.js';
import {toYaml} from '../../../util/yaml-writer.js';
import {trackingKey} from '../../apply/compare.js';
import {capsuleTenantOf, helmReleaseOf} from '../adopt/capsule-objects.js';
import type {CapsuleSnapshot} from './snapshot.js';
import type {LiveSource} from './sources.js';

type Keeps = (key: string, metadataField: MetadataField) => boolean;

/** File names and their text. */
export function repositoryFiles(snapshot: CapsuleSnapshot): Map<string, string> {
  const {configuration, owners, unsupported: lacking} = snapshot;
  const namespaces = groupBy(snapshot.namespaces, capsuleTenantOf);
  const accounts = groupBy(snapshot.accounts, ({metadata}) => metadata.namespace);
  const replications = groupBy(snapshot.replications, ({metadata}) => metadata.namespace);
  const replicationDocument = (each: Replication): KubeObject =>
    writtenReplication(each, snapshot.withSecrets);
  const files: Record<string, unknown[]> = {
    'capsule.yaml': [settings(snapshot)],
    'configuration.yaml': configuration ? [configurationDocument(configuration)] : [],
    'owners.yaml': owners.map(owner => document(owner, {spec: owner['spec']})),
    'classes.yaml': selectedClasses(snapshot).map(object => document(object, asWritten(object))),
    'replications.yaml': snapshot.replications
      .filter(each => !isTenantResource(each))
      .map(replicationDocument),
    'sources.yaml': otherSources(snapshot)
      .filter(({leftOut}) => !leftOut)
      .map(({object}) => document(object, asWritten(object))),
    'not-supported.yaml': lacking.map(object => document(object, {spec: object['spec']})),
  };
  for (const tenant of snapshot.tenants) {
    const own = namespaces.get(tenant.metadata.name) ?? [];
    files[`tenants/${tenant.metadata.name}.yaml`] = [
      tenantDocument(tenant, configuration),
      ...own.map(namespace => namespaceDocument(namespace, tenant)),
      ...own.flatMap(({metadata}) => accounts.get(metadata.name) ?? []).map(accountDocument),
      ...own.flatMap(({metadata}) => replications.get(metadata.name) ?? []).map(replicationDocument),
    ];
  }
  return new Map(
    Object.entries(files).flatMap(([name, documents]) =>
      documents.length > 0 ? [[name, toYaml(documents)]] : [],
    ),
  );
}

/** The object's name, the labels and annotations that no server or deployer wrote, and `body`. */
function document(
  {apiVersion, kind, metadata}: KubeObject,
  body: object = {},
  keeps: Keeps = () => true,
): KubeObject {
  const kept = (metadataField: MetadataField): StringMap | undefined => {
    const entries = Object.entries(metadata[metadataField] ?? {}).filter(
      ([key]) => !trackingKey.test(key) && keeps(key, metadataField),
    );
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  };
  const head = {
    apiVersion,
    kind,
    metadata: {
      name: metadata.name,
      namespace: metadata.namespace,
      labels: kept('labels'),
      annotations: kept('annotations'),
    },
  };
  // Twice: once for the order of the fields, and once to win over those of `body`.
  return Object.assign({...head}, body, head);
}

function settings({release, classes}: CapsuleSnapshot): object {
  const documents = classes.map(value => ({value, file: '', locate: () => ({file: '', line: 1, column: 1})}));
  const {classDefaults} = classesOf(repositoryOf(documents).repository);
  const defaults = Object.entries(classDefaults).map(([kind, name]) => [`${kind}Class`, name]);
  return {
    apiVersion: settingsApiVersion,
    kind: 'Settings',
    spec: {
      kubeVersion: release,
      clusterDefaults: defaults.length > 0 ? Object.fromEntries(defaults) : undefined,
    },
  };
}

function isEmpty(value: unknown): boolean {
  return typeof value === 'object' && value !== null ? Object.values(value).every(isEmpty) : !value;
}

function configurationDocument(configuration: CapsuleConfiguration): KubeObject {
  const ofOperator = (field: string): boolean =>
    field !== 'ignoreUserWithGroups' &&
    (fieldTable['CapsuleConfiguration'] ?? []).some(
      ({path, support}) => path === `spec.${field}` && support === 'warned',
    );
  const spec: CapsuleConfiguration['spec'] = Object.fromEntries(
    Object.entries(configuration.spec).filter(([field, value]) => !ofOperator(field) && !isEmpty(value)),
  );
  // Left out, it means the deleter role to Capsule, and an owner's roles to us.
  if (spec.administrators && !spec.rbac?.administrationClusterRoles)
    spec.rbac = {
      ...spec.rbac,
      administrationClusterRoles: [spec.rbac?.deleter ?? 'capsule-namespace-deleter'],
    };
  if (!helmReleaseOf(configuration)) return document(configuration, {spec});
  // Under its old name, `helm uninstall` would delete it.
  return document({...configuration, metadata: {name: 'capsule-gitops'}}, {spec});
}

function isBareMapping(value: unknown): boolean {
  return isRecord(value) && Object.values(value).every(isBareMapping);
}

/** Capsule stores some fields as `{}` though nobody wrote them. A newer one would be refused, and asks for nothing. */
function dropEmptyNewerFields(value: unknown, path: string): void {
  if (Array.isArray(value)) for (const item of value) dropEmptyNewerFields(item, `${path}[]`);
  if (!isRecord(value)) return;
  for (const [key, item] of Object.entries(value)) {
    if (newerField('Tenant', `${path}.${key}`) && isBareMapping(item)) delete value[key];
    else dropEmptyNewerFields(item, `${path}.${key}`);
  }
}

function tenantDocument(tenant: Tenant, configuration: CapsuleConfiguration | undefined): KubeObject {
  const spec = structuredClone(tenant.spec);
  if (!spec.cordoned) delete spec.cordoned;
  if (!spec.preventDeletion) delete spec.preventDeletion;
  if (spec.namespaceOptions?.managedMetadataOnly === false) delete spec.namespaceOptions.managedMetadataOnly;
  dropEmptyNewerFields(spec, 'spec');
  for (const rule of spec.rules ?? []) if (isEmpty(rule.permissions)) delete rule.permissions;
  // With no `permissions`, owner promotion is off in Capsule and on here.
  if (configuration?.spec.allowServiceAccountPromotion) spec.permissions ??= {allowOwnerPromotion: false};
  return document(tenant, {spec});
}

/** Without what the Tenant adds, which would stay behind when the Tenant drops it, and without reserved keys. */
function namespaceDocument(namespace: KubeObject, tenant: Tenant): KubeObject {
  const {name} = namespace.metadata;
  const spaces = (valueAt(tenant, ['status', 'spaces']) ?? []) as {
    name: string;
    metadata?: Partial<ObjectMeta>;
  }[];
  const added = [
    spaces.find(space => space.name === name)?.metadata,
    tenant.spec.namespaceOptions?.additionalMetadata,
  ];
  const written = document(
    namespace,
    {},
    (key, metadataField) =>
      !isReservedKey(key) && !added.some(each => Object.hasOwn(each?.[metadataField] ?? {}, key)),
  );
  written.metadata.labels = {[labelKeys.capsuleTenant]: tenant.metadata.name, ...written.metadata.labels};
  return written;
}

/** The sources that no other file holds. */
export function otherSources(snapshot: CapsuleSnapshot): LiveSource[] {
  const {tenants, owners, namespaces, accounts, sources} = snapshot;
  const held = new Set(
    [...tenants, ...owners, ...namespaces, ...accounts, ...selectedClasses(snapshot)].map(identityOf),
  );
  return sources.filter(({object}) => !held.has(identityOf(object)));
}

/** The raw items that are Secrets and hold a value. */
export function rawSecretsOf({resources}: Replication['spec']): KubeObject[] {
  return (resources.flatMap(({rawItems = []}) => rawItems) as KubeObject[]).filter(
    item =>
      item.apiVersion === 'v1' && isKind(item, kinds.secret) && !isEmpty([item['data'], item['stringData']]),
  );
}

/** What takes each value's place is not base64, so the repository does not render until somebody has replaced it. */
function leaveOutValues(secret: KubeObject): void {
  const keys = [secret['data'], secret['stringData']].flatMap(map => Object.keys(map ?? {}));
  secret['data'] = Object.fromEntries(keys.map(key => [key, '<left out by export>']));
  delete secret['stringData'];
  // A manifest that was read back from a cluster has its values here too.
  delete secret.metadata?.annotations?.[lastApplied];
}

/** Without the defaults of Capsule's CRD. Its `pruningOnDelete: true` would otherwise have claims pruned. */
function writtenReplication(replication: Replication, withSecrets: boolean): KubeObject {
  const spec = structuredClone(replication.spec);
  if (!withSecrets) rawSecretsOf(spec).forEach(leaveOutValues);
  if (spec.pruningOnDelete) delete spec.pruningOnDelete;
  if (spec.triggerMinInterval === '10s') delete spec.triggerMinInterval;
  if (spec.resyncPeriod === '60s' || spec.resyncPeriod === '1m0s') delete spec.resyncPeriod;
  if (spec.scope === 'Namespace') delete spec.scope;
  for (const field of ['cordoned', 'settings', 'tenantSelector'] as const)
    if (field === 'tenantSelector' ? keysReadBy(spec[field]).length === 0 : isEmpty(spec[field]))
      delete spec[field];
  for (const {namespacedItems = [], context, generators = [], policy} of spec.resources) {
    for (const reference of [...namespacedItems, ...(context?.resources ?? [])]) delete reference.optional;
    for (const generator of generators) if (generator.missingKey === 'zero') delete generator.missingKey;
    if (policy?.deletion === 'Remove' && spec.pruningOnDelete === undefined) delete policy.deletion;
  }
  return document(replication, {spec}, key => !key.startsWith('reconcile.projectcapsule.dev/'));
}

/** Labels alone, which promotion goes by. The rest of the account stays whoever's it is. */
function accountDocument(account: KubeObject): KubeObject {
  const isPromotion = (key: string): boolean => key === labelKeys.promote || key === labelKeys.promoteOwner;
  return document(
    account,
    {},
    (key, metadataField) => metadataField === 'labels' && (isPromotion(key) || !isReservedKey(key)),
  );
}

/** Without the webhook, a Tenant's selector sees only the classes in the repository. */
function selectedClasses({classes, tenants}: CapsuleSnapshot): KubeObject[] {
  return allClassKinds.flatMap(kind => {
    const selectors = tenants.flatMap(({spec}) => classSelector(spec, kind) ?? []);
    return classes.filter(
      object =>
        isKind(object, classKinds[kind].type) &&
        selectors.some(selector => selects(selector, object.metadata.labels)),
    );
  });
}
