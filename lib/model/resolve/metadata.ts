// The labels and annotations of a tenant's namespace: what its manifest sets, and what the Tenant adds.
import type {Position} from '../../diagnostic.js';
import type {KubeObject, StringMap} from '../../kube/object.js';
import {selects} from '../../kube/selector.js';
import {type Section, sections} from '../checks/names.js';
import {annotationKeys, keyPrefix, labelKeys} from '../keys.js';
import {isKeyPattern} from '../pattern.js';
import type {AppliedRule, FieldPath} from '../types.js';
import type {Claim} from './claims.js';
import {namespaceNameLabel} from './cluster.js';
import type {Scope} from './scope.js';
import {expandMetadata} from './templates.js';

/** On a Namespace, written by its author: its share of the tenant's budgets. */
export const shareAnnotation = `${keyPrefix}quota-share`;

/** By these an object outlives both its place in Git and its Application, in Argo CD and in Flux. */
export const keepAnnotations: StringMap = {
  'argocd.argoproj.io/compare-options': 'IgnoreExtraneous',
  'argocd.argoproj.io/sync-options': 'Prune=false,Delete=false',
  'kustomize.toolkit.fluxcd.io/prune': 'disabled',
};

export type Metadata = Record<Section, StringMap>;

/** One key that the Tenant sets. With `fills`, only where nothing else does. */
export type Addition = {section: Section; key: string; value: string; at: FieldPath; fills?: boolean};

/** What the manifest sets. One that was read back from a cluster loses the keys that we had put there. */
export function authoredMetadata(scope: Scope, {name, manifest}: Claim): Metadata {
  const metadata: Metadata = {labels: {}, annotations: {}};
  if (!manifest) return metadata;
  const readBack = manifest.value.metadata.labels?.[labelKeys.managedBy] !== undefined;
  for (const section of sections) {
    for (const [key, value] of Object.entries(manifest.value.metadata[section] ?? {})) {
      if (readBack && keepAnnotations[key] === value) continue;
      if (!isReserved(section, key)) metadata[section][key] = value;
      else if (!readBack) checkReserved(scope, name, key, value, manifest.locate(['metadata', section, key]));
    }
  }
  if (manifest.value.metadata.finalizers?.length) {
    scope.report({
      severity: 'warning',
      code: 'namespace-field-dropped',
      at: manifest.locate(['metadata', 'finalizers']),
      message: `the finalizers of namespace "${name}" are not rendered`,
      fix: 'remove them: the controller that needs a finalizer adds it',
    });
  }
  return metadata;
}

/** The labels of a self-service namespace, without those that an earlier version of the Tenant put there. */
export function ownLabelsOf({metadata: {labels = {}, annotations = {}}}: KubeObject): StringMap {
  const added = new Set(annotations[annotationKeys.setLabels]?.split(' '));
  return Object.fromEntries(
    Object.entries(labels).filter(([key]) => !added.has(key) && !isReserved('labels', key)),
  );
}

/** What the Tenant adds to a namespace with these labels and rules. The first for a key wins, as in Capsule. */
export function additionsTo(
  scope: Scope,
  claim: Claim,
  labels: StringMap,
  rules: readonly AppliedRule[],
): Addition[] {
  const {additionalMetadata, additionalMetadataList = []} = scope.spec.namespaceOptions ?? {};
  const options = ['spec', 'namespaceOptions'];
  const entries = [
    {added: additionalMetadata, path: [...options, 'additionalMetadata']},
    ...additionalMetadataList.flatMap((added, index) =>
      selects(added.namespaceSelector, labels)
        ? [{added, path: [...options, 'additionalMetadataList', index]}]
        : [],
    ),
  ];
  const added = entries.flatMap(({added, path}) =>
    sections.flatMap(section =>
      Object.entries(expandMetadata(scope, added?.[section] ?? {}, [...path, section], claim.name)).map(
        ([key, value]): Addition => ({section, key, value, at: [...path, section, key]}),
      ),
    ),
  );

  // Among rules the last wins, and one for all callers beats one with an audience.
  // A default must stay the owner's to change, which nothing that we set is.
  const isForAll = ({rule}: AppliedRule): boolean => !rule.audience?.length;
  const ruled = [...rules.filter(rule => !isForAll(rule)), ...rules.filter(isForAll)]
    .flatMap(rule => ruleAdditions(scope, rule))
    .reverse();
  return [...ruled.filter(({fills}) => !fills), ...added, ...ruled.filter(({fills}) => fills && !claim.live)];
}

/**
 * Rendered into the Namespace, so that they hold before Kubernetes 1.36 and no mutation fights a sync. A managed
 * value is rendered whatever the audience: left out, it would be the owners' to choose.
 */
function ruleAdditions(scope: Scope, {index, rule}: AppliedRule): Addition[] {
  return (rule.enforce?.metadata ?? []).flatMap((entry, place) => {
    const groups = entry.apiGroups ?? [];
    const isCore = groups.length === 0 || groups.some(group => ['', 'v1', '*'].includes(group));
    if (!isCore || !entry.kinds.includes('Namespace')) return [];
    return sections.flatMap(section =>
      Object.entries(entry[section] ?? {}).flatMap(([key, {managed, default: fallback}]) => {
        const value = managed ?? fallback;
        const at = ['spec', 'rules', index, 'enforce', 'metadata', place, section, key];
        if (value === undefined || isKeyPattern(key)) return [];
        const fills = managed === undefined;
        if (!fills || !rule.audience?.length) return [{section, key, value, at, fills}];
        scope.report({
          severity: 'warning',
          code: 'namespace-default-unused',
          at: [...at, 'default'],
          message: `the default for ${key} in rules[${index}] is not set on Namespaces, since the rule has an audience`,
          fix: 'move it to a rule with no audience, or use managed',
        });
        return [];
      }),
    );
  });
}

export function withAdditions(authored: Metadata, additions: readonly Addition[]): Metadata {
  const metadata = {labels: {...authored.labels}, annotations: {...authored.annotations}};
  for (const {section, key, value, fills} of additions.toReversed()) {
    if (!isReserved(section, key) && !(fills && Object.hasOwn(authored[section], key)))
      metadata[section][key] = value;
  }
  return metadata;
}

/** The labels that follow from whose the namespace is. */
export function fixedLabels(scope: Scope, namespace: string): StringMap {
  return {[labelKeys.capsuleTenant]: scope.name, [namespaceNameLabel]: namespace};
}

const reservedLabels: string[] = [labelKeys.capsuleTenant, namespaceNameLabel, labelKeys.cordoned];
const waveAnnotation = 'argocd.argoproj.io/sync-wave';

export function isReserved(section: Section, key: string): boolean {
  if (section === 'labels') return key.startsWith(keyPrefix) || reservedLabels.includes(key);
  return (key.startsWith(keyPrefix) && key !== shareAnnotation) || key === waveAnnotation;
}

/** A reserved key is harmless if it says what is true anyway. */
export function checkReserved(
  scope: Scope,
  namespace: string,
  key: string,
  value: string,
  at: Position | FieldPath,
): void {
  const truths: StringMap = {
    ...fixedLabels(scope, namespace),
    [labelKeys.cordoned]: String(scope.spec.cordoned ?? false),
  };
  if (truths[key] === value) return;
  if (key === waveAnnotation) {
    scope.report({
      severity: 'warning',
      code: 'namespace-field-dropped',
      at,
      message: `${key} is not rendered on a tenant's namespace, since a wave of its own would let one tenant hold up the others`,
      fix: 'remove it: a Namespace is applied before its contents anyway',
    });
    return;
  }
  const fix = key.startsWith(keyPrefix)
    ? `remove it. The only key under ${keyPrefix} to write on a Namespace is the annotation ${shareAnnotation}`
    : key === labelKeys.cordoned
      ? 'remove it, and set spec.cordoned in the Tenant'
      : 'remove it';
  scope.report({
    severity: 'error',
    code: 'reserved-key',
    at,
    message: `${key} cannot be set to "${value}" on a namespace of tenant "${scope.name}": rendering sets it`,
    fix,
  });
}
