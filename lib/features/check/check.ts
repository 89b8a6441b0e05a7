// Judges manifests as one install: each beside the quota and the limits of those before it.
import type {Sourced} from '../../compiler/source/objects.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import {isFromHelm} from './install-hooks.js';
import {chargesOf, inInstallOrder, isLimit, withLimit} from './install.js';
import {judgeManifest, withSurge} from './judge.js';
import {withNamespace} from './manifest-request.js';
import {type Charge, charged, givenBack, noUsage} from './quota-usage.js';
import type {ManifestResult} from './results.js';
import {type CheckInput, initialCharges, type Manifest, startRun} from './run.js';
import {simulateCluster} from './simulated-cluster.js';

export function checkManifests(input: CheckInput): ManifestResult[] {
  const {tenants, clusterObjects, namespace = 'default'} = input;
  const values = input.manifests.map(({value}) => value);
  const cluster = simulateCluster({tenants, clusterObjects, namespace, manifests: values});
  const isHelm = values.some(isFromHelm);
  const place = (source: Sourced<KubeObject>): KubeObject =>
    withNamespace(cluster.state, source, input.namespace, isHelm);
  const manifests = input.manifests.map(source => ({source, object: place(source)}));
  const run = startRun(input, cluster, manifests, input.old.map(place));

  let usage = charged(noUsage, cluster.state, initialCharges(run, manifests, isHelm));
  const results = new Map<Manifest, ManifestResult>();
  const charges = new Map<string, Charge[]>();
  for (const manifest of inInstallOrder(manifests)) {
    const identity = identityOf(manifest.object);
    // A second manifest for one object replaces the first.
    const before = charged(usage, run.cluster.state, givenBack(charges.get(identity) ?? []));
    const result = judgeManifest(run, manifest, before);
    results.set(manifest, result);
    if (input.separately || result.leftOut) continue;
    const taken = chargesOf(result, result.dependents);
    if (manifest.object.metadata.name) charges.set(identity, taken);
    usage = charged(before, run.cluster.state, taken);
    const {outcome, object} = result.verdict;
    if (object && outcome === 'allowed' && isLimit(object))
      run.cluster = {...run.cluster, state: withLimit(run.cluster.state, object)};
  }
  return manifests.flatMap(manifest => {
    const result = results.get(manifest);
    return result ? [withSurge(run, result, usage, charges.get(identityOf(manifest.object)) ?? [])] : [];
  });
}
