// Everything that the policies read, as labels and annotations for one Namespace.
import type {Diagnostic} from '../diagnostic.js';
import type {StringMap} from '../kube/object.js';
import {annotationKeys, formatVersion, labelKeys} from '../model/keys.js';
import type {Model, ResolvedNamespace, ResolvedTenant} from '../model/types.js';
import {encodeCallers} from './callers.js';
import {qualified} from './cel.js';
import {defaultClassKey, encodeDefaultClasses} from './defaults/classes.js';
import {encodeMetadataDefaults} from './defaults/metadata.js';
import {featureLabels} from './features.js';
import {encodePromotion} from './guards/accounts.js';
import {encodeSlotRoles} from './guards/bindings.js';
import {encodeForbiddenKeys, encodeNamespaceKeys} from './guards/namespace.js';
import {checkLimits} from './limits.js';
import type {NamespacePlace} from './rows.js';
import {encodeClasses} from './rules/classes.js';
import {encodeHostnames} from './rules/hostnames.js';
import {encodeImageIndex} from './rules/image-index.js';
import {encodeImages} from './rules/images.js';
import {encodeMetadata, reachesObjects} from './rules/metadata.js';
import {encodeNodeSelector, encodePods} from './rules/pods.js';
import {encodeResources} from './rules/resources.js';
import {encodeServices} from './rules/services.js';
import {encodeTable, type Tables} from './table.js';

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

const textEncoders = [
  encodeCallers,
  encodeNodeSelector,
  encodeDefaultClasses,
  encodeNamespaceKeys,
  encodePromotion,
  encodeSlotRoles,
];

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

export function encodeNamespace(model: Model, tenant: ResolvedTenant, namespace: ResolvedNamespace): Encoded {
  const place: NamespacePlace = {model, tenant, namespace};
  const tables: Tables = Object.assign({}, ...tableEncoders.map(encode => encode(place)));
  const texts: StringMap = Object.assign(
    encodeImageIndex(tables['images']),
    ...textEncoders.map(encode => encode(place)),
  );
  for (const [name, rows] of Object.entries(tables)) if (rows.length > 0) texts[name] = encodeTable(rows);

  const annotations: StringMap = {
    [annotationKeys.format]: formatVersion,
    [annotationKeys.source]: tenant.source.file,
  };
  for (const [key, text] of Object.entries(texts)) if (text !== '') annotations[qualified(key)] = text;

  const labels: StringMap = {[labelKeys.tenant]: tenant.name};
  for (const label of featuresOf(tables, texts)) labels[label] = 'true';

  return {labels, annotations, diagnostics: checkLimits(place, tables)};
}

/** The labels for defaults that any namespace of the tenant could get, one that is made later included. */
export function defaultsNeededBy(model: Model, tenant: ResolvedTenant): string[] {
  const rules = (tenant.spec.rules ?? []).map((rule, index) => ({index, rule}));
  const place = {model, tenant, namespace: {rules}};
  const tables = {...encodeResources(place), ...encodeMetadataDefaults(place)};
  const texts = {...encodeNodeSelector(place), ...encodeDefaultClasses(place)};
  return defaultsFor(key => Boolean(texts[key] || tables[key]?.length));
}
