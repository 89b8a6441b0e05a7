// Finds what there is of Capsule on a cluster.
import {takeoverKeys} from '../compiler/format/keys.js';
import type {Client} from '../kube/client/client.js';
import {kinds} from '../kube/core/kinds.js';
import type {KubeObject} from '../kube/core/object.js';
import type {PodSpec} from '../kube/core/types.js';
import {mayUpdateTenants} from './administrators.js';
import {type Runner, runnerOf} from './installation.js';
export type OperatorWorkload = KubeObject & {spec: {replicas?: number; template: {spec: PodSpec}}};

export type CapsuleOperator = {
  runner: Runner;
  /** Its Deployments and DaemonSets, stopped or not. */
  workloads: OperatorWorkload[];
  /** Its validating and mutating webhook configurations. */
  hooks: KubeObject[];
};

export async function findOperator(cluster: Client): Promise<CapsuleOperator> {
  const daemonSets = {apiVersion: 'apps/v1', kind: 'DaemonSet'};
  const [runner, workloads, hooks] = await Promise.all([
    runnerOf(cluster),
    Promise.all([kinds.deployment, daemonSets].map(kind => cluster.list<OperatorWorkload>(kind))),
    Promise.all([kinds.validatingWebhooks, kinds.mutatingWebhooks].map(kind => cluster.list(kind))),
  ]);
  const candidates = workloads.flat().filter(looksLikeOperator);
  // Any tenant can give a Deployment Capsule's name and image, but not its rights.
  const isAdmin = await Promise.all(
    candidates.map(workload => mayUpdateTenants(cluster, {kind: 'User', name: operatorUsername(workload)})),
  );
  return {
    runner,
    workloads: candidates.filter((_, index) => isAdmin[index]),
    hooks: hooks.flat().filter(holdsCapsuleHooks),
  };
}

function looksLikeOperator({metadata, spec}: OperatorWorkload): boolean {
  return (
    metadata.labels?.['app.kubernetes.io/name'] === 'capsule' ||
    spec.template.spec.containers.some(
      ({image = '', args = []}) =>
        /(^|\/)capsule(:|@|$)/.test(image) || args.some(arg => arg.startsWith('--configuration-name')),
    )
  );
}

/** By its hooks on Namespaces and Tenants, since add-ons name theirs under the same domains. */
function holdsCapsuleHooks(configuration: KubeObject): boolean {
  const hooks = (configuration['webhooks'] ?? []) as {name: string}[];
  return hooks.some(({name}) =>
    /^(namespaces?|tenants|owner\.namespace|pods?)\.(.+\.)?(projectcapsule\.dev|capsule\.clastix\.io)$/.test(
      name,
    ),
  );
}

export function operatorUsername({metadata, spec}: OperatorWorkload): string {
  return `system:serviceaccount:${metadata.namespace}:${spec.template.spec.serviceAccountName ?? 'default'}`;
}

export function isStopped({spec}: OperatorWorkload): boolean {
  return spec.replicas === 0 || spec.template.spec.nodeSelector?.[takeoverKeys.stopped] !== undefined;
}

/** What shows that Capsule is in charge, in words. Undefined if nothing does. */
export function evidenceOfCapsule({runner, workloads, hooks}: CapsuleOperator): string | undefined {
  const running = workloads.find(workload => !isStopped(workload));
  if (running)
    return `its operator runs as ${running.kind} ${running.metadata.namespace}/${running.metadata.name}`;
  if (hooks[0]) return `its webhooks are registered in ${hooks[0].kind} ${hooks[0].metadata.name}`;
  return runner === 'capsule' ? 'the Tenant CRD is its own' : undefined;
}
