import {writerOf} from '../../compiler/format/ownership.js';
import {promotionKeysOn} from '../../compiler/format/promotion.js';
import {ApiError} from '../../kube/client/api-error.js';
import type {Cluster} from '../../kube/client/connect.js';
import {subjectsOf} from '../../kube/core/bindings.js';
import {identityOf, type KubeObject, patchRemoving} from '../../kube/core/object.js';
import {subjectKey} from '../../kube/core/subjects.js';
import type {Subject} from '../../kube/core/types.js';
import type {Access} from '../../tenancy/access.js';
import {deleteBinding, revokeIn} from '../../tenancy/binding-writes.js';
import {inParallel} from '../../util/async.js';
import {awaitCaches} from '../apply/readiness.js';
import {formatRef} from '../apply/report.js';
import {findRevocable, type Revocable} from './find.js';

export type RevokeResult = {
  revoked: Access[];
  /** In words, one for each object. */
  failures: string[];
  /** The tenant as it is afterwards. */
  left: Revocable;
};

/** A subject who is still at work may bind itself again between our reading and our writing. */
const mostRounds = 4;

/** Returns once a fresh look finds nothing more, and the API servers have had time to notice. */
export async function revokeAccess(cluster: Cluster, found: Revocable): Promise<RevokeResult> {
  const {tenant, subject} = found;
  const options = {fieldManager: 'capsule-revoke'};
  const goes = (each: Subject): boolean => subjectKey(each) === subjectKey(subject);
  const revoked = new Map<string, Access>();
  const failures = new Map<string, string>();
  const attempt = async (object: KubeObject, write: () => Promise<unknown>): Promise<boolean> => {
    try {
      await write();
      failures.delete(identityOf(object));
      return true;
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      failures.set(identityOf(object), `${formatRef(object)}: ${error.message}`);
      return false;
    }
  };

  let left = found;
  const untried = (): KubeObject[] =>
    [left.promoted ?? [], ...left.revocable.map(({binding}) => binding)]
      .flat()
      .filter(each => !failures.has(identityOf(each)));
  for (let round = 1; round <= mostRounds && untried().length > 0; round++) {
    // The label goes first, or the webhook would bind the account again.
    const {promoted} = left;
    if (promoted)
      await attempt(promoted, () =>
        cluster.patch(promoted, 'merge', patchRemoving(promotionKeysOn(promoted)), options),
      );
    await inParallel(left.revocable, async row => {
      const {binding} = row;
      const write = (): Promise<void> =>
        revokeIn(cluster, binding, goes, options).catch((error: unknown) => {
          // Admission judges an update and seldom a deletion, and here that takes nothing from anyone else.
          if (!(error instanceof ApiError) || !subjectsOf(binding).every(goes) || writerOf(binding))
            throw error;
          return deleteBinding(cluster, binding, options);
        });
      if (await attempt(binding, write)) revoked.set(identityOf(binding), row);
    });
    await awaitCaches();
    left = await findRevocable(cluster, tenant, subject);
  }
  for (const object of untried()) {
    revoked.delete(identityOf(object));
    failures.set(
      identityOf(object),
      `${formatRef(object)}: something keeps putting the subject back; cordon the tenant, or find what writes it`,
    );
  }
  const isRevoked = (row: Access): boolean => revoked.get(identityOf(row.binding)) === row;
  return {
    revoked: [...new Set([...found.revocable, ...revoked.values()])].filter(isRevoked),
    failures: [...failures.values()],
    left,
  };
}
