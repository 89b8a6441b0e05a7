// What Capsule, a removed Tenant or an unfinished deletion has left on the cluster.
import type {KubeObject} from '../../kube/object.js';
import {labelKeys} from '../../model/keys.js';
import {webhookKeys} from '../../policies/webhook/keys.js';
import {valueAt} from '../../source/problem.js';
import {formatAge} from '../../table.js';
import {plural, shellWord} from '../../terminal.js';
import {writerOf} from '../apply/compare.js';
import {ofKind} from '../apply/inventory.js';
import {nameOf} from '../apply/report.js';
import {findFence} from '../capsule/fence.js';
import {signOfCapsule} from '../capsule/operator.js';
import {provisionerBindings} from '../capsule/survey.js';
import {bearsCapsuleTies} from '../capsule/ties.js';
import {isKind, kinds} from '../resources.js';
import {applyAgain, error, type Examined, type Finding, type Patient, warning} from './types.js';

export async function capsuleLeftovers({cluster, operator, inventory}: Patient): Promise<Examined> {
  const [sign, fence] = [signOfCapsule(operator), await findFence(cluster)];
  const findings: Finding[] = [];
  if (fence && !fence.done)
    findings.push(
      error(
        'a takeover from Capsule was started and not finished',
        'run kubectl capsule apply --adopt again',
      ),
    );
  else if (sign)
    findings.push(
      error(
        `Capsule is installed: ${sign}`,
        'take the cluster over with kubectl capsule export, then apply --adopt',
      ),
    );
  else {
    for (const workload of operator.workloads)
      findings.push(
        warning(
          `Capsule's operator is stopped but still installed, as ${nameOf(workload)}`,
          'uninstall it with helm uninstall --no-hooks, then apply again',
        ),
      );
  }
  for (const binding of operator.hooks.length > 0 ? [] : provisionerBindings(inventory)) {
    findings.push(
      error(
        `${nameOf(binding)} lets its subjects create and patch any namespace, kube-system included`,
        `kubectl delete clusterrolebinding ${shellWord(binding.metadata.name)}`,
      ),
    );
  }
  return {summary: findings.length > 0 ? 'found' : 'not installed', findings};
}

export function ownerReferences({inventory}: Patient): Examined {
  const tied = [...inventory.values()].filter(
    live =>
      bearsCapsuleTies(live) &&
      (writerOf(live) || isKind(live, kinds.namespace) || isKind(live, kinds.tenant)),
  );
  const findings = tied.map(live => {
    const owner = live.metadata.ownerReferences?.find(({apiVersion}) =>
      apiVersion.startsWith('capsule.clastix.io/'),
    );
    const fix =
      'declare it in the repository and run kubectl capsule apply, which removes it; or use kubectl edit';
    return owner
      ? error(
          `${nameOf(live)} has an ownerReference, by which deleting ${owner.kind} "${owner.name}" deletes it`,
          fix,
        )
      : warning(`${nameOf(live)} has a finalizer of Capsule's, which would hold up its deletion`, fix);
  });
  return {
    summary:
      findings.length > 0 ? `${plural(findings.length, 'object')} tied to Capsule` : 'none left from Capsule',
    findings,
  };
}

const stuckAfter = 5 * 60_000;

export function namespaces({inventory}: Pick<Patient, 'inventory'>, now = Date.now()): Examined {
  const tenants = new Map(ofKind(inventory, kinds.tenant).map(tenant => [tenant.metadata.name, tenant]));
  const findings: Finding[] = [];
  let count = 0;
  for (const namespace of ofKind(inventory, kinds.namespace)) {
    const {name, labels = {}, deletionTimestamp} = namespace.metadata;
    const tenantName = labels[labelKeys.tenant] ?? labels[labelKeys.capsuleTenant];
    if (tenantName === undefined) continue;
    count++;
    const tenant = tenants.get(tenantName);
    if (deletionTimestamp) {
      if (now - Date.parse(deletionTimestamp) > stuckAfter) findings.push(stuck(namespace, now));
    } else if (!labels[labelKeys.tenant]) {
      findings.push(
        error(
          `namespace "${name}" is labelled for tenant "${tenantName}" but holds no rules`,
          `declare it in the repository, or remove the label; then ${applyAgain}`,
        ),
      );
    } else if (!tenant || (writerOf(namespace) === 'git' && !declaredBy(tenant).includes(name))) {
      findings.push(
        warning(
          `namespace "${name}" is abandoned: ${tenant ? `tenant "${tenantName}" no longer declares it` : `its tenant "${tenantName}" is gone`}, and its workloads run on without Git's quotas and network policies`,
          `declare it again, or: kubectl delete namespace ${shellWord(name)}`,
        ),
      );
    }
  }
  return {summary: `${plural(count, 'namespace')} of tenants`, findings};
}

function declaredBy(tenant: KubeObject): string[] {
  return (
    tenant.metadata.annotations?.[webhookKeys.declared]?.split(' ') ??
    (valueAt(tenant, ['status', 'namespaces']) as string[] | undefined) ??
    []
  );
}

function stuck(namespace: KubeObject, now: number): Finding {
  const {name, deletionTimestamp, finalizers = []} = namespace.metadata;
  const conditions = (valueAt(namespace, ['status', 'conditions']) ?? []) as {
    status: string;
    message: string;
  }[];
  const reasons = [
    ...conditions.filter(({status}) => status === 'True').map(({message}) => message),
    ...finalizers.map(finalizer => `it has the finalizer ${finalizer}`),
  ];
  return warning(
    `namespace "${name}" has been terminating for ${formatAge(deletionTimestamp, now)}${reasons.length > 0 ? `: ${reasons.join('; ')}` : ''}`,
    'bring back the controller that a finalizer waits for, or remove that finalizer',
  );
}
