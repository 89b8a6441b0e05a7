// The resources of the hooks for metadata rules. Their policies match every kind, but a hook is sent whole objects,
// Secrets among them, and some clouds refuse a hook on `*`.
import {builtInKinds, type KindInfo, kindsDefinedIn} from '../../../kube/core/kinds.js';
import {metadataFields} from '../../../kube/core/object.js';
import {likelyResources} from '../../../kube/core/plurals.js';
import type {Position} from '../../../util/diagnostic.js';
import {groupBy} from '../../../util/group-by.js';
import {sortedUnique} from '../../../util/text.js';
import {isTemplate} from '../../model/checks/field.js';
import type {MetadataRule} from '../../model/generated/types.js';
import {hasMutatingPolicies} from '../../model/mutation.js';
import {namespaceScope} from '../../model/rule-kinds/metadata.js';
import type {Model} from '../../model/types.js';
import {type MatchRule, resourceRule} from '../../policies/policy.js';

type Purpose = 'defaults' | 'audit';

/** What one kind of one rule calls for, in one API group. */
type Target = {
  tenant: string;
  at: Position;
  group: string;
  kind: string;
  resources: string[];
  isGuessed: boolean;
};

type Advice = {places: Target[]; message: string; fix: string};

/** A template may give another name in each namespace, one that is made later included. */
const isOpen = (name: string): boolean => name.includes('*') || isTemplate(name);

const isBuiltIn = (group: string): boolean => builtInKinds.some(info => info.group === group);

function groupsOf({apiGroups = []}: MetadataRule): string[] {
  return (apiGroups.length > 0 ? apiGroups : ['']).map(written => {
    const [group = ''] = written.trim().split('/');
    return isOpen(group) ? '*' : group === 'v1' ? '' : group;
  });
}

function resourcesOf(
  group: string,
  kind: string,
  known: KindInfo[],
): Pick<Target, 'resources' | 'isGuessed'> {
  if (isOpen(kind)) return {resources: ['*'], isGuessed: false};
  const found = known
    .filter(info => info.kind === kind && [info.group, '*'].includes(group))
    .map(({resource}) => resource);
  const guesses = found.length === 0 || group === '*' ? likelyResources(kind) : [];
  return {resources: [...found, ...guesses], isGuessed: found.length === 0};
}

function setsValues(rule: MetadataRule): boolean {
  return metadataFields
    .flatMap(part => Object.values(rule[part] ?? {}))
    .some(key => key.default !== undefined || key.managed !== undefined);
}

function targetsOf({tenants, repository}: Model, purpose: Purpose): Target[] {
  const known = [...builtInKinds, ...kindsDefinedIn(repository.others.map(({value}) => value))];
  const targets: Target[] = [];
  for (const {name: tenant, spec, source} of tenants) {
    for (const [ruleIndex, {enforce}] of (spec.rules ?? []).entries()) {
      for (const [index, rule] of (enforce?.metadata ?? []).entries()) {
        if (purpose === 'audit' ? enforce?.action !== 'audit' : !setsValues(rule)) continue;
        const at = source.locate(['spec', 'rules', ruleIndex, 'enforce', 'metadata', index]);
        for (const kind of rule.kinds.map(each => each.trim()).filter(each => each !== namespaceScope)) {
          const inGroups = groupsOf(rule).map(group => ({group, ...resourcesOf(group, kind, known)}));
          // Of a rule's groups, one that is Kubernetes' own has no kind beyond those that are known.
          for (const each of inGroups.filter(({group, isGuessed}) => !isGuessed || !isBuiltIn(group)))
            targets.push({tenant, at, kind, ...each});
        }
      }
    }
  }
  return targets;
}

/** Empty if the rules name only Namespaces, which have hooks of their own. */
export function metadataHookRules(model: Model, purpose: Purpose): MatchRule[] {
  const byGroup = groupBy(targetsOf(model, purpose), ({group}) => group);
  return sortedUnique(byGroup.keys()).map(group => {
    const named = sortedUnique(byGroup.get(group)?.flatMap(({resources}) => resources) ?? []);
    // The API server refuses a rule with other resources beside `*`.
    const resources = named.includes('*') ? ['*'] : named;
    return resourceRule(
      group,
      resources.flatMap(resource => [resource, `${resource}/status`]),
    );
  });
}

function hookedTargets(model: Model): Target[] {
  if (!model.settings.webhook.enabled) return [];
  const defaults = hasMutatingPolicies(model.settings) ? [] : targetsOf(model, 'defaults');
  return [...defaults, ...targetsOf(model, 'audit')];
}

export function wildcardHookNote(model: Model): Advice {
  return {
    places: hookedTargets(model).filter(({group, resources}) => group === '*' || resources.includes('*')),
    message:
      'a metadata rule has * or a template in its kinds or apiGroups, so a hook is registered on *. It may be sent Secrets, and GKE Autopilot has refused such hooks',
    fix: 'list the kinds and their groups',
  };
}

export function guessedTargets(model: Model): Target[] {
  return hookedTargets(model).filter(({isGuessed}) => isGuessed);
}

export function guessedResourceNote(model: Model): Advice {
  const places = guessedTargets(model);
  const guesses = sortedUnique(places.map(({kind, resources}) => `${kind} (${resources.join(' or ')})`));
  return {
    places,
    message: `a hook for a metadata rule must name resources, which were guessed for ${guesses.join(', ')}`,
    fix: 'if kubectl api-resources shows another name, put the CustomResourceDefinition in the repository, or end the kind with *',
  };
}
