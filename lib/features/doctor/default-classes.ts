// Whether a tenant's default classes can replace the cluster's.
import {readList} from '../../compiler/format/namespace-data.js';
import {tenantOf} from '../../compiler/format/ownership.js';
import {kinds} from '../../kube/core/kinds.js';
import {defaultedKinds} from '../../tenancy/default-classes.js';
import {plural, sortedUnique} from '../../util/text.js';
import {ofKind} from '../apply/inventory.js';
import {type CheckContext, type CheckResult, warning} from './types.js';

export function defaultClasses({inventory, liveDefaults}: CheckContext): CheckResult | undefined {
  const namespaces = ofKind(inventory, kinds.namespace);
  const inUse = defaultedKinds.flatMap(kind => {
    const name = liveDefaults[`${kind}Class`];
    const lists = namespaces
      .map(namespace => ({
        tenant: tenantOf(namespace) ?? '',
        classes: readList(namespace, `default-${kind}-class`),
      }))
      .filter(({classes}) => classes.length > 0);
    return name && lists.length > 0 ? [{kind, name, lists}] : [];
  });
  if (inUse.length === 0) return undefined;

  const findings = inUse.flatMap(({kind, name, lists}) =>
    sortedUnique(lists.filter(({classes}) => !classes.includes(name)).map(({tenant}) => tenant)).map(tenant =>
      warning(
        `tenant "${tenant}" has a default ${kind} class, but what names no class gets the cluster's default "${name}"`,
        `set clusterDefaults.${kind}Class to ${name} in Settings, and sync`,
      ),
    ),
  );
  return {summary: plural(inUse.length, 'default'), findings};
}
