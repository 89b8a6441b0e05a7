// A cluster with our policies, beside its twin from which they have been taken away.
import {eventually, succeeded, type TestCluster} from '../support/control-plane.js';
import {type Load, median, type Pair} from './measure.js';
import {badImage} from './repository.js';
import {createPod, outsideLoad, podLoad} from './requests.js';

export type Admission = {perSecond: Pair; medianMs: Pair; outsidePerSecond: Pair};
export type Twins = Record<keyof Pair, TestCluster>;

const turnSeconds = 0.2;

export async function removePolicies(cluster: TestCluster): Promise<void> {
  for (const resource of ['validatingadmissionpolicybindings', 'validatingadmissionpolicies']) {
    succeeded(await cluster.request('DELETE', `/apis/admissionregistration.k8s.io/v1/${resource}`));
  }
  await eventually(async () => (await createPod(cluster, 0, badImage)).status === 201);
}

/** A shared machine's speed drifts within seconds, so the twins take many short turns. */
async function inTurns(
  twins: Twins,
  turns: number,
  load: (cluster: TestCluster) => Promise<Load>,
): Promise<Record<keyof Pair, Load[]>> {
  const loads: Record<keyof Pair, Load[]> = {ours: [], baseline: []};
  for (let turn = 0; turn < turns; turn++) {
    for (const side of ['ours', 'baseline'] as const) loads[side].push(await load(twins[side]));
  }
  return loads;
}

/** A mean, so that the turns in which a server collects garbage count in full. */
function rates({ours, baseline}: Record<keyof Pair, Load[]>): Pair {
  const mean = (loads: Load[]): number =>
    loads.reduce((sum, {perSecond}) => sum + perSecond, 0) / loads.length;
  return {ours: mean(ours), baseline: mean(baseline)};
}

export async function measureAdmission(twins: Twins, tenants: number, turns: number): Promise<Admission> {
  // Controllers go on for a while after an apply.
  await inTurns(twins, 1, cluster => podLoad(cluster, tenants, 8, 3));

  const many = await inTurns(twins, turns, cluster => podLoad(cluster, tenants, 8, turnSeconds));
  const one = await inTurns(twins, turns / 2, cluster => podLoad(cluster, tenants, 1, turnSeconds));
  const outside = await inTurns(twins, turns, cluster => outsideLoad(cluster, 8, turnSeconds));
  const middle = (loads: Load[]): number => median(loads.map(({medianMs}) => medianMs));
  return {
    perSecond: rates(many),
    medianMs: {ours: middle(one.ours), baseline: middle(one.baseline)},
    outsidePerSecond: rates(outside),
  };
}
