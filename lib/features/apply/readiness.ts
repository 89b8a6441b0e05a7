// Waits for what the API server has stored to take effect.
import {randomBytes} from 'node:crypto';
import {setTimeout as sleep} from 'node:timers/promises';
import {labelKeys} from '../../compiler/format/keys.js';
import {policyName} from '../../compiler/format/names.js';
import {ignoreStatus} from '../../kube/client/api-error.js';
import type {Client} from '../../kube/client/client.js';
import {kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject, rbacGroup} from '../../kube/core/object.js';
import type {ResourceQuota} from '../../kube/core/types.js';
import {poll} from '../../util/async.js';
import {CannotTell} from '../../util/errors.js';
import {isSame} from '../../util/json.js';
import {fieldManager} from './compare.js';

/** An API server loads policies once a second. The probe reaches one server, and a cluster may have several. */
const reloadTime = 1500;

/**
 * Returns once the policies stored so far are in force. Nothing reports that, but the server loads them in the order
 * of their writing. So we add one more, which touches only a dry run of our own, and watch for its effect.
 * `unless` says what follows if they never are.
 */
export async function awaitPolicies(
  cluster: Client,
  {mutating = false, unless = 'no access was granted'} = {},
): Promise<void> {
  const token = randomBytes(6).toString('hex');
  const metadata = {name: policyName(`probe-${token}`), labels: {[labelKeys.probe]: token}};
  const spec = {
    failurePolicy: 'Ignore',
    matchConstraints: {
      objectSelector: {matchLabels: metadata.labels},
      resourceRules: [
        {
          apiGroups: [rbacGroup],
          apiVersions: ['v1'],
          operations: ['CREATE'],
          resources: ['clusterroles'],
        },
      ],
    },
  };
  const patch = "[JSONPatch{op: 'add', path: '/metadata/labels/mutated', value: 'yes'}]";
  const mutations = [{patchType: 'JSONPatch', jsonPatch: {expression: patch}}];

  const probes = [
    {kind: kinds.validatingPolicy, spec: {...spec, validations: [{expression: 'false', message: token}]}},
    {kind: kinds.validatingPolicyBinding, spec: {policyName: metadata.name, validationActions: ['Warn']}},
    {kind: kinds.mutatingPolicy, spec: {...spec, mutations, reinvocationPolicy: 'Never'}},
    {kind: kinds.mutatingPolicyBinding, spec: {policyName: metadata.name}},
  ]
    .slice(0, mutating ? 4 : 2)
    .map(({kind: {apiVersion, kind}, spec}) => ({apiVersion, kind, metadata, spec}));

  const earliest = sleep(reloadTime);
  let placedAt = 0;
  const inForce = await poll(async () => {
    // Again now and then, since another apply may have taken it for a leftover.
    if (Date.now() - placedAt > 5000) {
      for (const probe of probes) await cluster.apply(probe, {fieldManager});
      placedAt = Date.now();
    }
    let warned = false;
    const role = {apiVersion: kinds.clusterRole.apiVersion, kind: 'ClusterRole', metadata};
    const onWarning = (text: string): boolean => (warned ||= text.includes(token));
    const result = await cluster.create(role, {dryRun: true, onWarning});
    return warned && (!mutating || result.metadata.labels?.['mutated'] !== undefined);
  });
  await earliest;
  await Promise.all(probes.map(probe => cluster.delete(probe)));
  if (!inForce) {
    throw new CannotTell(
      `the API server stores admission policies but does not enforce them, so ${unless}`,
      `see that its admission plugin ValidatingAdmissionPolicy${mutating ? ' and MutatingAdmissionPolicy are' : ' is'} on, and run this again`,
    );
  }
}

/** API servers read bindings and webhook configurations from caches, and nothing tells when all have caught up. */
export function awaitCaches(): Promise<void> {
  return sleep(2000);
}

/** Returns once the server takes objects of the kinds that these CRDs define. */
export async function awaitCrds(cluster: Client, crds: KubeObject[]): Promise<void> {
  type Spec = {group: string; names: {kind: string}; versions: {name: string; served: boolean}[]};
  for (const crd of crds) {
    const {group, names, versions} = crd['spec'] as Spec;
    const apiVersion = `${group}/${versions.find(({served}) => served)?.name}`;
    const served = async (): Promise<boolean> =>
      (await ignoreStatus([503], cluster.discover(apiVersion)))?.some(({kind}) => kind === names.kind) ??
      false;
    if (versions.some(({served}) => served) && !(await poll(served)))
      throw new CannotTell(
        `the API server does not serve ${crd.metadata.name}`,
        'look at the status of that CRD',
      );
  }
}

/** The API server goes by `status.hard`, so a quota limits nothing until the controller manager has filled that in. */
export function isQuotaSynced({spec, status}: KubeObject & Partial<ResourceQuota>): boolean {
  return isSame(spec?.hard ?? {}, status?.hard ?? {});
}

/** Waits for as long as the controller manager gets on with them. Returns those that it never got to. */
export async function awaitQuotas(
  cluster: Client,
  quotas: KubeObject[],
  patience = 90_000,
): Promise<KubeObject[]> {
  let waiting = quotas;
  const someDone = async (): Promise<boolean> => {
    const live =
      waiting.length > 50
        ? await cluster.list(kinds.resourceQuota)
        : await Promise.all(waiting.map(quota => cluster.find(quota)));
    const pending = new Set(
      live.flatMap(quota => (quota && !isQuotaSynced(quota) ? [identityOf(quota)] : [])),
    );
    const before = waiting.length;
    waiting = waiting.filter(quota => pending.has(identityOf(quota)));
    return waiting.length < before;
  };
  while (waiting.length > 0 && (await poll(someDone, patience))) if (waiting.length > 50) await sleep(500);
  return waiting;
}
