// One run of a block of a replication: for a namespace, for a tenant, or once.

import type {Diagnostic} from '../../../util/diagnostic.js';
import type {FieldPath} from '../../../util/field-path.js';
import type {Sourced} from '../../source/objects.js';
import type {ResourceBlock} from '../generated/types.js';
import type {Replication, ResolvedNamespace, ResolvedTenant} from '../types.js';
import type {Placeholders} from './placeholders.js';

export type Target = {
  /** Undefined in the scope None. */
  tenant: ResolvedTenant | undefined;
  /** Set in the scope Namespace. */
  namespace: ResolvedNamespace | undefined;
};

export type Run = Target & {
  origin: Sourced<Replication>;
  block: ResourceBlock;
  /** The block's, in the replication. */
  path: FieldPath;
  report(problem: Diagnostic): void;
};

export function placeholdersOf({tenant, namespace}: Target): Placeholders {
  // Capsule runs the scope None for a Tenant of that name.
  return {tenant: tenant?.name ?? 'None', namespace: namespace?.name};
}

/** For the end of a message, such as ` for namespace "solar-dev"`. */
export function forTarget({tenant, namespace}: Target): string {
  return namespace ? ` for namespace "${namespace.name}"` : tenant ? ` for tenant "${tenant.name}"` : '';
}

export function isTenantResource({kind}: Replication): boolean {
  return kind === 'TenantResource';
}
