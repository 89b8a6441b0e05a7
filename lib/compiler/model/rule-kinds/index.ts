import {addressRanges, exactNames, imageMatchers, matchersFor, portRanges} from './entry-types.js';
import {listKind} from './list-kind.js';
import {metadataKind} from './metadata.js';
import {resourcesKind} from './resources.js';
import {ingressTypes, podTargets} from './scopes.js';
import type {ListKind, RuleField, RuleKind, ValueList} from './types.js';

/** Every kind of rule under `rules[].enforce`, in the order in which `describe` shows them. */
export const ruleKinds = {
  'workloads.registries': listKind({
    table: 'images',
    noun: 'images',
    field: 'workloads.registries',
    entryType: imageMatchers,
    scope: podTargets('in'),
    capsulePath: /^(\w*ontainers|volumes)\[/,
  }),
  'workloads.qosClasses': listKind({
    table: 'qos-classes',
    noun: 'QoS classes',
    field: 'workloads.qosClasses',
    entryType: exactNames,
    scope: podTargets('of Pods with'),
    capsulePath: /^status\.qosClass$/,
  }),
  'workloads.schedulers': listKind({
    table: 'schedulers',
    noun: 'schedulers',
    field: 'workloads.schedulers',
    entryType: matchersFor('name'),
    capsulePath: /^spec\.schedulerName$/,
  }),
  'services.types': listKind({
    table: 'service-types',
    noun: 'Service types',
    field: 'services.types',
    entryType: exactNames,
    capsulePath: /^spec\.type$/,
  }),
  'services.loadBalancers.cidrs': listKind({
    table: 'load-balancers',
    noun: 'load balancer addresses',
    field: 'services.loadBalancers.cidrs',
    entryType: addressRanges,
    // A load balancer with no address or source range is open to everyone.
    requiresValue: () => true,
  }),
  'services.externalNames.hostnames': listKind({
    table: 'external-names',
    noun: 'external names',
    field: 'services.externalNames.hostnames',
    entryType: matchersFor('host'),
    capsulePath: /^spec\.externalName$/,
  }),
  'services.nodePorts.ports': listKind({
    table: 'node-ports',
    noun: 'node ports',
    field: 'services.nodePorts.ports',
    entryType: portRanges,
    // For a Service that names no port, the API server may pick any.
    requiresValue: action => action !== 'audit',
  }),
  'ingress.hostnames': listKind({
    table: 'hostnames',
    noun: 'hostnames',
    field: 'ingress.hostnames',
    entryType: matchersFor('host'),
    scope: ingressTypes,
    // With no host, a rule or a default backend takes the traffic for any name.
    requiresValue: () => true,
    capsulePath: /^spec\..*host/,
  }),
  'workloads.resources': resourcesKind,
  metadata: metadataKind,
} satisfies {[Field in RuleField]: RuleKind & {field?: Field}};

/** The fields whose kind lists values to allow or deny. */
export type ListField = {
  [Field in RuleField]: (typeof ruleKinds)[Field] extends ListKind ? Field : never;
}[RuleField];

export const allRuleKinds = Object.entries(ruleKinds) as [RuleField, RuleKind][];

export const valueLists = allRuleKinds.flatMap(([field, {list}]): [RuleField, ValueList][] =>
  list ? [[field, list]] : [],
);
