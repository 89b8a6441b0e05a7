import {webhookKeys} from '../compiler/format/budgets.js';
import type {TenantStatus} from '../compiler/model/generated/types.js';
import {namespaceNameLabel} from '../compiler/model/resolve/cluster.js';
import type {Tenant} from '../compiler/model/types.js';
import type {Subject} from '../kube/core/object.js';
import type {LabelSelector} from '../kube/core/selector.js';

type Peer = {namespaceSelector?: LabelSelector};

/**
 * The namespaces that a Tenant declares or trusts by name, whether or not they exist. Whoever else created one would
 * become its owner through a ServiceAccount, get past its network policies, or plant objects where it will work.
 */
export function namespacesNamedBy({metadata, spec = {}, status}: Tenant & {status?: TenantStatus}): string[] {
  const bindings = [
    ...(spec.additionalRoleBindings ?? []),
    ...(spec.rules ?? []).flatMap(rule => rule.permissions?.bindings ?? []),
  ];
  const subjects: Subject[] = [
    ...(spec.owners ?? []),
    ...(status?.owners ?? []),
    ...bindings.flatMap(({subjects}) => subjects),
  ];
  const peers: Peer[] = (spec.networkPolicies?.items ?? []).flatMap(({ingress = [], egress = []}) => [
    ...ingress.flatMap(({from = []}) => from),
    ...egress.flatMap(({to = []}) => to),
  ]);
  return [
    ...(metadata.annotations?.[webhookKeys.declared]?.split(' ') ?? []),
    ...subjects.map(({name, namespace}) => namespace ?? /^system:serviceaccounts?:([^:]+)/.exec(name)?.[1]),
    ...peers.flatMap(({namespaceSelector: {matchLabels, matchExpressions = []} = {}}) => [
      matchLabels?.[namespaceNameLabel],
      ...matchExpressions.flatMap(({key, operator, values = []}) =>
        key === namespaceNameLabel && operator === 'In' ? values : [],
      ),
    ]),
  ].filter((name): name is string => Boolean(name));
}
