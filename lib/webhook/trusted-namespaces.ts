import {declaredNamesOf} from '../compiler/format/ownership.js';
import type {LiveTenant} from '../compiler/model/types.js';
import {namespaceSelectorsOf} from '../kube/core/network-policy.js';
import {namespaceNameLabel} from '../kube/core/object.js';
import {accountNamespaceIn} from '../kube/core/subjects.js';
import type {Subject} from '../kube/core/types.js';

/**
 * The namespaces that a Tenant declares or trusts by name, whether or not they exist. Whoever else created one would
 * become its owner through a ServiceAccount, get past its network policies, or plant objects where it will work.
 */
export function namespacesNamedBy(tenant: LiveTenant): string[] {
  const {spec = {}, status} = tenant;
  const bindings = [
    ...(spec.additionalRoleBindings ?? []),
    ...(spec.rules ?? []).flatMap(rule => rule.permissions?.bindings ?? []),
  ];
  const subjects: Subject[] = [
    ...(spec.owners ?? []),
    ...(status?.owners ?? []),
    ...bindings.flatMap(({subjects}) => subjects),
  ];
  const selectors = (spec.networkPolicies?.items ?? []).flatMap(namespaceSelectorsOf);
  return [
    ...(declaredNamesOf(tenant) ?? []),
    ...subjects.map(({name, namespace}) => namespace ?? accountNamespaceIn(name)),
    ...selectors.flatMap(({matchLabels, matchExpressions = []}) => [
      matchLabels?.[namespaceNameLabel],
      ...matchExpressions.flatMap(({key, operator, values = []}) =>
        key === namespaceNameLabel && operator === 'In' ? values : [],
      ),
    ]),
  ].filter((name): name is string => Boolean(name));
}
