// Runs the policies on what a sync would send, so that a rule refuses a commit and never the sync.
import type {Reason} from '../../kube/admission/types.js';
import type {KubeObject} from '../../kube/core/object.js';
import type {Diagnostic, Position} from '../../util/diagnostic.js';
import {labelKeys} from '../format/keys.js';
import {readTable} from '../format/namespace-data.js';
import {mutates} from '../model/mutation.js';
import {reachesNamespaces} from '../model/rule-kinds/metadata.js';
import type {Model} from '../model/types.js';
import {neededDefaults} from './encode.js';
import {enforcingPolicies} from './registry.js';
import {renderMutatingPolicy, renderValidatingPolicy} from './render-policy.js';
import {formatViolation, violationsOf} from './violations.js';

type ObjectToCheck = {object: KubeObject; tenant: string; at: Position};

/** The kinds whose objects shape another before the policies see it. */
const shaping = /^(Namespace|LimitRange|CustomResourceDefinition|\w+Class)$/;

function hasOwnRules(namespace: KubeObject): boolean {
  return [...readTable(namespace, 'metadata'), ...readTable(namespace, 'required-metadata')].some(
    reachesNamespaces,
  );
}

/** Tenants' Namespaces that have metadata rules, and the objects that pass through into tenants' namespaces. */
function objectsToCheck(model: Model, objects: KubeObject[]): ObjectToCheck[] {
  const origins = new Map(
    model.tenants.flatMap(tenant => tenant.namespaces.map(({name, at}) => [name, {tenant: tenant.name, at}])),
  );
  const namespaces = objects.flatMap(object => {
    const origin = object.kind === 'Namespace' ? origins.get(object.metadata.name) : undefined;
    return origin && object.metadata.labels?.[labelKeys.tenant] && hasOwnRules(object)
      ? [{object, ...origin}]
      : [];
  });
  const passed = model.repository.others.flatMap(source => {
    const origin = origins.get(source.value.metadata.namespace ?? '');
    return origin
      ? [{object: source.value, tenant: origin.tenant, at: source.locate(['metadata', 'name'])}]
      : [];
  });
  return [...namespaces, ...passed];
}

function diagnosticsFor({object, tenant, at}: ObjectToCheck, reason: Reason): Diagnostic[] {
  const subject = `${object.kind} "${object.metadata.name}" breaks a rule of tenant "${tenant}"`;
  const common = {severity: 'error', code: 'breaks-rule', at, tenant} as const;
  const violations = violationsOf(reason);
  if (violations.length === 0)
    return [{...common, message: `${subject}: ${reason.message}`, fix: 'change the object'}];
  return violations.map(each => ({
    ...common,
    message: `${subject}: ${formatViolation(each)}`,
    fix: `set it in the ${object.kind}'s manifest${each.allowed && ` (allowed: ${each.allowed})`}, or change ${each.field} in the Tenant`,
  }));
}

export async function checkRendered(model: Model, objects: KubeObject[]): Promise<Diagnostic[]> {
  const judged = objectsToCheck(model, objects);
  if (judged.length === 0) return [];

  // Most repositories have nothing to judge, so they do not load the simulator.
  const [{admit}, {clusterState}, {userNamed}] = await Promise.all([
    import('../../kube/admission/admit.js'),
    import('../../kube/admission/state.js'),
    import('../../kube/admission/review.js'),
  ]);
  const policies = [
    // Whoever syncs is an administrator, and passes the guards.
    ...enforcingPolicies().flatMap(renderValidatingPolicy),
    ...(mutates(model.settings) ? neededDefaults(model).flatMap(renderMutatingPolicy) : []),
  ];
  const context = objects.filter(({kind}) => shaping.test(kind));
  const state = {...clusterState([...context, ...policies], {partial: true}), authorize: () => true};
  // The administrators that the CapsuleConfiguration names may be in a rule's audience, so each is tried too.
  const anyone = 'capsule-gitops:sync';
  const hasAudiences = model.tenants.some(({spec}) => spec.rules?.some(({audience}) => audience?.length));
  const users = (hasAudiences ? model.configuration.administrators : [])
    .map(({kind, name}) => (kind === 'Group' ? userNamed(anyone, [name]) : userNamed(name)))
    .concat(userNamed(anyone));

  return judged.flatMap(each =>
    users
      .flatMap(
        user => admit(state, {operation: 'CREATE', object: each.object, user, authorized: true}).reasons,
      )
      .filter(({stage}) => stage === 'validating-policy')
      .flatMap(reason => diagnosticsFor(each, reason)),
  );
}
