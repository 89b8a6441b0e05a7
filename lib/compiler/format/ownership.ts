// Whose an object is, as its labels say.

import type {KubeObject} from '../../kube/core/object.js';
import {labelKeys, webhookKeys} from './keys.js';

/** The tenant of a Namespace, whether our policies or Capsule enforce it. */
export function tenantOf({metadata}: KubeObject): string | undefined {
  return metadata.labels?.[labelKeys.tenant] ?? metadata.labels?.[labelKeys.capsuleTenant];
}

export function isRunByCapsule({metadata}: KubeObject): boolean {
  return metadata.labels?.[labelKeys.tenant] === undefined;
}

/** `git` or `webhook` for an object with our marker. */
export function writerOf({metadata}: KubeObject): string | undefined {
  return metadata.labels?.[labelKeys.managedBy];
}

/** The tenant label of any object that is rendered for a tenant. Empty if it has none. */
export function tenantLabelOf({metadata}: KubeObject): string {
  return metadata.labels?.[labelKeys.capsuleTenant] ?? '';
}

/** What a Tenant says that Git declares: namespaces, and `<namespace>/<name>` for promoted accounts. Only with the webhook. */
export function declaredNamesOf({metadata}: KubeObject): string[] | undefined {
  return metadata.annotations?.[webhookKeys.declared]?.split(' ').filter(Boolean);
}
