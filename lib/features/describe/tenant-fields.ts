import {annotationKeys} from '../../compiler/format/keys.js';
import type {
  AddedMetadata,
  DefaultedClasses,
  ForbiddenList,
  TenantSpec,
} from '../../compiler/model/generated/types.js';
import type {KubeObject, StringMap} from '../../kube/core/object.js';
import {formatSelector} from '../../kube/core/selector.js';
import type {LabelSelector} from '../../kube/core/types.js';
import {orList} from '../../util/text.js';

/** A heading and its value. Undefined where the Tenant says nothing. */
export type Fact = [heading: string, value: string | undefined];

function formatAllowList(list: DefaultedClasses | undefined): string | undefined {
  if (!list) return undefined;
  const {allowed = [], allowedRegex, default: fallback, ...selector} = list;
  const choices = [
    ...(fallback ? [`${fallback} (the default)`] : []),
    ...allowed.filter(name => name !== fallback),
    ...(allowedRegex ? [`any matching ${allowedRegex}`] : []),
    ...(labelledWith(selector) ? [`any${labelledWith(selector)}`] : []),
  ];
  return orList(choices) || 'none';
}

function formatDenyList({denied = [], deniedRegex}: ForbiddenList = {}): string {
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

function formatMetadata({labels, annotations}: AddedMetadata = {}, joint?: string): string {
  return labelsAndAnnotations(pairs(labels, joint), pairs(annotations, joint));
}

function formatForbidden(
  options: {forbiddenLabels?: ForbiddenList; forbiddenAnnotations?: ForbiddenList} = {},
): string {
  return labelsAndAnnotations(
    formatDenyList(options.forbiddenLabels),
    formatDenyList(options.forbiddenAnnotations),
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
    formatAllowList(ingress?.allowedHostnames) ?? 'any',
    ingress?.allowWildcardHostnames ? 'wildcards too' : 'no wildcards',
    ...(scope === 'Disabled' ? [] : [`each with its path once in the ${scope.toLowerCase()}`]),
  ];
  return [
    ['Registries', formatAllowList(spec.containerRegistries)],
    ['Pull policies', orList(spec.imagePullPolicies ?? [])],
    ['Nodes', pairs(spec.nodeSelector) && `those labelled ${pairs(spec.nodeSelector)}`],
    ['Storage classes', formatAllowList(spec.storageClasses)],
    ['Priority classes', formatAllowList(spec.priorityClasses)],
    ['Runtime classes', formatAllowList(spec.runtimeClasses)],
    ['Device classes', formatAllowList(spec.deviceClasses)],
    ['Gateway classes', formatAllowList(spec.gatewayOptions?.allowedClasses)],
    ['Ingress classes', formatAllowList(ingress?.allowedClasses)],
    ['Ingress hostnames', hostnames.join('; ')],
    ['Service types', types.length < 4 ? orList(types) : undefined],
    ['External IPs', formatAllowList(services?.externalIPs)],
  ];
}

export function metadataFacts({namespaceOptions, serviceOptions, podOptions}: TenantSpec): Fact[] {
  return [
    ['Required on namespaces', formatMetadata(namespaceOptions?.requiredMetadata, ' matching ')],
    ['Forbidden on namespaces', formatForbidden(namespaceOptions)],
    ['Forbidden on Services', formatForbidden(serviceOptions)],
    ['Added to Services', formatMetadata(serviceOptions?.additionalMetadata)],
    ['Added to Pods', formatMetadata(podOptions?.additionalMetadata)],
  ];
}

/** The little that Capsule writes on a Namespace for those who cannot read the Tenant. */
export function capsuleFacts({metadata: {annotations = {}}}: KubeObject): Fact[] {
  const listed = (name: string): string | undefined => {
    const [names, allowedRegex] = [name, `${name}-regexp`].map(
      key => annotations[`capsule.clastix.io/${key}`],
    );
    return names || allowedRegex ? formatAllowList({allowed: names?.split(','), allowedRegex}) : undefined;
  };
  const nodes = annotations[annotationKeys.nodeSelector];
  return [
    ['Registries', listed('allowed-registries')],
    ['Nodes', nodes && `those labelled ${nodes}`],
    ['Storage classes', listed('storage-classes')],
    ['Ingress classes', listed('ingress-classes')],
  ];
}

/** Empty for a selector that selects everything. */
export function labelledWith(selector: LabelSelector | undefined): string {
  const terms = formatSelector(selector);
  return terms && ` labelled ${terms}`;
}
