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

const recordPrefix = `${namePrefixes.rbac}copies:`;

export function kindRecordName(type: TypeMeta): string {
  return recordPrefix + groupKindOf(type).toLowerCase();
}

/**
 * The rules of a ClusterRole that grants nothing, and says that copies of a kind exist. `apply` prunes it last, so it
 * always knows where to look. It also owns the webhook's copies, whose rights on the kind end when it goes.
 */
export function kindRecordRules({apiVersion, kind}: TypeMeta): PolicyRule[] {
  return [
    {
      apiGroups: ['capsule-gitops'],
      resources: ['copies'],
      resourceNames: [`${apiVersion} ${kind}`],
      verbs: ['get'],
    },
  ];
}

/** The kind that an object records, if it is such a ClusterRole. */
export function recordedKind(object: KubeObject): TypeMeta | undefined {
  if (!isKind(object, kinds.clusterRole) || !object.metadata.name.startsWith(recordPrefix)) return undefined;
  const [apiVersion, kind] = String(valueAt(object, ['rules', 0, 'resourceNames', 0])).split(' ');
  return apiVersion && kind ? {apiVersion, kind} : undefined;
}
