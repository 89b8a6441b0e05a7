import test from 'ava';
import type {ControlPlaneOptions} from '../control-plane/start.js';
import {checkCase, createGiven, loadSuite, refusedOnlyByPolicies, suiteNames} from './cases.js';
import {eventually, succeeded, type TestCluster, useControlPlane} from './control-plane.js';

const admission = '/apis/admissionregistration.k8s.io/v1';

const appliedKinds = [
  '/api/v1/namespaces',
  '/api/v1/limitranges',
  '/api/v1/resourcequotas',
  '/apis/apiextensions.k8s.io/v1/customresourcedefinitions',
  '/apis/capsule.clastix.io/v1beta2/tenants',
  '/apis/networking.k8s.io/v1/networkpolicies',
  '/apis/rbac.authorization.k8s.io/v1/clusterroles',
  '/apis/rbac.authorization.k8s.io/v1/clusterrolebindings',
  '/apis/rbac.authorization.k8s.io/v1/rolebindings',
  `${admission}/validatingadmissionpolicies`,
  `${admission}/validatingadmissionpolicybindings`,
];

async function resourceVersions(cluster: TestCluster) {
  const lists = await Promise.all(
    appliedKinds.map(async path => succeeded(await cluster.request('GET', path))),
  );
  return lists.flatMap(({kind, items}) =>
    items.map(
      ({metadata}: any) => `${kind} ${metadata.namespace}/${metadata.name} ${metadata.resourceVersion}`,
    ),
  );
}

/** Declares the tests of every suite, each on a control plane of its own, since suites share names. */
export function testSuites(options: ControlPlaneOptions = {}): void {
  for (const suite of suiteNames.map(loadSuite)) {
    let cluster: TestCluster;

    test.serial(
      `${suite.name}: applies, with no type warning and nothing left for a second apply`,
      async t => {
        cluster = await useControlPlane(options);
        await cluster.applyRepository(suite.tenants);

        const policies = await eventually(async () => {
          const {items} = succeeded(await cluster.request('GET', `${admission}/validatingadmissionpolicies`));
          return items.every(({status}: any) => status?.observedGeneration) && items;
        });
        t.true(policies.length > 0);
        t.deepEqual(
          policies.flatMap(({status}: any) => status.typeChecking.expressionWarnings ?? []),
          [],
        );

        const before = await resourceVersions(cluster);
        await cluster.applyRepository(suite.tenants);
        t.deepEqual(await resourceVersions(cluster), before);

        await createGiven(cluster, suite);
      },
    );

    const cases = suite.cases.filter(
      each => !(options.emulatedVersion && (each.needsMutation || each.needsDevices)),
    );
    for (const each of cases) {
      test.serial(`${suite.name}: ${each.name}`, async t => {
        if (each === cases.at(-1)) t.teardown(() => cluster.stop());
        const detail = await checkCase(t, cluster, each);

        if (each.expect === 'deny' && refusedOnlyByPolicies.includes(suite.name)) {
          t.regex(detail, /ValidatingAdmissionPolicy 'capsule-gitops-.* denied request: tenant /);
        }
      });
    }
  }
}
