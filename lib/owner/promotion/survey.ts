// Every promoted account that the caller can see, with its drift.
import {type Cluster, kinds, unless} from '../../cluster/connect.js';
import {compareText, type KubeObject} from '../../kube/object.js';
import type {PromotionKind} from '../../model/keys.js';
import {type AccountName, accountOf, usernameOf} from '../bindings.js';
import {askEach} from '../requests.js';
import type {TenantView} from '../tenants.js';
import {unseenNotes} from './confirm.js';
import {readGround} from './ground.js';
import {commandFor} from './command.js';
import {rightsInWords} from './outcome.js';
import {
  type Account,
  type Ground,
  isDeclared,
  isLabelled,
  promotionKinds,
  slotKindOf,
  type Standing,
  standingOf,
} from './standing.js';

export type Promoted = AccountName &
  Standing & {
    tenant: string;
    promotion: PromotionKind;
    /** Who keeps its bindings. */
    via: 'git' | Ground['way'];
    status: 'Active' | 'Drifted' | 'Unmatched' | 'Unknown';
    labels: Record<string, string>;
    /** The drift in words, with the way to mend it. */
    advice: string | undefined;
  };

export async function findPromotions(
  cluster: Cluster,
  views: TenantView[],
  namespace?: string,
): Promise<{promotions: Promoted[]; unseen: string[]}> {
  const found = await askEach(views, async ({name, tenant, places}) => {
    const namespaces = places.map(place => place.namespace);
    const homes = namespaces
      .filter(({metadata}) => !metadata.deletionTimestamp)
      .map(({metadata}) => metadata.name)
      .filter(home => home === (namespace ?? home));
    const [ground, lists] = await Promise.all([
      readGround(cluster, name, tenant, namespaces),
      askEach(homes, home =>
        unless([403], cluster.list(kinds.serviceAccount, {namespace: home, metadataOnly: true})),
      ),
    ]);
    const closed = homes.filter((_, index) => !lists[index]);
    const accounts = accountsIn(
      ground,
      lists.flatMap(list => list ?? []),
    ).filter(
      account =>
        account.namespace === (namespace ?? account.namespace) && !closed.includes(account.namespace),
    );
    return {
      promotions: accounts.flatMap(account =>
        promotionKinds.flatMap(kind => promotedAs(ground, account, kind) ?? []),
      ),
      unseen: [
        ...unseenNotes(ground),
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

/** Those that exist, and those that only a slot remembers. */
function accountsIn({bindings, namespaces, tenant}: Ground, objects: KubeObject[]): Account[] {
  const accounts = new Map<string, Account>();
  // Of a namespace that is hidden from the caller we cannot say that an account is gone.
  const isKnown = (home: string): boolean =>
    tenant !== undefined || namespaces.some(({metadata}) => metadata.name === home);
  for (const {subjects = [], metadata} of bindings.filter(slotKindOf)) {
    for (const account of subjects.map(subject => accountOf(subject, metadata.namespace)))
      if (account && isKnown(account.namespace))
        accounts.set(usernameOf(account), {...account, object: undefined});
  }
  for (const object of objects) {
    const {name, namespace = ''} = object.metadata;
    accounts.set(usernameOf({name, namespace}), {name, namespace, object});
  }
  return [...accounts.values()];
}

/** Undefined if the account neither asks for this kind of promotion nor holds anything of it. */
export function promotedAs(ground: Ground, account: Account, kind: PromotionKind): Promoted | undefined {
  const standing = standingOf(ground, account, kind);
  const {held, missing, stale} = standing;
  if (!isLabelled(account, kind) && held.length === 0) return undefined;

  const via = isDeclared(ground, account) ? 'git' : ground.way;
  const drifted = missing.length + stale.length > 0;
  const blind = ground.hidden.length > 0 || !ground.tenant;
  return {
    namespace: account.namespace,
    name: account.name,
    tenant: ground.name,
    promotion: kind,
    via,
    status: drifted ? 'Drifted' : held.length > 0 ? 'Active' : blind ? 'Unknown' : 'Unmatched',
    ...standing,
    labels: account.object?.metadata.labels ?? {},
    advice: drifted ? adviceFor(account, kind, via, standing) : undefined,
  };
}

function adviceFor(
  account: Account,
  kind: PromotionKind,
  via: Promoted['via'],
  {held, missing, stale}: Standing,
): string {
  const who = `${account.namespace}/${account.name}`;
  if (!isLabelled(account, kind)) {
    const state = account.object ? 'has lost its label, yet' : 'is gone, yet a new account of that name';
    const holds = account.object ? 'holds' : 'would hold';
    return `${who} ${state} ${holds} ${rightsInWords(stale)}; run: ${commandFor('demote', account, kind)}`;
  }
  const faults = [
    ...(missing.length > 0 ? [`lacks ${rightsInWords(missing)}`] : []),
    ...(stale.length > 0 ? [`still holds ${rightsInWords(stale)}, for which no rule selects it`] : []),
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
