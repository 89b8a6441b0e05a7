// Everything that the policies read, as labels and annotations for one Namespace.
import type {StringMap} from '../../kube/core/object.js';
import type {Diagnostic} from '../../util/diagnostic.js';
import {annotationKeys, formatVersion, labelKeys} from '../format/keys.js';
import {encodeTable, type Tables} from '../format/rule-table.js';
import type {EncodeContext, NamespaceContext} from '../model/rule-kinds/rows.js';
import type {AppliedRule, Model, ResolvedNamespace, ResolvedTenant} from '../model/types.js';
import {encodeCallers} from './callers.js';
import {qualified} from './cel.js';
import {checkImageRuleCost} from './cost.js';
import {defaultClassKey, encodeDefaultClasses} from './defaults/classes.js';
import {encodeMetadataDefaults} from './defaults/metadata.js';
import {featureLabels} from './features.js';
import {encodePromotion} from './guards/accounts.js';
import {encodeSlotRoles} from './guards/bindings.js';
import {encodeForbiddenKeys, encodeNamespaceKeys} from './guards/namespace.js';
import {encodeClasses} from './rules/classes.js';
import {encodeHostnames} from './rules/hostnames.js';
import {encodeImageIndex} from './rules/image-index.js';
import {encodeImages} from './rules/images.js';
import {encodeMetadata, reachesObjects} from './rules/metadata.js';
import {encodeNodeSelector, encodePods} from './rules/pods.js';
import {encodeResources} from './rules/resources.js';
import {encodeServices} from './rules/services.js';

const tableEncoders = [
  encodeImages,
  encodePods,
  encodeResources,
  encodeClasses,
  encodeServices,
  encodeHostnames,
  encodeMetadata,
  encodeMetadataDefaults,
  encodeForbiddenKeys,
];

const guardEncoders = [encodeCallers, encodeNamespaceKeys, encodePromotion, encodeSlotRoles];

/** The annotations whose presence calls for each label. */
const triggers = {
  [featureLabels.metadataDefaults]: ['metadata-defaults'],
  [featureLabels.podDefaults]: [
    defaultClassKey('priority'),
    defaultClassKey('runtime'),
    'node-selector',
    'resource-defaults',
  ],
  [featureLabels.podMetadata]: ['pod-metadata'],
  [featureLabels.serviceMetadata]: ['service-metadata'],
  [featureLabels.storageDefault]: [defaultClassKey('storage')],
  [featureLabels.ingressDefault]: [defaultClassKey('ingress')],
  [featureLabels.gatewayDefault]: [defaultClassKey('gateway')],
};

function defaultsFor(present: (key: string) => boolean): string[] {
  return Object.entries(triggers).flatMap(([label, keys]) => (keys.some(present) ? [label] : []));
}

function featuresOf(tables: Tables, texts: StringMap): string[] {
  const features = defaultsFor(key => Boolean(texts[key]));
  if (Object.keys(texts).some(key => key.startsWith('audit-'))) features.push(featureLabels.audit);
  if (['metadata', 'audit-metadata', 'required-metadata'].some(name => tables[name]?.some(reachesObjects))) {
    features.push(featureLabels.metadata);
  }
  return features;
}

export type Encoded = {labels: StringMap; annotations: StringMap; diagnostics: Diagnostic[]};

function annotationsOf(texts: StringMap): StringMap {
  const annotations: StringMap = {};
  for (const [key, text] of Object.entries(texts)) if (text !== '') annotations[qualified(key)] = text;
  return annotations;
}

type EncodedRules = {rules: AppliedRule[]; tables: Tables; features: string[]; annotations: StringMap};

function encodeRules(context: EncodeContext): EncodedRules {
  const tables: Tables = {};
  for (const encode of tableEncoders) {
    for (const [name, rows] of Object.entries(encode(context))) if (rows.length > 0) tables[name] = rows;
  }
  const texts = {
    ...encodeImageIndex(tables['images']),
    ...encodeNodeSelector(context),
    ...encodeDefaultClasses(context),
  };
  for (const [name, rows] of Object.entries(tables)) texts[name] = encodeTable(rows);
  return {
    rules: context.namespace.rules,
    tables,
    features: featuresOf(tables, texts),
    annotations: annotationsOf(texts),
  };
}

/** A tenant's namespaces are encoded one after another, and mostly have the same rules. */
let latest: {model: Model; tenant: ResolvedTenant; encoded: EncodedRules} | undefined;

function encodedRules(context: EncodeContext): EncodedRules {
  const {model, tenant, namespace} = context;
  const isSame = ({rules}: EncodedRules): boolean =>
    rules.length === namespace.rules.length &&
    rules.every(
      ({index, rule}, at) => index === namespace.rules[at]?.index && rule === namespace.rules[at].rule,
    );
  if (latest?.model !== model || latest.tenant !== tenant || !isSame(latest.encoded)) {
    latest = {model, tenant, encoded: encodeRules(context)};
  }
  return latest.encoded;
}

export function encodeNamespace(model: Model, tenant: ResolvedTenant, namespace: ResolvedNamespace): Encoded {
  const context: NamespaceContext = {model, tenant, namespace};
  const rules = encodedRules(context);

  const annotations: StringMap = {
    [annotationKeys.format]: formatVersion,
    [annotationKeys.source]: tenant.source.file,
  };
  Object.assign(
    annotations,
    rules.annotations,
    ...guardEncoders.map(encode => annotationsOf(encode(context))),
  );

  const labels: StringMap = {[labelKeys.tenant]: tenant.name};
  for (const label of rules.features) labels[label] = 'true';

  return {labels, annotations, diagnostics: checkImageRuleCost(context, rules.tables)};
}

/** The labels for defaults that any namespace of the tenant could get, one that is made later included. */
export function defaultsNeededBy(model: Model, tenant: ResolvedTenant): string[] {
  const rules = (tenant.spec.rules ?? []).map((rule, index) => ({index, rule}));
  const context = {model, tenant, namespace: {rules}};
  const tables = {...encodeResources(context), ...encodeMetadataDefaults(context)};
  const texts = {...encodeNodeSelector(context), ...encodeDefaultClasses(context)};
  return defaultsFor(key => Boolean(texts[key] || tables[key]?.length));
}
