// What `plan -o json` prints. It is a released format: add fields, and change none.
import type {PromotionKind} from '../../compiler/format/keys.js';
import type {Subject} from '../../kube/core/types.js';
import type {SelectedLabel} from '../apply/selected-labels.js';
import type {StrayAccess} from '../apply/stray-access.js';
import type {OverQuota} from '../apply/usage.js';

export type Plan = {
  /** Whether a sync would change any object. */
  changed: boolean;
  /** Those with something to say, by name. */
  tenants: TenantPlan[];
  shared: {access: AccessChange[]; settings: FieldChange[]; objects: ObjectChange[]};
  /** Each copy is also among the `objects` of its part. Absent where none changes. */
  copies?: CopyChange[];
};

/** The copies that one item of a replication makes, as far as the same happens to them. */
export type CopyChange = {
  /** `kept`: no longer rendered, and not pruned. */
  change: 'added' | 'removed' | 'kept' | 'changed';
  origin: string;
  kind: string;
  /** With a placeholder, if the names differ by their namespace or tenant. */
  name: string;
  count: number;
  namespaces: string[];
  /** A field whose values differ from one copy to the next has neither `before` nor `after`. */
  fields: FieldChange[];
};

export type TenantPlan = {
  name: string;
  change: 'added' | 'removed' | 'changed' | 'none';
  owners: OwnerChange[];
  access: AccessChange[];
  promotions: PromotionChange[];
  namespaces: NamespaceChange[];
  rules: FieldChange[];
  quotas: QuotaChange[];
  objects: ObjectChange[];
  /** With `--live` only. */
  live?: LiveFindings;
};

export type Direction = 'gains' | 'loses';

export type OwnerChange = {change: Direction; subject: Subject};

/** A Role is spelt `Role/NAME`, a ClusterRole by its name. No `namespaces` means the whole cluster. */
export type AccessChange = {change: Direction; subject: Subject; roles: string[]; namespaces?: string[]};

/** What owners can hand to the accounts of `sources` with `promote`. */
export type PromotionChange = {
  change: Direction;
  kind: PromotionKind;
  roles: string[];
  selector?: string;
  sources: string[];
  namespaces: string[];
};

export type NamespaceChange = {name: string} & (
  | {change: 'added'}
  | {change: 'moved-in'; from: string}
  | {change: 'moved-out'; to: string}
  /** `left-behind` has left Git. `released` is still there, outside any tenant. */
  | {change: 'left-behind' | 'released'; pruned: {kind: string; name: string}[]}
  | {change: 'changed'; fields: FieldChange[]}
);

/** `widens`: nothing that was admitted is now refused. `narrows`: nothing that was refused is now admitted. */
export type Effect = 'widens' | 'narrows';

export type FieldChange = {
  field: string;
  before?: unknown;
  after?: unknown;
  /** Only where it is certain. */
  effect?: Effect;
  /** For a rule that only moved within `rules`, the field that it was. */
  movedFrom?: string;
  /** For a rule, the namespaces in which it starts and stops applying. */
  starts?: string[];
  stops?: string[];
};

/** With `namespaces` the share of each of them, and without it what the Tenant states. */
export type QuotaChange = {
  field: string;
  resource: string;
  before?: string;
  after?: string;
  namespaces?: string[];
  /** Set on a share that falls. */
  lowered?: true;
};

export type ObjectChange = {
  change: 'added' | 'removed' | 'changed';
  apiVersion: string;
  kind: string;
  namespace?: string;
  name: string;
  /** Whether it is in the repository as it stands, and not made from a Tenant. */
  written: boolean;
  /** For a copy, the replication that makes it. */
  copiedBy?: string;
  /** Set on a copy that is `removed` from the rendering and stays on the cluster. */
  kept?: true;
  /** For a written object that changed. */
  fields?: FieldChange[];
};

export type LiveFindings = {
  /** `already` if today's rules refuse it too. */
  refused: {kind: string; namespace: string; name: string; reasons: string[]; already: boolean}[];
  overQuota: OverQuota[];
  stillGranted: Pick<StrayAccess, 'namespace' | 'binding' | 'subject' | 'role'>[];
  outsideSubjects: Pick<StrayAccess, 'namespace' | 'binding' | 'subject' | 'role' | 'home'>[];
  selectedLabels: Pick<SelectedLabel, 'namespace' | 'label' | 'reader'>[];
};
