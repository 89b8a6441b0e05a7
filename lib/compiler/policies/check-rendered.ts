// Runs the policies on what a sync would send, so that a rule refuses a commit and never the sync.
import type {Reason} from '../../kube/admission/types.js';
import {builtInKind} from '../../kube/core/kinds.js';
import {groupOf, type KubeObject, type TypeMeta} from '../../kube/core/object.js';
import type {Diagnostic, Position} from '../../util/diagnostic.js';
import {originOf} from '../format/copies.js';
import {featureLabels, labelKeys} from '../format/keys.js';
import {readTable} from '../format/namespace-data.js';
import {mutates} from '../model/mutation.js';
import {bareCopy} from '../model/replication/copies.js';
import {isTenantResource} from '../model/replication/target.js';
import {reachesNamespaces} from '../model/rule-kinds/metadata.js';
import type {AppliedRule, Identity, Model, ResolvedNamespace, ResolvedTenant} from '../model/types.js';
import {neededDefaults} from './encode.js';
import {enforcingPolicies} from './registry.js';
import {renderMutatingPolicy, renderValidatingPolicy} from './render-policy.js';
import {templatesPolicy} from './rules/pods.js';
import {formatViolation, violationsOf} from './violations.js';

type ObjectToCheck = {
  object: KubeObject;
  tenant: string;
  at: Position;
  /** Set for a copy. */ origin?: string;
  /** For a TenantResource's copy, the owners: a rule that binds them must not be passed through Git. */
  writers?: Identity[];
};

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

/** Whether a policy other than the one for metadata rules may look at this kind. */
function kindFilter(): (type: TypeMeta) => boolean {
  const rules = [...enforcingPolicies(), templatesPolicy()].flatMap(({resources}) => resources);
  return type => {
    const resource = builtInKind(type)?.resource;
    return rules.some(
      ({apiGroups, resources}) =>
        apiGroups.includes(groupOf(type.apiVersion)) && (!resource || resources.includes(resource)),
    );
  };
}

/**
 * Copies are judged without our marks, which would exempt them from metadata rules. One that is the same in several
 * namespaces with the same rules is judged once.
 */
function copiesToCheck(
  tenants: readonly Pick<ResolvedTenant, 'name' | 'namespaces' | 'owners'>[],
  objects: KubeObject[],
): ObjectToCheck[] {
  if (!tenants.some(({namespaces}) => namespaces.some(({copies}) => copies.length > 0))) return [];
  const isRuled = kindFilter();
  const withMetadataRules = new Set(
    objects.flatMap(({kind, metadata}) =>
      kind === 'Namespace' && metadata.labels?.[featureLabels.metadata] ? metadata.name : [],
    ),
  );
  const ruled = new Map<KubeObject, boolean>();
  return tenants.flatMap(({name: tenant, namespaces, owners}) => {
    const judgedUnder = new Map<KubeObject, AppliedRule[]>();
    return namespaces.flatMap(({name, rules, copies}) =>
      copies.flatMap(copy => {
        const {content, origin, path} = copy;
        ruled.set(content, ruled.get(content) ?? isRuled(content));
        if (!ruled.get(content) && !withMetadataRules.has(name)) return [];
        const earlier = judgedUnder.get(content);
        if (earlier?.length === rules.length && earlier.every(({rule}, index) => rule === rules[index]?.rule))
          return [];
        judgedUnder.set(content, rules);
        const writers =
          isTenantResource(origin.value) && rules.some(({rule}) => rule.audience?.length) ? owners : [];
        return {
          object: bareCopy(copy),
          tenant,
          at: origin.locate(path),
          origin: originOf(origin.value),
          writers,
        };
      }),
    );
  });
}

function diagnosticsFor({object, tenant, at, origin}: ObjectToCheck, reason: Reason): Diagnostic[] {
  const subject = `${object.kind} "${object.metadata.name}"${origin ? `, a copy made by ${origin},` : ''} breaks a rule of tenant "${tenant}"`;
  const common = {severity: 'error', code: 'breaks-rule', at, tenant} as const;
  const violations = violationsOf(reason);
  if (violations.length === 0)
    return [{...common, message: `${subject}: ${reason.message}`, fix: 'change the object'}];
  return violations.map(each => ({
    ...common,
    message: `${subject}: ${formatViolation(each)}`,
    fix: `${origin ? 'leave the tenant out with a selector, set it in the copy' : `set it in the ${object.kind}'s manifest`}${each.allowed && ` (allowed: ${each.allowed})`}, or change ${each.field} in the Tenant`,
  }));
}

export function checkRendered(model: Model, objects: KubeObject[]): Promise<Diagnostic[]> {
  return judge(model, objects, [...objectsToCheck(model, objects), ...copiesToCheck(model.tenants, objects)]);
}

/** For the webhook. `objects` are the Namespace and what is rendered into it. */
export function checkCopiesIn(
  model: Model,
  tenant: ResolvedTenant,
  namespace: ResolvedNamespace,
  objects: KubeObject[],
): Promise<Diagnostic[]> {
  return judge(model, objects, copiesToCheck([{...tenant, namespaces: [namespace]}], objects));
}

async function judge(model: Model, objects: KubeObject[], judged: ObjectToCheck[]): Promise<Diagnostic[]> {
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
    ...(judged.some(({origin}) => origin) ? renderValidatingPolicy(templatesPolicy()) : []),
    ...(mutates(model.settings) ? neededDefaults(model).flatMap(renderMutatingPolicy) : []),
  ];
  const context = objects.filter(({kind}) => shaping.test(kind));
  const state = {...clusterState([...context, ...policies], {partial: true}), authorize: () => true};
  // The administrators that the CapsuleConfiguration names may be in a rule's audience, so each is tried too.
  const anyone = 'capsule-gitops:sync';
  const hasAudiences = model.tenants.some(({spec}) => spec.rules?.some(({audience}) => audience?.length));
  const userFor = ({kind, name}: Identity): ReturnType<typeof userNamed> =>
    kind === 'Group' ? userNamed(anyone, [name]) : userNamed(name);
  const users = [...(hasAudiences ? model.configuration.administrators : []).map(userFor), userNamed(anyone)];

  return judged.flatMap(each =>
    [...users, ...(each.writers ?? []).map(userFor)]
      .flatMap(user => {
        const {reasons, warnings} = admit(state, {
          operation: 'CREATE',
          object: each.object,
          user,
          authorized: true,
        });
        // The server only warns of a workload whose Pods it will refuse, and nobody reads that warning for a copy.
        return each.origin ? [...reasons, ...warnings] : reasons;
      })
      .filter(({stage}) => stage === 'validating-policy')
      .flatMap(reason => diagnosticsFor(each, reason)),
  );
}
