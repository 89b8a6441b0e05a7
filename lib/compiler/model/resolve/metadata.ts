// The labels and annotations of a tenant's namespace: what its manifest sets, and what the Tenant adds.
import {
  type KubeObject,
  type MetadataField,
  metadataFields,
  namespaceNameLabel,
  type StringMap,
} from '../../../kube/core/object.js';
import {selects} from '../../../kube/core/selector.js';
import type {Position} from '../../../util/diagnostic.js';
import type {FieldPath} from '../../../util/field-path.js';
import {annotationKeys, keyPrefix, labelKeys} from '../../format/keys.js';
import {readList} from '../../format/namespace-data.js';
import {isKeyPattern} from '../pattern.js';
import type {AppliedRule} from '../types.js';
import type {NamespaceAssignment} from './assignments.js';
import type {TenantContext} from './context.js';
import {expandMetadata} from './templates.js';

/** With these annotations Argo CD and Flux keep an object when it leaves Git, or when its Application is deleted. */
export const pruneProtection: StringMap = {
  'argocd.argoproj.io/compare-options': 'IgnoreExtraneous',
  'argocd.argoproj.io/sync-options': 'Prune=false,Delete=false',
  'kustomize.toolkit.fluxcd.io/prune': 'disabled',
};

export type LabelsAndAnnotations = Record<MetadataField, StringMap>;

/** One key that the Tenant sets. With `isDefault`, only where nothing else does. */
export type Addition = {
  metadataField: MetadataField;
  key: string;
  value: string;
  at: FieldPath;
  isDefault?: boolean;
};

/** What the manifest sets. One that was read back from a cluster loses the keys that we had put there. */
export function authoredMetadata(
  context: TenantContext,
  {name, manifest}: NamespaceAssignment,
): LabelsAndAnnotations {
  const metadata: LabelsAndAnnotations = {labels: {}, annotations: {}};
  if (!manifest) return metadata;
  const readBack = manifest.value.metadata.labels?.[labelKeys.managedBy] !== undefined;
  for (const metadataField of metadataFields) {
    for (const [key, value] of Object.entries(manifest.value.metadata[metadataField] ?? {})) {
      if (readBack && pruneProtection[key] === value) continue;
      if (!isReserved(metadataField, key)) metadata[metadataField][key] = value;
      else if (!readBack)
        checkReserved(context, name, key, value, manifest.locate(['metadata', metadataField, key]));
    }
  }
  if (manifest.value.metadata.finalizers?.length) {
    context.report({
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
export function ownLabelsOf(namespace: KubeObject): StringMap {
  const added = readList(namespace, 'set-labels');
  return Object.fromEntries(
    Object.entries(namespace.metadata.labels ?? {}).filter(
      ([key]) => !added.includes(key) && !isReserved('labels', key),
    ),
  );
}

/** What the Tenant adds to a namespace with these labels and rules. The first for a key wins, as in Capsule. */
export function additionsTo(
  context: TenantContext,
  assignment: NamespaceAssignment,
  labels: StringMap,
  rules: readonly AppliedRule[],
): Addition[] {
  const {additionalMetadata, additionalMetadataList = []} = context.spec.namespaceOptions ?? {};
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
    metadataFields.flatMap(metadataField =>
      Object.entries(
        expandMetadata(context, added?.[metadataField] ?? {}, [...path, metadataField], assignment.name),
      ).map(([key, value]): Addition => ({metadataField, key, value, at: [...path, metadataField, key]})),
    ),
  );

  // Among rules the last wins, and one for all callers beats one with an audience.
  // A self-service namespace gets defaults only when it is created: a key that we kept setting would be locked.
  const isForAll = ({rule}: AppliedRule): boolean => !rule.audience?.length;
  const ruled = [...rules.filter(rule => !isForAll(rule)), ...rules.filter(isForAll)]
    .flatMap(rule => ruleAdditions(context, rule))
    .reverse();
  return [
    ...ruled.filter(({isDefault}) => !isDefault),
    ...added,
    ...ruled.filter(({isDefault}) => isDefault && !assignment.live),
  ];
}

/**
 * Rendered into the Namespace, so that they hold before Kubernetes 1.36 and no mutation fights a sync. A managed
 * value is rendered whatever the audience: left out, it would be the owners' to choose.
 */
function ruleAdditions(context: TenantContext, {index, rule}: AppliedRule): Addition[] {
  return (rule.enforce?.metadata ?? []).flatMap((entry, position) => {
    const groups = entry.apiGroups ?? [];
    const isCore = groups.length === 0 || groups.some(group => ['', 'v1', '*'].includes(group));
    if (!isCore || !entry.kinds.includes('Namespace')) return [];
    return metadataFields.flatMap(metadataField =>
      Object.entries(entry[metadataField] ?? {}).flatMap(([key, {managed, default: fallback}]) => {
        const value = managed ?? fallback;
        const at = ['spec', 'rules', index, 'enforce', 'metadata', position, metadataField, key];
        if (value === undefined || isKeyPattern(key)) return [];
        const isDefault = managed === undefined;
        if (!isDefault || !rule.audience?.length) return [{metadataField, key, value, at, isDefault}];
        context.report({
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

export function withAdditions(
  authored: LabelsAndAnnotations,
  additions: readonly Addition[],
): LabelsAndAnnotations {
  const metadata = {labels: {...authored.labels}, annotations: {...authored.annotations}};
  for (const {metadataField, key, value, isDefault} of additions.toReversed()) {
    if (!isReserved(metadataField, key) && !(isDefault && Object.hasOwn(authored[metadataField], key)))
      metadata[metadataField][key] = value;
  }
  return metadata;
}

/** The labels that follow from whose the namespace is. */
export function fixedLabels(context: TenantContext, namespace: string): StringMap {
  return {[labelKeys.capsuleTenant]: context.name, [namespaceNameLabel]: namespace};
}

const reservedLabels: string[] = [labelKeys.capsuleTenant, namespaceNameLabel, labelKeys.cordoned];
export const waveAnnotation = 'argocd.argoproj.io/sync-wave';

export function isReserved(metadataField: MetadataField, key: string): boolean {
  if (metadataField === 'labels') return key.startsWith(keyPrefix) || reservedLabels.includes(key);
  return (key.startsWith(keyPrefix) && key !== annotationKeys.quotaShare) || key === waveAnnotation;
}

/** A reserved key is harmless if it says what is true anyway. */
export function checkReserved(
  context: TenantContext,
  namespace: string,
  key: string,
  value: string,
  at: Position | FieldPath,
): void {
  const renderedValues: StringMap = {
    ...fixedLabels(context, namespace),
    [labelKeys.cordoned]: String(context.spec.cordoned ?? false),
  };
  if (renderedValues[key] === value) return;
  if (key === waveAnnotation) {
    context.report({
      severity: 'warning',
      code: 'namespace-field-dropped',
      at,
      message: `${key} is not rendered on a tenant's namespace, since a wave of its own would let one tenant hold up the others`,
      fix: 'remove it: a Namespace is applied before its contents anyway',
    });
    return;
  }
  const fix = key.startsWith(keyPrefix)
    ? `remove it. The only key under ${keyPrefix} to write on a Namespace is the annotation ${annotationKeys.quotaShare}`
    : key === labelKeys.cordoned
      ? 'remove it, and set spec.cordoned in the Tenant'
      : 'remove it';
  context.report({
    severity: 'error',
    code: 'reserved-key',
    at,
    message: `${key} cannot be set to "${value}" on a namespace of tenant "${context.name}": rendering sets it`,
    fix,
  });
}
