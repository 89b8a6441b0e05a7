// What a ServiceAccount carries of a promotion.

import type {KubeObject, MetadataField} from '../../kube/core/object.js';
import {promotionKeys, type PromotionKind, promotionKinds} from './keys.js';

/** Tells a Tenant from an earlier one of the same name. */
export function tenantIdentity({metadata: {name, uid = ''}}: KubeObject): string {
  return `${name}/${uid}`;
}

/** The `tenantIdentity` that `promote` noted. A bare label has none, nor has a promotion from format 1. */
export function promotedIn({metadata}: KubeObject, kind: PromotionKind): string | undefined {
  return metadata.annotations?.[promotionKeys[kind].madeIn];
}

/** The keys that the account has for these kinds of promotion. Removing them ends it. */
export function promotionKeysOn(
  {metadata: {labels = {}, annotations = {}}}: KubeObject,
  kinds: readonly PromotionKind[] = promotionKinds,
): Record<MetadataField, string[]> {
  const keys = kinds.map(kind => promotionKeys[kind]);
  return {
    labels: keys.map(({label}) => label).filter(key => key in labels),
    annotations: keys
      .flatMap(({annotation, madeIn}) => [annotation, madeIn])
      .filter(key => key in annotations),
  };
}
