import type {KubeObject} from '../../../kube/core/object.js';
import type {StoredTable, Tables} from '../../format/namespace-data.js';
import type {Row, Test} from '../../format/rule-table.js';
import {FieldReporter} from '../checks/field.js';
import type {Enforce} from '../types.js';
import type {Matcher} from './matcher.js';
import type {EncodeContext} from './rows.js';

/** The dotted paths to the lists and maps of an object. */
type LeafPaths<T> = {
  [Key in keyof T & string]-?: NonNullable<T[Key]> extends unknown[] | string | number | boolean
    ? Key
    : Key extends 'resources'
      ? Key
      : `${Key}.${LeafPaths<NonNullable<T[Key]>>}`;
}[keyof T & string];

/**
 * Each field of `enforce` that is a kind of rule, such as `services.types`. It follows from the schema, so a new
 * field does not compile until it has its kind. The three that are left out only qualify the others.
 */
export type RuleField = Exclude<LeafPaths<Enforce>, 'action' | 'workloads.targets' | 'ingress.types'>;

/** One thing that a rule does, for `describe`: such as `deny` and `Service types NodePort`. */
export type RuleEffect = {verb: string; what: string};

/** The same for a stored row. `isFallback` marks a row that only decides what no rule matches. */
export type RowEffect = RuleEffect & {row: Row; isFallback?: boolean};

/** Everything that the commands know about one kind of rule. The CEL that judges it is in policies/rules. */
export type RuleKind = {
  /** For `lint`: reports what the schema cannot. `at` points to the `enforce` block. */
  check(enforce: Enforce, at: FieldReporter): void;
  /** Whether the block says anything of this kind. */
  isUsedBy(enforce: Enforce): boolean;
  /** For `render`: the tables that a Namespace carries. */
  encode(context: EncodeContext): Tables;
  /** For `describe tenant`. */
  describe(enforce: Enforce): RuleEffect[];
  /** For `describe namespace`: the same, read back from the tables. */
  describeRows(namespace: KubeObject): RowEffect[];
  /** Set for a kind that lists values to allow or deny. Only of those can `plan` say "widens" or "narrows". */
  list: ValueList | undefined;
};

export type ValueList = {
  table: StoredTable;
  /** The tests that its rows can have, which are the ones that a policy needs CEL for. */
  tests: Test[];
  /** The entries as written. */
  entries(enforce: Enforce): unknown[];
  /** For `explain-deny`: the entries that Capsule's own webhook holds against the field at `path` of a `kind`. */
  capsuleMatchers(enforce: Enforce, path: string, kind: string): Matcher[];
};

export type ListKind = RuleKind & {list: ValueList};

/** The first step of a `RuleField`, such as `services`. */
export type RuleSection = Exclude<keyof Enforce, 'action'>;
