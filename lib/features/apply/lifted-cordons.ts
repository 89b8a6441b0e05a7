import {tenantOf} from '../../compiler/format/ownership.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import {cordonOf, formatCordon, isCordonedByGit} from '../../tenancy/cordons.js';
import {shellWord} from '../../util/terminal.js';
import {type Inventory, ofKind} from './inventory.js';
import type {ApplyWarning} from './plan.js';

/** A cordon on the cluster selects by the tenant's name, so a move, a release or a new name takes a namespace out of it. */
export function liftedCordonWarnings(inventory: Inventory, desired: KubeObject[]): ApplyWarning[] {
  const cordons = ofKind(inventory, kinds.validatingPolicyBinding).flatMap(
    binding => cordonOf(binding) ?? [],
  );
  return desired.flatMap(object => {
    const live = isKind(object, kinds.namespace) ? inventory.get(identityOf(object)) : undefined;
    const [was, next] = [live && tenantOf(live), tenantOf(object)];
    const cordon = cordons.find(({tenant}) => tenant === was);
    if (!cordon || isCordonedByGit(object) || cordons.some(({tenant}) => tenant === next)) return [];
    return {
      message: `namespace "${object.metadata.name}" leaves tenant "${was}", which was cordoned ${formatCordon(cordon)}, and will take writes again`,
      ...(next && {
        fix: `to keep it frozen: kubectl capsule cordon ${shellWord(next)}, or set cordoned in that Tenant`,
      }),
    };
  });
}
