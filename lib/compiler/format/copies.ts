// How copies are known on a cluster: by marks on each, by a list on their Namespace, and by a record of each kind.
import {apiVersionOf, isKind, kinds, versionOf} from '../../kube/core/kinds.js';
import {groupKindOf, groupOf, type KubeObject, type TypeMeta} from '../../kube/core/object.js';
import type {PolicyRule} from '../../kube/core/types.js';
import {valueAt} from '../../util/field-path.js';
import {compareText} from '../../util/text.js';
import {annotationKeys, labelKeys} from './keys.js';
import {namePrefixes} from './names.js';
import {readList} from './namespace-data.js';

/** Such as `GlobalTenantResource/pull-secret` or `TenantResource/solar-dev/settings`. */
export function originOf({kind, metadata: {name, namespace}}: KubeObject): string {
  return [kind, namespace, name].filter(Boolean).join('/');
}

export function copyMark(object: KubeObject): string {
  return `${groupKindOf(object)}/${object.metadata.namespace ?? ''}/${object.metadata.name}`;
}

/** `git` or `webhook` for a copy. Another object that bears a copy's labels and annotations does not count. */
export function copyWriterOf(object: KubeObject): string | undefined {
  const {labels, annotations} = object.metadata;
  const mark = annotations?.[annotationKeys.copy];
  // The API server drops the namespace of a custom kind that turns out to have none.
  const isOwn =
    mark !== undefined &&
    (object.metadata.namespace ? mark : mark.replace(/\/.*\//, '//')) === copyMark(object);
  return isOwn ? labels?.[labelKeys.copy] : undefined;
}

export function isCopy(object: KubeObject): boolean {
  return copyWriterOf(object) !== undefined;
}

export function isKeptCopy({metadata}: KubeObject): boolean {
  return metadata.annotations?.[annotationKeys.kept] !== undefined;
}

export type ListedCopy = TypeMeta & {name: string; isGuarded: boolean; origin: string};

/** A line is `<group>/<Kind>/<name> <guarded|unguarded> <version> <origin>`. No name of a copy has a space or a slash. */
export function encodeCopies(copies: readonly ListedCopy[]): string[] {
  return copies
    .map(
      ({apiVersion, kind, name, isGuarded, origin}) =>
        `${groupOf(apiVersion)}/${kind}/${name} ${isGuarded ? 'guarded' : 'unguarded'} ${versionOf(apiVersion)} ${origin}`,
    )
    .sort(compareText);
}

export function readCopies(namespace: KubeObject): ListedCopy[] {
  return readList(namespace, 'copies').map(line => {
    const [group = '', kind = '', name = '', guard, version = '', ...origin] = line.split(/[ /]/);
    return {
      apiVersion: apiVersionOf({group, version}),
      kind,
      name,
      isGuarded: guard === 'guarded',
      origin: origin.join('/'),
    };
  });
}

export function isListedIn(listed: readonly ListedCopy[], copy: KubeObject): boolean {
  return listed.some(each => isKind(copy, each) && each.name === copy.metadata.name);
}

const listedKinds = [
  kinds.resourceQuota,
  kinds.limitRange,
  kinds.networkPolicy,
  kinds.roleBinding,
  kinds.clusterRole,
  kinds.clusterRoleBinding,
];

/** The kinds that limit a tenant or give it access. `apply` always reads them, so they need no record. */
export function isListedKind(type: TypeMeta): boolean {
  return listedKinds.some(kind => isKind(type, kind));
}

/** Whether Git says all that a copy holds. Kubernetes fills in an aggregated role, a token, and most other kinds. */
export function isWholeCopy(copy: KubeObject): boolean {
  if (copy['aggregationRule'] || copy['type'] === 'kubernetes.io/service-account-token') return false;
  return holdsNoData(copy) || isKind(copy, kinds.configMap) || isKind(copy, kinds.secret);
}

/** A limit, a role or a binding. Its copy replaces whatever has its name. */
export function holdsNoData(type: TypeMeta): boolean {
  return isListedKind(type) || isKind(type, kinds.role);
}

const recordPrefix = `${namePrefixes.rbac}copies:`;

/** The record changes its name when the webhook no longer copies the kind, and so takes the webhook's copies with it. */
export function kindRecordName(type: TypeMeta, isOnlyGits = false): string {
  return recordPrefix + groupKindOf(type).toLowerCase() + (isOnlyGits ? ':git' : '');
}

/**
 * The rules of a ClusterRole that grants nothing, and says that copies of a kind exist. `apply` prunes it last, so it
 * always knows where to look. It also owns the webhook's copies, whose rights on the kind end when it goes.
 */
export function kindRecordRules(versions: TypeMeta[]): PolicyRule[] {
  const resourceNames = versions.map(({apiVersion, kind}) => `${apiVersion} ${kind}`);
  return [{apiGroups: ['capsule-gitops'], resources: ['copies'], resourceNames, verbs: ['get']}];
}

export function isKindRecord(object: KubeObject): boolean {
  return isKind(object, kinds.clusterRole) && object.metadata.name.startsWith(recordPrefix);
}

/** The versions of the kind that a record names. */
export function recordedKinds(record: KubeObject): TypeMeta[] {
  return ((valueAt(record, ['rules', 0, 'resourceNames']) ?? []) as string[]).flatMap(text => {
    const [apiVersion, kind] = text.split(' ');
    return apiVersion && kind ? {apiVersion, kind} : [];
  });
}
