// What a generator sees. It is the same in Git and in the webhook, since it holds only what Git sets.
import {isQualifiedName} from '../../../kube/core/names.js';
import {type KubeObject, namespaceNameLabel} from '../../../kube/core/object.js';
import {groupBy} from '../../../util/group-by.js';
import {compareText, sortedUnique} from '../../../util/text.js';
import {keyPrefix} from '../../format/keys.js';
import {isDeployerKey} from '../../format/reserved-keys.js';
import {liveMetadata, withLive} from '../live-fields.js';
import {asAuthored, withoutKeys, withoutServerFields} from '../load/server-fields.js';
import {tenantStatus} from '../status.js';
import type {ResolvedNamespace, ResolvedTenant, Tenant} from '../types.js';

/** With the label that selectors expect, and without the keys that only rendering and deployers read. */
export function tenantAsInGit(tenant: KubeObject): Tenant {
  const {apiVersion, kind, metadata, spec = {}} = asAuthored(tenant);
  const {name, labels, annotations} = withoutKeys(
    metadata,
    key => key.startsWith(keyPrefix) || isDeployerKey(key),
  );
  return {
    apiVersion,
    kind,
    metadata: {name, labels: {...labels, [namespaceNameLabel]: name}, ...(annotations && {annotations})},
    spec: spec as Tenant['spec'],
  };
}

/** Each subject with all its roles, from the owners and `additionalRoleBindings`, in Capsule's spelling. */
function rolesBySubject({owners, spec}: ResolvedTenant): {Kind: string; Name: string; Roles: string[]}[] {
  const grants = [
    ...owners,
    ...(spec.additionalRoleBindings ?? []).flatMap(({subjects, clusterRoleName}) =>
      subjects.map(({kind, name}) => ({kind, name, clusterRoles: [clusterRoleName]})),
    ),
  ].sort((a, b) => compareText(a.kind, b.kind) || compareText(a.name, b.name));
  return [...groupBy(grants, ({kind, name}) => `${kind}/${name}`).values()].map(same => ({
    Kind: same[0]!.kind,
    Name: same[0]!.name,
    Roles: sortedUnique(same.flatMap(({clusterRoles}) => clusterRoles)),
  }));
}

export function tenantData(tenant: ResolvedTenant | undefined): object {
  if (!tenant) return {metadata: {name: 'None'}, spec: {}, status: {}, rbac: []};
  const {metadata, ...rest} = tenantAsInGit(tenant.source.value);
  return {
    ...rest,
    metadata: withLive(metadata, '.tenant.metadata', liveMetadata),
    status: withLive(tenantStatus(tenant), '.tenant.status', [
      'classes',
      'conditions',
      'spaces',
      'observedGeneration',
    ]),
    rbac: rolesBySubject(tenant),
  };
}

/** Adds each label that a template looks for to `copyLabels`, so that only administrators set it on the cluster. */
export function namespaceData({name, labels, annotations, copyLabels}: ResolvedNamespace): object {
  const note = (key: string | symbol): void => {
    if (typeof key === 'string' && !Object.hasOwn(labels, key) && isQualifiedName(key)) copyLabels.push(key);
  };
  const watched = new Proxy(labels, {
    getOwnPropertyDescriptor(target, key) {
      note(key);
      return Reflect.getOwnPropertyDescriptor(target, key);
    },
  });
  const metadata = withLive({name, labels: watched, annotations}, '.namespace.metadata', liveMetadata);
  return withLive({apiVersion: 'v1', kind: 'Namespace', metadata}, '.namespace', ['spec', 'status']);
}

export function contextData(object: KubeObject): object {
  const {metadata, ...rest} = withoutServerFields(object);
  const where = `the ${object.kind}'s `;
  return withLive({...rest, metadata: withLive(metadata, `${where}.metadata`, liveMetadata)}, where, [
    'status',
  ]);
}
