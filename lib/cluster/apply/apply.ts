import type {Output} from '../../compile.js';
import {Refusal} from '../../errors.js';
import {identityOf} from '../../kube/object.js';
import {fenceRefs, findFence} from '../capsule/fence.js';
import {findOperator, signOfCapsule} from '../capsule/operator.js';
import type {Client} from '../client.js';
import {execute, type Observer} from './execute.js';
import {type Change, type Plan, planApply} from './plan.js';

/** An apply that has looked at the cluster and written nothing yet. */
export type Prepared = {
  plan: Plan;
  /** What it does beyond the plan, in words. */
  steps: string[];
  /** What is left for the administrator to do afterwards. */
  next?: string;
  run(observer: Observer): Promise<Change[]>;
};

export async function prepareApply(cluster: Client, output: Output): Promise<Prepared> {
  const [operator, fence] = await Promise.all([findOperator(cluster), findFence(cluster)]);
  if (fence && !fence.done)
    throw new Refusal(
      'a takeover from Capsule was started on this cluster and not finished',
      'run this again with --adopt',
    );
  const sign = signOfCapsule(operator);
  if (sign) {
    throw new Refusal(
      `this cluster is Capsule's: ${sign}. It would undo what we write, and under it deleting a Tenant deletes its namespaces`,
      'take it over: kubectl capsule export DIR, then kubectl capsule apply DIR --adopt',
    );
  }

  const plan = await planApply(cluster, output);
  // The fence stands for as long as someone could start the operator again.
  if (operator.workloads.length === 0)
    plan.prunes.push(...fenceRefs.flatMap(ref => plan.inventory.get(identityOf(ref)) ?? []));
  return {plan, steps: [], run: observer => execute(cluster, plan, observer)};
}
