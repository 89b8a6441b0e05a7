// What Capsule, a removed Tenant or an unfinished deletion has left on the cluster.
import {annotationKeys, labelKeys} from '../../compiler/format/keys.js';
import {declaredNamesOf, writerOf} from '../../compiler/format/ownership.js';
import {isBinding} from '../../kube/core/bindings.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import type {KubeObject} from '../../kube/core/object.js';
import {evidenceOfCapsule} from '../../tenancy/capsule-operator.js';
import {hasCapsuleReferences} from '../../tenancy/capsule-references.js';
import {valueAt} from '../../util/field-path.js';
import {formatAge} from '../../util/table.js';
import {shellWord} from '../../util/terminal.js';
import {plural} from '../../util/text.js';
import {ofKind} from '../apply/inventory.js';
import {formatRef} from '../apply/report.js';
import {findTakeoverLock} from '../apply/takeover-lock.js';
import {stillInForce, terminatingObjects} from '../apply/terminating.js';
import {provisionerBindings} from '../migrate/adopt/capsule-objects.js';
import {
  applyAgain,
  type CheckContext,
  type CheckResult,
  error,
  type HealthProblem,
  warning,
} from './types.js';

export async function capsuleLeftovers({cluster, operator, inventory}: CheckContext): Promise<CheckResult> {
  const [sign, lock] = [evidenceOfCapsule(operator), await findTakeoverLock(cluster)];
  const findings: HealthProblem[] = [];
  if (lock && !lock.done)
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
          `Capsule's operator is stopped but still installed, as ${formatRef(workload)}`,
          'uninstall it with helm uninstall --no-hooks, then apply again',
        ),
      );
  }
  for (const binding of operator.hooks.length > 0 ? [] : provisionerBindings(inventory)) {
    findings.push(
      error(
        `${formatRef(binding)} lets its subjects create and patch any namespace, kube-system included`,
        `kubectl delete clusterrolebinding ${shellWord(binding.metadata.name)}`,
      ),
    );
  }
  return {summary: findings.length > 0 ? 'found' : 'not installed', findings};
}

export function ownerReferences({inventory}: CheckContext): CheckResult {
  const referenced = [...inventory.values()].filter(
    live =>
      hasCapsuleReferences(live) &&
      (writerOf(live) || isKind(live, kinds.namespace) || isKind(live, kinds.tenant)),
  );
  const findings = referenced.map(live => {
    const owner = live.metadata.ownerReferences?.find(({apiVersion}) =>
      apiVersion.startsWith('capsule.clastix.io/'),
    );
    const fix =
      'declare it in the repository and run kubectl capsule apply, which removes it; or use kubectl edit';
    return owner
      ? error(
          `${formatRef(live)} has an ownerReference, by which deleting ${owner.kind} "${owner.name}" deletes it`,
          fix,
        )
      : warning(`${formatRef(live)} has a finalizer of Capsule's, which would hold up its deletion`, fix);
  });
  return {
    summary:
      findings.length > 0 ? `${plural(findings.length, 'object')} tied to Capsule` : 'none left from Capsule',
    findings,
  };
}

const stuckAfter = 5 * 60_000;

export function namespaces({inventory}: Pick<CheckContext, 'inventory'>, now = Date.now()): CheckResult {
  const tenants = new Map(ofKind(inventory, kinds.tenant).map(tenant => [tenant.metadata.name, tenant]));
  const findings: HealthProblem[] = [];
  let count = 0;
  for (const namespace of ofKind(inventory, kinds.namespace)) {
    const {name, labels = {}, deletionTimestamp} = namespace.metadata;
    const tenantName = labels[labelKeys.tenant] ?? labels[labelKeys.capsuleTenant];
    if (tenantName === undefined) continue;
    count++;
    const tenant = tenants.get(tenantName);
    if (labels[labelKeys.tenant] && annotationKeys.released in (namespace.metadata.annotations ?? {}))
      findings.push(
        warning(
          `namespace "${name}" is in tenant "${tenantName}" and has the annotation ${annotationKeys.released}, so a stray write could take its rules away`,
          `run kubectl capsule apply, or: kubectl annotate namespace ${shellWord(name)} ${annotationKeys.released}-`,
        ),
      );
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
  // A binding that still has subjects is an error of the check `access`.
  for (const live of terminatingObjects(inventory).filter(object => !isBinding(object))) {
    const {message, fix} = stillInForce(live);
    findings.push(
      warning(`${message}; it is being deleted`, `${fix}, and sync again if Git still has the object`),
    );
  }
  return {summary: `${plural(count, 'namespace')} of tenants`, findings};
}

export function declaredBy(tenant: KubeObject): string[] {
  return declaredNamesOf(tenant) ?? (valueAt(tenant, ['status', 'namespaces']) as string[] | undefined) ?? [];
}

function stuck(namespace: KubeObject, now: number): HealthProblem {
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
