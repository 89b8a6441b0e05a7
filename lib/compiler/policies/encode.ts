// Everything that the policies read, as labels and annotations for one Namespace.

import type {StringMap} from '../../kube/core/object.js';
import type {Diagnostic} from '../../util/diagnostic.js';
import {annotationKeys, featureLabels, keyPrefix, labelKeys} from '../format/keys.js';
import {encodeAnnotations, type Lists, storedKey, type Tables} from '../format/namespace-data.js';
import {formatFor} from '../format/versions.js';
import {allRuleKinds} from '../model/rule-kinds/index.js';
import {reachesObjects} from '../model/rule-kinds/metadata.js';
import type {EncodeContext, NamespaceContext} from '../model/rule-kinds/rows.js';
import type {AppliedRule, Model, ResolvedNamespace, ResolvedTenant} from '../model/types.js';
import {encodeCallers} from './callers.js';
import {checkRuleCost} from './cost.js';
import {encodeDefaultClasses} from './defaults/classes.js';
import {encodeAddedMetadata} from './defaults/metadata.js';
import {encodePromotion} from './guards/accounts.js';
import {encodeSlotRoles, encodeSubjectKinds} from './guards/bindings.js';
import {encodeCopyNames} from './guards/copies.js';
import {encodeForbiddenKeys, encodeNamespaceKeys} from './guards/namespace-keys.js';
import type {MutatingPolicy} from './policy.js';
import {mutatingPolicies} from './registry.js';
import {encodeClasses} from './rules/classes.js';
import {encodeIngressOptions} from './rules/hostnames.js';
import {encodeImageIndex} from './rules/image-index.js';
import {encodeImageFields} from './rules/images.js';
import {metadataTables} from './rules/metadata.js';
import {encodeNodeSelector} from './rules/node-selector.js';
import {encodeServiceOptions} from './rules/services.js';

const tableEncoders: ((context: EncodeContext) => Tables)[] = [
  ...allRuleKinds.map(([, kind]) => kind.encode),
  encodeImageFields,
  encodeClasses,
  encodeServiceOptions,
  encodeIngressOptions,
  encodeAddedMetadata,
  encodeForbiddenKeys,
];

const guardEncoders = [
  encodeCallers,
  encodeNamespaceKeys,
  encodePromotion,
  encodeSlotRoles,
  encodeSubjectKinds,
  encodeCopyNames,
];

export type EncodedNamespace = {labels: StringMap; annotations: StringMap; diagnostics: Diagnostic[]};

type EncodedRules = {rules: AppliedRule[]; tables: Tables; labels: string[]; annotations: StringMap};

function encodeRules(context: EncodeContext): EncodedRules {
  const tables: Tables = Object.assign({}, ...tableEncoders.map(encode => encode(context)));
  const lists = {
    ...encodeImageIndex(tables.images),
    ...encodeNodeSelector(context),
    ...encodeDefaultClasses(context),
  };
  const annotations = encodeAnnotations(tables, lists);

  const labels = mutatingPolicies.flatMap(({label, reads}) =>
    reads.some(name => storedKey(name) in annotations) ? [label] : [],
  );
  if (Object.keys(annotations).some(key => key.startsWith(`${keyPrefix}audit-`)))
    labels.push(featureLabels.audit);
  if (metadataTables.some(name => tables[name]?.some(reachesObjects))) labels.push(featureLabels.metadata);
  return {rules: context.namespace.rules, tables, labels, annotations};
}

/** A tenant's namespaces are encoded one after another, and mostly have the same rules. */
let latest: {model: Model; tenant: ResolvedTenant; encoded: EncodedRules} | undefined;

function encodedRules(context: EncodeContext): EncodedRules {
  const {model, tenant, namespace} = context;
  const hasSameRules = ({rules}: EncodedRules): boolean =>
    rules.length === namespace.rules.length &&
    rules.every(
      ({index, rule}, at) => index === namespace.rules[at]?.index && rule === namespace.rules[at].rule,
    );
  if (latest?.model !== model || latest.tenant !== tenant || !hasSameRules(latest.encoded)) {
    latest = {model, tenant, encoded: encodeRules(context)};
  }
  return latest.encoded;
}

export function encodeNamespace(
  model: Model,
  tenant: ResolvedTenant,
  namespace: ResolvedNamespace,
): EncodedNamespace {
  const context: NamespaceContext = {model, tenant, namespace};
  const rules = encodedRules(context);
  const lists: Lists = Object.assign({}, ...guardEncoders.map(encode => encode(context)));
  const annotations = {...rules.annotations, ...encodeAnnotations({}, lists)};
  annotations[annotationKeys.format] = formatFor(annotations);
  annotations[annotationKeys.source] = tenant.source.file;

  const labels: StringMap = {[labelKeys.tenant]: tenant.name};
  for (const label of rules.labels) labels[label] = 'true';
  if (namespace.copies.some(({isGuarded}) => isGuarded)) labels[featureLabels.copies] = 'true';
  return {labels, annotations, diagnostics: checkRuleCost(context, rules.tables)};
}

/** The highest format that some namespace could need, one that is made later included. */
export function neededFormat(model: Model): string {
  const stored = model.tenants.map(tenant => encodeRules(underAllRules(model, tenant)).annotations);
  const lists = {...encodeSubjectKinds({model}), copies: model.repository.replications.map(({file}) => file)};
  return formatFor(Object.assign(encodeAnnotations({}, lists), ...stored));
}

function underAllRules(model: Model, tenant: ResolvedTenant): EncodeContext {
  return {model, tenant, namespace: {rules: (tenant.spec.rules ?? []).map((rule, index) => ({index, rule}))}};
}

const neededByModel = new WeakMap<Model, MutatingPolicy[]>();

/** The mutating policies that some namespace could need, one that is made later included. */
export function neededDefaults(model: Model): MutatingPolicy[] {
  const known = neededByModel.get(model);
  if (known) return known;
  const stored = new Set<string>();
  for (const tenant of model.tenants) {
    const context = underAllRules(model, tenant);
    // Only the kinds that are no lists of values set defaults.
    const encoded: (Tables | Lists)[] = [
      ...allRuleKinds.flatMap(([, {list, encode}]) => (list ? [] : [encode(context)])),
      encodeAddedMetadata(context),
      encodeNodeSelector(context),
      encodeDefaultClasses(context),
    ];
    for (const [name, items] of encoded.flatMap(each => Object.entries(each)))
      if (items.length > 0) stored.add(name);
  }
  const needed = mutatingPolicies.filter(({reads}) => reads.some(name => stored.has(name)));
  neededByModel.set(model, needed);
  return needed;
}
