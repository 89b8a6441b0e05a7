// The same tenants under Capsule, with the limit on its operator's requests lifted.
import {inParallel} from '../../lib/util/async.js';
import {startCapsule} from '../support/capsule.js';
import {eventually, succeeded, type TestCluster, useControlPlane} from '../support/control-plane.js';
import {type Load, seconds} from './measure.js';
import {namespaceNames, tenantObject} from './repository.js';
import {isEnforced, ownerOf, podLoad} from './requests.js';

export type UnderCapsule = Load & {onboardingSeconds: number};

const patiently = {timeout: 1_800_000, interval: 1000};

const pool = {workers: 8};

export async function allEnforced(cluster: TestCluster, tenants: number): Promise<void> {
  await inParallel(
    [...Array(tenants).keys()],
    index => eventually(() => isEnforced(cluster, index), patiently),
    pool,
  );
}

async function onboard(cluster: TestCluster, tenants: number): Promise<void> {
  const indexes = [...Array(tenants).keys()];
  await inParallel(indexes, index => cluster.applyObjects([tenantObject(index, 1)]), pool);
  await inParallel(
    indexes,
    index => {
      const namespace = {apiVersion: 'v1', kind: 'Namespace', metadata: {name: namespaceNames(index, 1)[0]}};
      return eventually(
        async () => succeeded(await cluster.create(namespace, {as: ownerOf(index)})),
        patiently,
      );
    },
    pool,
  );
  await allEnforced(cluster, tenants);
}

export async function measureCapsule(tenants: number): Promise<UnderCapsule> {
  const cluster = await useControlPlane();
  const capsule = await startCapsule(cluster, {unlimited: true});
  try {
    const onboardingSeconds = await seconds(() => onboard(cluster, tenants));
    await podLoad(cluster, tenants, 8, 5);
    const {perSecond} = await podLoad(cluster, tenants, 8, 10);
    const {medianMs} = await podLoad(cluster, tenants, 1, 3);
    return {onboardingSeconds, perSecond, medianMs};
  } finally {
    await capsule.stop();
    await cluster.stop();
  }
}
