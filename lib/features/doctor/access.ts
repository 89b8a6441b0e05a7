// Whether bindings grant what they should, and nobody holds more.
import {labelKeys} from '../../compiler/format/keys.js';
import {writerOf} from '../../compiler/format/ownership.js';
import {kinds} from '../../kube/core/kinds.js';
import {accountNamespaceIn, subjectKey, subjectUsername} from '../../kube/core/subjects.js';
import type {RoleRef, Subject} from '../../kube/core/types.js';
import {mayUpdateTenants} from '../../tenancy/administrators.js';
import {inParallel} from '../../util/async.js';
import {groupBy} from '../../util/group-by.js';
import {shellWord} from '../../util/terminal.js';
import {compareText, plural} from '../../util/text.js';
import {ofKind} from '../apply/inventory.js';
import {type CheckContext, type CheckResult, error, type HealthProblem} from './types.js';

export function roles({inventory}: CheckContext): CheckResult {
  const existing = new Set(ofKind(inventory, kinds.clusterRole).map(({metadata}) => metadata.name));
  const bindings = [kinds.roleBinding, kinds.clusterRoleBinding]
    .flatMap(kind => ofKind(inventory, kind))
    .filter(live => writerOf(live) && (live['roleRef'] as RoleRef).kind === 'ClusterRole');
  const byRole = groupBy(bindings, live => (live['roleRef'] as RoleRef).name);
  const findings = [...byRole]
    .filter(([role]) => !existing.has(role))
    .map(([role, dangling]) => {
      const tenant = dangling[0]?.metadata.labels?.[labelKeys.capsuleTenant];
      return error(
        `ClusterRole "${role}" does not exist, and is named in ${plural(dangling.length, 'binding')}${tenant ? `, such as one of tenant "${tenant}"` : ''}`,
        'add the ClusterRole to the repository, or correct its name in the Tenant',
      );
    });
  return {summary: `${plural(byRole.size, 'ClusterRole')} in use`, findings};
}

const everyone = [
  'system:authenticated',
  'system:unauthenticated',
  'system:serviceaccounts',
  'system:anonymous',
];

/** Who passes every guard. Only those whom a ClusterRoleBinding names can be found. */
export async function administrators({cluster, inventory}: CheckContext): Promise<CheckResult> {
  const grants = ofKind(inventory, kinds.clusterRoleBinding)
    // Those behind `list namespaces` only let their subjects read.
    .filter(live => !(writerOf(live) && live.metadata.labels?.[labelKeys.capsuleTenant]))
    .flatMap(live =>
      ((live['subjects'] ?? []) as Subject[]).map(subject => ({subject, binding: live.metadata.name})),
    );
  const found: (typeof grants)[] = [];
  await inParallel([...groupBy(grants, ({subject}) => subjectKey(subject)).values()], async ofSubject => {
    if (ofSubject[0] && (await mayUpdateTenants(cluster, ofSubject[0].subject))) found.push(ofSubject);
  });

  const tenantOf = new Map(
    ofKind(inventory, kinds.namespace).map(({metadata}) => [
      metadata.name,
      metadata.labels?.[labelKeys.capsuleTenant],
    ]),
  );
  const findings: HealthProblem[] = [];
  const notes: string[] = [];
  for (const ofSubject of found) {
    const [{subject}] = ofSubject as [(typeof grants)[number]];
    const name = subjectUsername(subject);
    const who = `${subject.kind} ${name}`;
    const tenant = tenantOf.get(accountNamespaceIn(name) ?? '');
    const bindings = ofSubject.map(({binding}) => shellWord(binding)).join(' ');
    const fix = `take it out of the binding that lets it update Tenants: kubectl get clusterrolebinding ${bindings} -o wide`;
    if (everyone.includes(name))
      findings.push(error(`${who} may update Tenants, so the guards stop nobody in it`, fix));
    else if (tenant)
      findings.push(
        error(`${who} may update Tenants, and the owners of tenant "${tenant}" can act as it`, fix),
      );
    else notes.push(who);
  }
  return {
    summary: `${plural(found.length, 'identity passes', 'identities pass')} every guard`,
    findings,
    notes: notes.sort(compareText),
  };
}
