import type {Output} from '../../compiler/compile.js';
import type {Client} from '../../kube/client/client.js';
import {identityOf} from '../../kube/core/object.js';
import {evidenceOfCapsule, findOperator} from '../../tenancy/capsule-operator.js';
import {Refusal} from '../../util/errors.js';
import {execute} from './execute.js';
import {type AppliedChange, type ApplyPlan, planApply} from './plan.js';
import type {ApplyObserver} from './run.js';
import {findTakeoverLock, takeoverLockRefs} from './takeover-lock.js';

/** An apply that has looked at the cluster and written nothing yet. */
export type PreparedApply = {
  plan: ApplyPlan;
  /** What it does beyond the plan, in words. */
  steps: string[];
  /** What is left for the administrator to do afterwards. */
  next?: string;
  run(observer: ApplyObserver): Promise<AppliedChange[]>;
};

export async function prepareApply(cluster: Client, output: Output): Promise<PreparedApply> {
  const [operator, lock] = await Promise.all([findOperator(cluster), findTakeoverLock(cluster)]);
  if (lock && !lock.done)
    throw new Refusal(
      'a takeover from Capsule was started on this cluster and not finished',
      'run this again with --adopt',
    );
  const sign = evidenceOfCapsule(operator);
  if (sign) {
    throw new Refusal(
      `this cluster is Capsule's: ${sign}. It would undo what we write, and under it deleting a Tenant deletes its namespaces`,
      'take it over: kubectl capsule export DIR, then kubectl capsule apply DIR --adopt',
    );
  }

  const plan = await planApply(cluster, output);
  // The takeover lock stays for as long as someone could start Capsule's operator again.
  if (operator.workloads.length === 0)
    plan.prunes.push(...takeoverLockRefs.flatMap(ref => plan.inventory.get(identityOf(ref)) ?? []));
  return {plan, steps: [], run: observer => execute(cluster, plan, observer)};
}
