import type {KubeObject, StringMap} from '../../kube/object.js';
import type {LabelSelector} from '../../kube/selector.js';
import type {TenantSpec} from '../../model/generated/types.js';
import {annotationKeys} from '../../model/keys.js';
import {labelled, orList} from './rule-words.js';

type AllowList = LabelSelector & {allowed?: string[]; allowedRegex?: string; default?: string};
type DenyList = {denied?: string[]; deniedRegex?: string};
type Metadata = {labels?: StringMap; annotations?: StringMap};

/** A heading and its value. Undefined where the Tenant says nothing. */
export type Fact = [heading: string, value: string | undefined];

function allowListWords(list: AllowList | undefined): string | undefined {
  if (!list) return undefined;
  const {allowed = [], allowedRegex, default: fallback, ...selector} = list;
  const choices = [
    ...(fallback ? [`${fallback} (the default)`] : []),
    ...allowed.filter(name => name !== fallback),
    ...(allowedRegex ? [`any matching ${allowedRegex}`] : []),
    ...(labelled(selector) ? [`any${labelled(selector)}`] : []),
  ];
  return orList(choices) || 'none';
}

function denyListWords({denied = [], deniedRegex}: DenyList = {}): string {
  return orList([...denied, ...(deniedRegex ? [`any matching ${deniedRegex}`] : [])]);
}

function pairs(map: StringMap = {}, joint = '='): string {
  return Object.entries(map)
    .map(pair => pair.join(joint))
    .join(', ');
}

function labelsAndAnnotations(labels: string, annotations: string): string {
  return [labels && `labels ${labels}`, annotations && `annotations ${annotations}`]
    .filter(Boolean)
    .join('; ');
}

function metadataWords({labels, annotations}: Metadata = {}, joint?: string): string {
  return labelsAndAnnotations(pairs(labels, joint), pairs(annotations, joint));
}

function forbiddenWords(options: {forbiddenLabels?: DenyList; forbiddenAnnotations?: DenyList} = {}): string {
  return labelsAndAnnotations(
    denyListWords(options.forbiddenLabels),
    denyListWords(options.forbiddenAnnotations),
  );
}

/** What the Tenant's fields outside `rules` allow. They bind in addition to the rules. */
export function allowedFacts(spec: TenantSpec): Fact[] {
  const {ingressOptions: ingress, serviceOptions: services} = spec;
  const {nodePort = true, loadBalancer = true, externalName = true} = services?.allowedServices ?? {};
  const types = Object.entries({
    ClusterIP: true,
    NodePort: nodePort,
    LoadBalancer: loadBalancer,
    ExternalName: externalName,
  })
    .filter(([, allowed]) => allowed)
    .map(([type]) => type);
  const scope = ingress?.hostnameCollisionScope ?? 'Disabled';
  const hostnames = [
    allowListWords(ingress?.allowedHostnames) ?? 'any',
    ingress?.allowWildcardHostnames ? 'wildcards too' : 'no wildcards',
    ...(scope === 'Disabled' ? [] : [`each with its path once in the ${scope.toLowerCase()}`]),
  ];
  return [
    ['Registries', allowListWords(spec.containerRegistries)],
    ['Pull policies', orList(spec.imagePullPolicies ?? [])],
    ['Nodes', pairs(spec.nodeSelector) && `those labelled ${pairs(spec.nodeSelector)}`],
    ['Storage classes', allowListWords(spec.storageClasses)],
    ['Priority classes', allowListWords(spec.priorityClasses)],
    ['Runtime classes', allowListWords(spec.runtimeClasses)],
    ['Device classes', allowListWords(spec.deviceClasses)],
    ['Gateway classes', allowListWords(spec.gatewayOptions?.allowedClasses)],
    ['Ingress classes', allowListWords(ingress?.allowedClasses)],
    ['Ingress hostnames', hostnames.join('; ')],
    ['Service types', types.length < 4 ? orList(types) : undefined],
    ['External IPs', allowListWords(services?.externalIPs)],
  ];
}

export function metadataFacts({namespaceOptions, serviceOptions, podOptions}: TenantSpec): Fact[] {
  return [
    ['Required on namespaces', metadataWords(namespaceOptions?.requiredMetadata, ' matching ')],
    ['Forbidden on namespaces', forbiddenWords(namespaceOptions)],
    ['Forbidden on Services', forbiddenWords(serviceOptions)],
    ['Added to Services', metadataWords(serviceOptions?.additionalMetadata)],
    ['Added to Pods', metadataWords(podOptions?.additionalMetadata)],
  ];
}

/** The little that Capsule writes on a Namespace for those who cannot read the Tenant. */
export function capsuleFacts({metadata: {annotations = {}}}: KubeObject): Fact[] {
  const listed = (name: string): string | undefined => {
    const [names, allowedRegex] = [name, `${name}-regexp`].map(
      key => annotations[`capsule.clastix.io/${key}`],
    );
    return names || allowedRegex ? allowListWords({allowed: names?.split(','), allowedRegex}) : undefined;
  };
  const nodes = annotations[annotationKeys.nodeSelector];
  return [
    ['Registries', listed('allowed-registries')],
    ['Nodes', nodes && `those labelled ${nodes}`],
    ['Storage classes', listed('storage-classes')],
    ['Ingress classes', listed('ingress-classes')],
  ];
}
