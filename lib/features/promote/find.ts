// Every promoted account that the caller can see, with its drift.
import {type PromotionKind, promotionKinds} from '../../compiler/format/keys.js';
import {ignoreStatus} from '../../kube/client/api-error.js';
import type {Cluster} from '../../kube/client/connect.js';
import {kinds} from '../../kube/core/kinds.js';
import type {KubeObject} from '../../kube/core/object.js';
import {type AccountName, accountOf, accountUsername} from '../../kube/core/subjects.js';
import type {VisibleTenant} from '../../tenancy/tenants.js';
import {inParallel} from '../../util/async.js';
import {compareText} from '../../util/text.js';
import {commandFor} from './command.js';
import {hiddenNotes} from './confirm.js';
import {formatRoles} from './result.js';
import {readTenantSnapshot} from './snapshot.js';
import {
  isDeclaredInGit,
  isFromOtherTenant,
  isLabelled,
  type LiveAccount,
  type PromotionStatus,
  promotionStatusOf,
  slotKindOf,
  type TenantSnapshot,
} from './status.js';

export type PromotedAccount = AccountName &
  PromotionStatus & {
    tenant: string;
    promotion: PromotionKind;
    /** Who keeps its bindings. */
    via: 'git' | TenantSnapshot['mechanism'];
    status: 'Active' | 'Drifted' | 'Unmatched' | 'Unknown';
    labels: Record<string, string>;
    /** The drift in words, with the way to mend it. */
    advice: string | undefined;
  };

export async function findPromotions(
  cluster: Cluster,
  views: VisibleTenant[],
  namespace?: string,
): Promise<{promotions: PromotedAccount[]; unseen: string[]}> {
  const found = await inParallel(views, async ({name, tenant, namespaces: visible}) => {
    const namespaces = visible.map(each => each.namespace);
    const searched = namespaces
      .filter(({metadata}) => !metadata.deletionTimestamp)
      .map(({metadata}) => metadata.name)
      .filter(candidate => candidate === (namespace ?? candidate));
    const [snapshot, lists] = await Promise.all([
      readTenantSnapshot(cluster, name, tenant, namespaces),
      inParallel(searched, candidate =>
        ignoreStatus([403], cluster.list(kinds.serviceAccount, {namespace: candidate, metadataOnly: true})),
      ),
    ]);
    const closed = searched.filter((_, index) => !lists[index]);
    const accounts = accountsIn(
      snapshot,
      lists.flatMap(list => list ?? []),
    ).filter(
      account =>
        account.namespace === (namespace ?? account.namespace) && !closed.includes(account.namespace),
    );
    return {
      promotions: accounts.flatMap(account =>
        promotionKinds.flatMap(kind => promotedAs(snapshot, account, kind) ?? []),
      ),
      unseen: [
        ...hiddenNotes(snapshot),
        ...(closed.length > 0 ? [`you may not list ServiceAccounts in ${closed.join(', ')}`] : []),
      ],
    };
  });
  return {
    promotions: found
      .flatMap(({promotions}) => promotions)
      .sort((a, b) => compareText(a.namespace, b.namespace) || compareText(a.name, b.name)),
    unseen: found.flatMap(({unseen}) => unseen),
  };
}

/** The accounts that exist, and the deleted ones that a slot still names. */
function accountsIn({bindings, namespaces, tenant}: TenantSnapshot, objects: KubeObject[]): LiveAccount[] {
  const accounts = new Map<string, LiveAccount>();
  // Of a namespace that is hidden from the caller we cannot say that an account is gone.
  const isKnown = (candidate: string): boolean =>
    tenant !== undefined || namespaces.some(({metadata}) => metadata.name === candidate);
  for (const {subjects = [], metadata} of bindings.filter(slotKindOf)) {
    for (const account of subjects.map(subject => accountOf(subject, metadata.namespace)))
      if (account && isKnown(account.namespace))
        accounts.set(accountUsername(account), {...account, object: undefined});
  }
  for (const object of objects) {
    const {name, namespace = ''} = object.metadata;
    accounts.set(accountUsername({name, namespace}), {name, namespace, object});
  }
  return [...accounts.values()];
}

/** Undefined if the account neither asks for this kind of promotion nor holds anything of it. */
export function promotedAs(
  snapshot: TenantSnapshot,
  account: LiveAccount,
  kind: PromotionKind,
): PromotedAccount | undefined {
  const drift = promotionStatusOf(snapshot, account, kind);
  const {held, missing, stale} = drift;
  const isAsking = isLabelled(account, kind) && !isFromOtherTenant(snapshot, account, kind);
  if (!isAsking && held.length === 0) return undefined;

  const via = isDeclaredInGit(snapshot, account) ? 'git' : snapshot.mechanism;
  const drifted = missing.length + stale.length > 0;
  const blind = snapshot.hidden.length > 0 || !snapshot.tenant;
  return {
    namespace: account.namespace,
    name: account.name,
    tenant: snapshot.name,
    promotion: kind,
    via,
    status: drifted ? 'Drifted' : held.length > 0 ? 'Active' : blind ? 'Unknown' : 'Unmatched',
    ...drift,
    labels: account.object?.metadata.labels ?? {},
    advice: drifted ? adviceFor(account, kind, via, drift) : undefined,
  };
}

function adviceFor(
  account: LiveAccount,
  kind: PromotionKind,
  via: PromotedAccount['via'],
  {held, missing, stale}: PromotionStatus,
): string {
  const who = `${account.namespace}/${account.name}`;
  if (!isLabelled(account, kind)) {
    const state = account.object ? 'has lost its label, yet' : 'is gone, yet a new account of that name';
    const holds = account.object ? 'holds' : 'would hold';
    return `${who} ${state} ${holds} ${formatRoles(stale)}; run: ${commandFor('demote', account, kind)}`;
  }
  const faults = [
    ...(missing.length > 0 ? [`lacks ${formatRoles(missing)}`] : []),
    ...(stale.length > 0 ? [`still holds ${formatRoles(stale)}, for which no rule selects it`] : []),
  ];
  const isDueSomething = missing.length > 0 || held.length > stale.length;
  const mends = {
    slots: `run: ${commandFor(isDueSomething ? 'promote' : 'demote', account, kind)}`,
    git: 'the next sync should mend it',
    webhook: 'the webhook should mend it in a moment',
    capsule: 'Capsule should mend it in a moment',
  };
  return `${who} ${faults.join(', and ')}; ${mends[via]}`;
}
