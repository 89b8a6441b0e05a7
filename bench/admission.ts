// A cluster with our policies, beside the same cluster with their bindings taken away.
import {eventually, succeeded, type TestCluster} from '../test/support/control-plane.js';
import type {KubeObject} from '../lib/kube/object.js';
import {median, type Pair} from './measure.js';
import {badImage} from './repository.js';
import {createPod, outsideLoad, podLoad} from './requests.js';

const apiVersion = 'admissionregistration.k8s.io/v1';
const kind = 'ValidatingAdmissionPolicyBinding';
const collection = `/apis/${apiVersion}/validatingadmissionpolicybindings`;

export type Admission = {perSecond: Pair; medianMs: Pair; outsidePerSecond: Pair};

/** The two states take turns, so that a drift in the machine's speed reaches both. */
export async function measureAdmission(
  cluster: TestCluster,
  tenants: number,
  rounds: number,
): Promise<Admission> {
  const {items} = succeeded(await cluster.request('GET', collection)) as {items: KubeObject[]};
  const bindings = items.map(({metadata: {name, labels}, spec}) => ({
    apiVersion,
    kind,
    metadata: {name, labels},
    spec,
  }));
  const switchTo = async (state: keyof Pair): Promise<void> => {
    if (state === 'ours') await cluster.applyObjects(bindings);
    else succeeded(await cluster.request('DELETE', collection));
    await eventually(
      async () => (await createPod(cluster, 0, badImage)).status === (state === 'ours' ? 403 : 201),
    );
    await podLoad(cluster, tenants, 8, 1.5);
  };

  const samples: ({state: keyof Pair} & Record<keyof Admission, number>)[] = [];
  for (let round = 0; round < rounds; round++) {
    for (const state of ['baseline', 'ours'] as const) {
      await switchTo(state);
      samples.push({
        state,
        perSecond: (await podLoad(cluster, tenants, 8, 3)).perSecond,
        medianMs: (await podLoad(cluster, tenants, 1, 1)).medianMs,
        outsidePerSecond: (await outsideLoad(cluster, 8, 3)).perSecond,
      });
    }
  }

  const pairOf = (figure: keyof Admission): Pair => {
    const of = (state: keyof Pair): number =>
      median(samples.filter(each => each.state === state).map(each => each[figure]));
    return {ours: of('ours'), baseline: of('baseline')};
  };
  return {
    perSecond: pairOf('perSecond'),
    medianMs: pairOf('medianMs'),
    outsidePerSecond: pairOf('outsidePerSecond'),
  };
}
