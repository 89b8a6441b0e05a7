import type {TenantSpec} from './generated/types.js';

/** A Tenant's `additionalRoleBindings`, and the bindings of all its rules. */
export function bindingsNamedBy({
  additionalRoleBindings = [],
  rules = [],
}: TenantSpec): NonNullable<TenantSpec['additionalRoleBindings']> {
  return [...additionalRoleBindings, ...rules.flatMap(rule => rule.permissions?.bindings ?? [])];
}
