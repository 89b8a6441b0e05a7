// An audience is held against whoever sends the request, and most Pods are sent by Kubernetes' controllers.
import {valueLists} from '../rule-kinds/index.js';
import {actionOf} from '../rule-kinds/rows.js';
import type {Enforce, Rule} from '../types.js';
import {type FieldReporter, isTemplate} from './field.js';

const controllers =
  /^system:(authenticated|kube-controller-manager|serviceaccounts(:kube-system)?|serviceaccount:kube-system:.+)$/;

function leavesOutControllers({audience = []}: Rule): boolean {
  return audience.length > 0 && !audience.some(({name}) => isTemplate(name) || controllers.test(name));
}

/** The lists that judge a Pod as a controller creates it. Only people add ephemeral containers. */
function podListsIn(enforce: Enforce = {}): string[] {
  const targets = enforce.workloads?.targets ?? [];
  const onlyEphemeral = targets.length > 0 && targets.every(target => target === 'pod/ephemeralcontainers');
  return valueLists.flatMap(([name, {entries}]) =>
    name.startsWith('workloads.') && !onlyEphemeral && entries(enforce).length > 0 ? [name] : [],
  );
}

/** Warns of a rule that seems to restrict Pods. `closes` is whether an allow refuses all that it does not name. */
export function checkAudienceOfPods(
  rule: Rule,
  all: readonly Rule[],
  closes: boolean,
  at: FieldReporter,
): void {
  const {enforce} = rule;
  const action = actionOf(enforce);
  if (!enforce || action === 'audit' || !leavesOutControllers(rule)) return;

  // Beside a rule for everyone, an allow is an exception for its audience, which is what it says.
  const forEveryone = all
    .filter(other => actionOf(other.enforce) !== 'audit' && !leavesOutControllers(other))
    .flatMap(other => podListsIn(other.enforce));
  const restricts =
    Boolean(enforce.workloads?.resources) ||
    (action === 'deny' && enforce.metadata?.some(({kinds}) => kinds.includes('Pod'))) ||
    podListsIn(enforce).some(name => action === 'deny' || (closes && !forEveryone.includes(name)));
  if (!restricts) return;
  at.in('audience').warn(
    'audience-misses-pods',
    "this rule judges only the Pods that its audience creates directly: those of a Deployment or a Job come from Kubernetes' controllers, and pass it",
    'remove audience, or add {kind: Group, name: "system:serviceaccounts:kube-system"} to it',
  );
}
