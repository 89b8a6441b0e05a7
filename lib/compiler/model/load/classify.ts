import {intendedApiVersion, nearestKind} from '../../../kube/core/kinds.js';
import {groupOf, type KubeObject} from '../../../kube/core/object.js';
import {nearest} from '../../../util/spelling.js';
import {orList, quoted} from '../../../util/text.js';
import type {FieldReporter} from '../checks/field.js';
import {isWaived} from '../checks/support.js';
import {missingKinds, replicationKinds} from '../field-table.js';
import {newerKinds, tooNew} from '../newer-fields.js';
import type {Settings} from '../types.js';
import {type DocumentSchema, documentSchemas} from './schemas.js';

const ownGroups = ['capsule.clastix.io', 'capsule-gitops'];
const ownSchemas = documentSchemas.filter(({apiVersion}) => apiVersion !== 'v1');
const ownKinds = [...ownSchemas.map(({kind}) => kind), ...Object.keys(missingKinds)];

export function documentSchemaOf({apiVersion, kind}: KubeObject): DocumentSchema | undefined {
  return documentSchemas.find(schema => schema.kind === kind && schema.apiVersion === apiVersion);
}

/** Other projects have a Tenant too, so the kind alone does not say. */
export function isMeantForUs({apiVersion, kind}: KubeObject): boolean {
  const group = groupOf(apiVersion) || apiVersion;
  if (nearest(group, ownGroups) || /^capsule[.-]?gitops\b/i.test(group)) return true;
  return ownKinds.includes(kind) && (/capsule|^clastix\.io$/i.test(group) || !apiVersion.includes('/'));
}

/** Whether Settings waives the kind of a replication, whatever its version. */
export function isLeftOut(object: KubeObject, settings: Settings): boolean {
  return replicationKinds.includes(object.kind) && isWaived(settings, object.kind) && isMeantForUs(object);
}

function refuseVersion({apiVersion, kind}: KubeObject, meant: string, at: FieldReporter): false {
  at.in('apiVersion').error(
    'unknown-version',
    `there is no ${kind} in ${quoted(apiVersion)}`,
    `write ${meant}`,
  );
  return false;
}

/** Reports a slip in the header of one of Kubernetes' own kinds. Returns whether there is none. */
export function checkKubernetesKind(object: KubeObject, at: FieldReporter): boolean {
  const {apiVersion, kind} = object;
  const intended = kind === 'Namespace' && !apiVersion.includes('.') ? 'v1' : intendedApiVersion(object);
  if (intended) return refuseVersion(object, intended, at);
  const meant = nearestKind(object);
  if (meant)
    at.in('kind').error('unknown-kind', `${apiVersion} has no kind ${quoted(kind)}`, `write ${meant}`);
  return !meant;
}

/**
 * Whether an object that has no schema here may pass through. A Tenant or a Namespace with a slip in its
 * header may not: it would count as removed, and be pruned.
 */
export function passesThrough(object: KubeObject, settings: Settings, at: FieldReporter): boolean {
  const {apiVersion, kind} = object;
  if (!isMeantForUs(object)) return checkKubernetesKind(object, at);

  const newest = ownSchemas.find(schema => schema.kind === kind);
  if (newest) return refuseVersion(object, newest.apiVersion, at);
  if (!Object.hasOwn(missingKinds, kind)) {
    const fix = `write ${nearest(kind, ownKinds) ?? orList([...new Set(ownSchemas.map(schema => schema.kind))])}`;
    at.in('kind').error('unknown-kind', `${quoted(apiVersion)} has no kind ${quoted(kind)}`, fix);
  } else if (!isWaived(settings, kind)) {
    const fix = `${missingKinds[kind]}, or add "${kind}" to waive in Settings to leave it out`;
    if (Object.hasOwn(newerKinds, kind)) at.in('kind').error('too-new', `a ${kind} is ${tooNew}`, fix);
    else
      at.in('kind').error(
        'not-supported',
        `a ${kind} needs the Capsule operator or its proxy, so nothing would act on it`,
        fix,
      );
  }
  return false;
}
