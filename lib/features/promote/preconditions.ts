// Why an account cannot be promoted, found before anything is written.
import {annotationKeys, type PromotionKind} from '../../compiler/format/keys.js';
import {formatSelector} from '../../kube/core/selector.js';
import type {AccountName} from '../../kube/core/subjects.js';
import {Refusal} from '../../util/errors.js';
import {shellWord} from '../../util/terminal.js';
import {sortedUnique} from '../../util/text.js';
import {commandFor} from './command.js';
import {
  findNamespace,
  type LiveAccount,
  livePromotionRules,
  planSlots,
  rolesDue,
  type TenantSnapshot,
} from './status.js';

export function checkPromotable(
  snapshot: TenantSnapshot,
  account: LiveAccount,
  kind: PromotionKind,
): Refusal | undefined {
  const {namespace, name} = account;
  if (snapshot.settings?.gates[kind] === false) {
    return snapshot.settings.gates.rules
      ? new Refusal(
          `owner promotion is off for tenant "${snapshot.name}"`,
          'an administrator can set spec.permissions.allowOwnerPromotion to true in the Tenant',
        )
      : new Refusal(
          'promotion is off in this cluster',
          'an administrator can set spec.allowServiceAccountPromotion to true in the CapsuleConfiguration',
        );
  }
  if (!findNamespace(snapshot, namespace))
    return new Refusal(`namespace "${namespace}" is gone, or is being deleted`);
  if (!account.object) {
    return new Refusal(
      `there is no ServiceAccount "${name}" in namespace "${namespace}"`,
      `create it first: kubectl create serviceaccount ${shellWord(name)} -n ${shellWord(namespace)}`,
    );
  }
  if (rolesDue(snapshot, account, kind)?.length === 0) return noMatchingRule(snapshot, account, kind);
  if (snapshot.mechanism !== 'slots') return undefined;

  if (snapshot.hidden.length > 0) return cannotBind(snapshot, commandFor('promote', account, kind));
  const {enter, stay} = planSlots(snapshot, account, kind, true);
  if (enter.length + stay.length > 0) return undefined;
  return new Refusal(
    `tenant "${snapshot.name}" has no slots for accounts from namespace "${namespace}", so they are promoted only in Git`,
    `add --git DIR, or have an administrator list the namespace in the Tenant's annotation ${annotationKeys.promoteFrom}`,
  );
}

export function cannotBind({hidden}: TenantSnapshot, command: string): Refusal {
  return new Refusal(
    `your roles do not cover RoleBindings in ${hidden.join(', ')}, and without the webhook this is done with your own rights`,
    `ask an owner who holds the role admin to run: ${command}`,
  );
}

function noMatchingRule(
  snapshot: TenantSnapshot,
  {namespace, name}: AccountName,
  kind: PromotionKind,
): Refusal {
  if (kind === 'owner') {
    return new Refusal(
      'owner promotion gives no role in this cluster',
      'an administrator can list some under spec.rbac.promotionClusterRoles in the CapsuleConfiguration',
    );
  }
  const rules = livePromotionRules(snapshot, kind);
  if (rules.length === 0) {
    return new Refusal(
      `no rule selects this account: tenant "${snapshot.name}" has no promotion rules`,
      `an administrator can add one under rules[].permissions.promotions${snapshot.settings?.gates.owner ? '; --owner needs none' : ''}`,
    );
  }
  const here = rules.filter(({namespaces}) => namespaces.includes(namespace));
  if (here.length === 0) {
    const eligible = sortedUnique(rules.flatMap(({namespaces}) => namespaces));
    return new Refusal(
      `no rule selects this account: no promotion rule of tenant "${snapshot.name}" covers namespace "${namespace}"`,
      eligible.length > 0
        ? `use an account in ${eligible.join(' or ')}`
        : 'an administrator can widen the namespaceSelector of a rule',
    );
  }
  const wants = here.map(
    ({field, roles, selector}) =>
      `${field} gives ${roles.join(', ')} to those labelled ${formatSelector(selector)}`,
  );
  return new Refusal(
    `no rule selects this account: ${wants.join('; ')}`,
    `label it so, and run this again: kubectl label serviceaccount ${shellWord(name)} -n ${shellWord(namespace)} KEY=VALUE`,
  );
}

export function absentRoles(roles: string[]): Refusal {
  const names = roles.map(role => `"${role}"`).join(', ');
  return new Refusal(
    `${roles.length > 1 ? `the ClusterRoles ${names} do` : `the ClusterRole ${names} does`} not exist, so nothing was granted`,
    'an administrator can create it, or correct its name in the promotion rule',
  );
}

export function declaredInGit(
  verb: 'promote' | 'demote',
  account: AccountName,
  kind?: PromotionKind,
): Refusal {
  return new Refusal(
    `Git declares ServiceAccount ${account.namespace}/${account.name}, and the next sync would undo a change made here`,
    `change it there: ${commandFor(verb, account, kind)} --git DIR`,
  );
}
