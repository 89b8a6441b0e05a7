// What our policies can object to. Programs go by a violation's code; its words are only for people.

import type {Reason} from '../../kube/admission/types.js';
import {labelKeys} from '../format/keys.js';
import {isOurPolicy} from '../format/names.js';
import type {ListName, TableName} from '../format/namespace-data.js';
import {bind, literal, literals, stringMap} from './cel.js';

type ViolationKind = {
  /** Follows the path and the value in a message. `%s` stands for the violation's `argument`. */
  problem: string;
  /** Set if a guard objects, and no field of the Tenant. The guard's name then takes the place of the field. */
  guard?: string;
};

/** A released code keeps its meaning. */
export const violationKinds = {
  denied: {problem: 'is denied'},
  'not-allowed': {problem: 'is not allowed'},
  required: {problem: 'must be set'},
  audited: {problem: 'is audited'},
  'audited-unset': {problem: 'is not set'},
  'registry-not-allowed': {problem: 'is on the registry %s, which is not allowed'},
  'pull-policy-not-allowed': {problem: 'has the pull policy %s, which is not allowed for it'},
  'resource-policy': {problem: 'breaks the policy %s'},
  cordoned: {problem: 'takes no writes while its tenant is cordoned'},
  'deletion-prevented': {problem: 'is protected from deletion'},

  'unknown-format': {guard: 'format', problem: 'is not one that this policy knows'},

  'key-reserved': {guard: 'namespace guard', problem: 'is reserved'},
  'key-set-from-git': {guard: 'namespace guard', problem: 'is set from Git'},
  'key-read-by-selector': {guard: 'namespace guard', problem: 'is read by a selector'},
  'key-read-by-sync': {guard: 'namespace guard', problem: 'is read by the next sync'},
  'key-of-platform': {guard: 'namespace guard', problem: 'belongs to the platform, and could switch off %s'},
  'field-locked': {guard: 'namespace guard', problem: 'would change'},
  'metadata-too-large': {guard: 'namespace guard', problem: 'would leave no room for the rules'},
  'namespace-claimed': {guard: 'namespace guard', problem: 'cannot be made part of a tenant here'},
  'namespace-from-git': {guard: 'namespace guard', problem: 'came from Git'},
  'rules-removed': {guard: 'namespace guard', problem: 'would lose the rules of its tenant'},

  'tenant-edited': {
    guard: 'rendered objects',
    problem:
      'is rendered from Git: this edit changes nothing in the namespaces that come from Git, and the webhook follows it only until the next sync',
  },
  'object-rendered': {guard: 'rendered objects', problem: 'is rendered from the Tenant'},
  'copy-guarded': {guard: 'rendered objects', problem: 'is a copy made by %s'},
  'copy-name-reserved': {guard: 'rendered objects', problem: 'has a name that is kept for a copy made by %s'},
  'marker-forged': {
    guard: 'rendered objects',
    problem: `bears the label ${labelKeys.managedBy}, which marks what is rendered from Git`,
  },
  'name-reserved': {
    guard: 'rendered objects',
    problem: 'has a name that is kept for objects rendered from the Tenant',
  },
  'role-reserved': {guard: 'rendered objects', problem: 'is a role that only rendered bindings may use'},
  'slot-owners-only': {guard: 'rendered objects', problem: 'is a promotion slot, which only owners fill'},
  'slot-subjects-only': {
    guard: 'rendered objects',
    problem: 'is a promotion slot, of which only the subjects may change',
  },
  'slot-foreign-subject': {
    guard: 'rendered objects',
    problem: 'is no ServiceAccount of the namespace that this slot serves',
  },

  'key-on-binding': {guard: 'Pod bindings', problem: 'would be copied to the Pod, past its rules'},

  'subject-outside-tenant': {guard: 'RoleBinding subjects', problem: 'is outside the tenant'},
  'subject-kind': {
    guard: 'RoleBinding subjects',
    problem: 'is a %s, which ownersMayBind in Settings leaves out',
  },

  'role-by-promotion-only': {
    guard: 'promotion',
    problem: 'is a role that you do not hold, and may grant by promotion alone',
  },
  'bind-passed-on': {guard: 'promotion', problem: 'would pass on the right to grant ClusterRoles'},
  'promotion-off': {guard: 'promotion', problem: 'asks for a promotion that is turned off'},
  'promotion-declared-in-git': {guard: 'promotion', problem: 'is declared in Git, with its promotion'},
  'promotion-owners-only': {
    guard: 'promotion',
    problem: 'carries a promotion label, so only owners of the tenant may write it',
  },
  'promotion-still-bound': {
    guard: 'promotion',
    problem: 'stands for bindings that would remain, and pass to any later account of this name',
  },
  'promotion-not-bound': {guard: 'promotion', problem: 'grants nothing by itself, since no controller runs'},
  'promotion-relabelled': {guard: 'promotion', problem: 'keeps the roles that its earlier labels selected'},

  'namespace-unassigned': {guard: 'self-service', problem: 'was not assigned to a tenant by the webhook'},
  'key-set-by-webhook': {
    guard: 'self-service',
    problem: 'can be set only by the webhook, for an owner of the tenant',
  },

  'share-pending': {guard: 'tenant-wide budget', problem: 'has not yet got its share in this namespace'},
  'count-too-early': {guard: 'tenant-wide budget', problem: 'may miss requests that are being stored'},
} satisfies Record<string, ViolationKind>;

export type ViolationCode = keyof typeof violationKinds;

const allKinds = Object.entries(violationKinds) as [ViolationCode, ViolationKind][];

/** One thing that a policy objects to: an item of its variable `findings`. */
export type Violation = {
  /** Undefined only for words that this release does not know. */
  code: ViolationCode | undefined;
  /** Where in the object, or one of `pseudoPaths`. */
  path: string;
  value: string;
  /** The Tenant field that decided, or the name of a guard. */
  field: string;
  problem: string;
  /** With `table`, what is allowed; else the way out. May be empty. */
  allowed: string;
  /** The stored table or list that decided. */
  table?: TableName | ListName;
  /** Every field that matched, the deciding one first, space-separated. */
  matched?: string;
  /** Values that would pass, space-separated, where the table's rows do not show them. */
  suggested?: string;
};

/** What a violation has in place of a path where no single field is at fault. */
export const pseudoPaths = {
  format: 'the format of the rules',
  fieldManagers: 'who manages the keys that Git sets',
  loadBalancerAddress: 'spec.loadBalancerIP or spec.loadBalancerSourceRanges',
};

export function isPseudoPath(path: string): boolean {
  return Object.values(pseudoPaths).includes(path);
}

export function isTenantField(field: string): boolean {
  return !allKinds.some(([, {guard}]) => guard === field);
}

/** The parts of a violation, each as CEL. A guard's name is filled in for `field`. */
type ViolationParts = {[Part in Exclude<keyof Violation, 'code' | 'problem'>]?: string} & {
  path: string;
  argument?: string;
};

function problemOf(code: ViolationCode, argument = "''"): string {
  return violationKinds[code].problem
    .split('%s')
    .map(literal)
    .join(` + ${argument} + `)
    .replace(/ \+ ''$/, '');
}

function violationMap(code: string, problem: string, {guard}: ViolationKind, parts: ViolationParts): string {
  const {
    path,
    value = "''",
    field = literal(guard ?? ''),
    allowed = "''",
    argument: _argument,
    ...rest
  } = parts;
  return stringMap({code, path, value, field, problem, allowed, ...rest});
}

/** CEL for one violation. */
export function violation(code: ViolationCode, parts: ViolationParts): string {
  return violationMap(literal(code), problemOf(code, parts.argument), violationKinds[code], parts);
}

/** CEL for a violation whose code is known only when it runs. `code` is CEL that gives one of `codes`. */
export function violationAmong(
  codes: [ViolationCode, ...ViolationCode[]],
  code: string,
  parts: ViolationParts,
): string {
  const problems = stringMap(Object.fromEntries(codes.map(each => [each, problemOf(each, parts.argument)])));
  return bind('code', code, violationMap('code', `${problems}[code]`, violationKinds[codes[0]], parts));
}

/** CEL for whether every violation that the policy found has one of these codes. */
export function onlyViolations(...codes: ViolationCode[]): string {
  return `variables.findings.all(f, f.code in ${literals(codes)})`;
}

/** The code behind a problem's words, for an error that a user pasted and for the policies of a release without codes. */
export function parseProblem(text: string): {code: ViolationCode; argument: string} | undefined {
  for (const [code, {problem}] of allKinds) {
    const [before = '', after] = problem.split('%s');
    if (after === undefined ? text === before : text.startsWith(before) && text.endsWith(after))
      return {code, argument: text.slice(before.length, text.length - (after ?? '').length)};
  }
  return undefined;
}

/** What one of our policies found. None for any other reason, or for a policy that failed to run. */
export function violationsOf(reason: Reason): Violation[] {
  if (reason.stage !== 'validating-policy' || !isOurPolicy(reason.policy.metadata.name)) return [];
  const outcome = reason.evaluate('variables.findings');
  const found =
    outcome.kind === 'value' && Array.isArray(outcome.value) ? (outcome.value as Violation[]) : [];
  return found.map(each => ({...each, code: each.code ?? parseProblem(each.problem)?.code}));
}

/** Such as `spec.type "NodePort" is denied`. */
export function formatViolation({path, value, problem}: Violation): string {
  return `${path}${value && ` ${JSON.stringify(value)}`} ${problem}`;
}
