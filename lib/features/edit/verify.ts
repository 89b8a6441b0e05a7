import {documentsIn} from '../../compiler/model/document-kinds.js';
import type {Model} from '../../compiler/model/types.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import {formatPath} from '../../util/field-path.js';
import {changedFields} from '../plan/fields.js';
import type {Edit} from './edit.js';

/** What is wrong with the result of an edit. An anchor or a Kustomize patch can undo it, or spread it. */
export function verifyEdit(edit: Edit, before: Model, after: Model): string | undefined {
  if (!edit.tookEffect(after)) return 'the edit would have no effect';

  const [old, current] = [documentsOf(before), documentsOf(after)];
  for (const [identity, object] of new Map([...old, ...current])) {
    const isTarget = identity === identityOf(edit.target);
    if (isTarget && !edit.fields) continue;
    const name = `${object.kind} "${object.metadata.name}"`;
    if (!old.has(identity) || !current.has(identity)) return `the edit would also add or remove ${name}`;
    const allowed = isTarget ? (edit.fields ?? []).map(formatPath) : [];
    const stray = changedFields(withMaps(old.get(identity)), withMaps(current.get(identity)))
      .map(({path}) => formatPath(path))
      .find(path => !allowed.includes(path));
    if (stray !== undefined) return `the edit would also change ${stray} of ${name}`;
  }
  return undefined;
}

function documentsOf({repository}: Model): Map<string, KubeObject> {
  return new Map(documentsIn(repository).map(({value}) => [identityOf(value), value]));
}

/** So that a first label shows as that label, and not as a change of `labels`. */
function withMaps(object: KubeObject | undefined): unknown {
  return {spec: {}, ...object, metadata: {labels: {}, annotations: {}, ...object?.metadata}};
}
