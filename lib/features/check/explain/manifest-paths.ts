// A fix is found on the Pod or claim that a controller makes. The user can only change the workload.
import {type FieldPath, formatPath, parsePath, valueAt} from '../../../util/field-path.js';
import type {AdmissionResult} from '../results.js';
import type {FieldEdit, Fix} from './types.js';

type Origin = NonNullable<AdmissionResult['origin']>;

/** Where a field of the Pod, claim, Job or ReplicaSet is written in the workload. */
export function manifestPath(path: string, origin: Pick<Origin, 'from'> | undefined): string {
  if (!origin || path === 'metadata.namespace') return path;
  // A Deployment's ReplicaSet has the labels of its template.
  const isInherited = origin.from.length === 0 && path.startsWith('metadata.labels');
  return [isInherited ? 'spec.template' : formatPath(origin.from), path].filter(Boolean).join('.');
}

/** The fix with the paths of the workload's manifest. */
export function inManifest(fix: Fix, origin: Origin | undefined): Fix {
  if (!origin) return fix;
  const {workload} = origin;
  let {text} = fix;
  const changes = fix.changes.flatMap((change): FieldEdit[] => {
    const written = manifestPath(change.path, origin);
    text = text.replace(` ${change.path}`, () => ` ${written}`);

    const [, , key = ''] = parsePath(change.path);
    const selector = ['spec', 'selector', 'matchLabels', key];
    const isSelected =
      written.startsWith('spec.template.metadata.labels') && valueAt(workload, selector) !== undefined;
    if (isSelected) text += ', and in spec.selector too';
    return [{...change, path: written}, ...(isSelected ? [{...change, path: formatPath(selector)}] : [])];
  });
  return {text, changes};
}

/** Those of a manifest's changes that reach what is made from the template at `from`, with the paths that they have there. */
export function inTemplate(changes: readonly FieldEdit[], from: FieldPath): FieldEdit[] {
  const prefix = from.length > 0 ? `${formatPath(from)}.` : '';
  return changes.flatMap(change =>
    change.path.startsWith(prefix) ? [{...change, path: change.path.slice(prefix.length)}] : [],
  );
}
