import {isCopy, isKeptCopy} from '../../compiler/format/copies.js';
import {annotationKeys} from '../../compiler/format/keys.js';
import {isSecret, withoutSecrets} from '../../kube/admission/secrets.js';
import type {KubeObject} from '../../kube/core/object.js';
import {valueAt} from '../../util/field-path.js';
import {addTo} from '../../util/group-by.js';
import {isRecord, isSame} from '../../util/json.js';
import {compareText} from '../../util/text.js';
import type {ByTenant} from './access.js';
import {changedFields, fieldChange} from './fields.js';
import {partOfObject, type PlanState} from './state.js';
import type {ObjectChange} from './types.js';

export type ObjectPair = {identity: string; object: KubeObject; before?: KubeObject; after?: KubeObject};

/** The objects that differ. A plan is posted where many can read it, so the values of Secrets are hidden. */
export function changedObjects(before: PlanState, after: PlanState): ObjectPair[] {
  return [...new Map([...before.objects, ...after.objects])]
    .map(([identity, object]) => ({
      identity,
      object,
      before: before.objects.get(identity),
      after: after.objects.get(identity),
    }))
    .filter(pair => !isSame(pair.before, pair.after))
    .sort((a, b) => compareText(a.identity, b.identity))
    .map(pair => ({
      ...pair,
      before: pair.before && withoutSecrets(pair.before),
      after: pair.after && masked(pair.after, pair.before),
    }));
}

/** Still shows which values changed. */
function masked(object: KubeObject, earlier: KubeObject | undefined): KubeObject {
  const result = withoutSecrets(object);
  for (const field of isSecret(object) ? ['data', 'stringData'] : []) {
    const values = result[field];
    if (!isRecord(values)) continue;
    for (const key of Object.keys(values)) {
      const old = valueAt(earlier, [field, key]);
      if (old !== undefined && old !== valueAt(object, [field, key]))
        values[key] = `${String(values[key])}, changed`;
    }
  }
  return result;
}

export function objectChanges(
  pairs: ObjectPair[],
  before: PlanState,
  after: PlanState,
): ByTenant<ObjectChange> {
  const result: ByTenant<ObjectChange> = new Map();
  for (const pair of pairs) {
    const {apiVersion, kind, metadata} = pair.object;
    const state = pair.after ? after : before;
    const written = state.written.has(pair.identity);
    const change = !pair.before ? 'added' : !pair.after ? 'removed' : 'changed';
    const fields =
      written && change === 'changed' ? changedFields(pair.before, pair.after).map(fieldChange) : undefined;
    addTo(result, partOfObject(state, pair.object), {
      change,
      apiVersion,
      kind,
      namespace: metadata.namespace,
      name: metadata.name,
      written,
      ...(isCopy(pair.object) && {copiedBy: metadata.annotations?.[annotationKeys.copiedBy]}),
      ...(change === 'removed' && isKeptCopy(pair.object) && {kept: true as const}),
      fields,
    });
  }
  return result;
}
