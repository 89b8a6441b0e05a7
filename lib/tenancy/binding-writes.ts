import {writerOf} from '../compiler/format/ownership.js';
import {hasStatus} from '../kube/client/api-error.js';
import {Client, type WriteOptions} from '../kube/client/client.js';
import {canonicalSubject, subjectsOf} from '../kube/core/bindings.js';
import type {RoleBinding, Subject} from '../kube/core/types.js';
import {pause} from '../util/async.js';
import {isSame} from '../util/json.js';

const mostAttempts = 30;

/**
 * Edits the subjects of a binding, and keeps whoever else came or went meanwhile. It writes no other field, so that no
 * rule on metadata can refuse it. False if the binding is gone.
 */
export async function editSubjects(
  cluster: Client,
  binding: RoleBinding,
  edit: (subjects: Subject[]) => Subject[],
  options: WriteOptions,
): Promise<boolean> {
  let current: RoleBinding | undefined = binding;
  for (let attempt = 1; current; attempt++) {
    const {subjects = [], metadata} = current;
    const edited = edit(subjects);
    if (isSame(edited, subjects)) return true;
    // The version makes the server refuse a list that somebody has changed since we read it.
    const patch = {
      metadata: {resourceVersion: metadata.resourceVersion},
      subjects: edited.length > 0 ? edited : null,
    };
    try {
      await cluster.patch(binding, 'merge', patch, options);
      return true;
    } catch (error) {
      if (!hasStatus(error, 404, 409) || attempt === mostAttempts) throw error;
      await pause(Math.random() * 20 * attempt);
      current = await cluster.find<RoleBinding>(binding);
      // The server also answers 404 for a role that does not exist.
      if (current && error.status === 404) throw error;
    }
  }
  return false;
}

/** `goes` sees each subject in its canonical spelling. */
export async function removeSubjects(
  cluster: Client,
  binding: RoleBinding,
  goes: (subject: Subject) => boolean,
  options: WriteOptions,
): Promise<void> {
  const stays = (subject: Subject): boolean => !goes(canonicalSubject(subject, binding.metadata.namespace));
  await editSubjects(cluster, binding, subjects => subjects.filter(stays), options);
}

/** A binding that a finalizer holds goes on granting after it is deleted, so it is emptied first. */
export async function deleteBinding(
  cluster: Client,
  binding: RoleBinding,
  options: WriteOptions,
): Promise<void> {
  const {uid, finalizers = []} = binding.metadata;
  if (finalizers.length > 0) await removeSubjects(cluster, binding, () => true, options);
  await cluster.delete(binding, {...options, preconditions: {uid}});
}

/** `removeSubjects`, but a binding of the webhook's that would be left empty is deleted, since nothing else may prune it. */
export function revokeIn(
  cluster: Client,
  binding: RoleBinding,
  goes: (subject: Subject) => boolean,
  options: WriteOptions,
): Promise<void> {
  return writerOf(binding) === 'webhook' && subjectsOf(binding).every(goes)
    ? deleteBinding(cluster, binding, options)
    : removeSubjects(cluster, binding, goes, options);
}
