// `namespaceOptions.quota`, which holds however many replicas answer at once.
import {refTo} from '../../cluster/client.js';
import {plural} from '../../terminal.js';
import type {Api} from '../api.js';
import {type Claim, claimLife, inFlight, type Reserve} from '../ledger.js';
import {forbid, type Hook} from '../review.js';
import {type State, tenantOf} from '../state.js';
import {viewOf} from '../tenant.js';
import {alreadyExists} from './namespaces.js';

export function namespaceQuotaHook(state: State, api: Api, reserve: Reserve): Hook {
  return {
    failsOpen: false,
    async review({uid, object, dryRun = false}, signal) {
      const {name} = object.metadata;
      const tenant = tenantOf(object);
      if (!state.tenants.get(tenant)) throw new Error(`tenant "${tenant}" is not known here`);
      const quota = state.tenants.get(tenant)?.spec?.namespaceOptions?.quota;
      if (quota === undefined) return {};

      const stillHolds = async (claim: Claim): Promise<boolean> => {
        const stored = inFlight(claim) ? object : await api.get(refTo(object, claim.name));
        return stored !== undefined && tenantOf(stored) === tenant;
      };
      async function objection(recent: Claim[]): Promise<string | undefined> {
        // One that is terminating counts, or a finalizer would be a way around the quota.
        const taken = new Set(state.namespaces.find(tenant).map(({metadata}) => metadata.name));
        for (const declared of viewOf(state, tenant)?.declaredNames ?? [])
          if (!declared.includes('/')) taken.add(declared);
        for (const claim of recent)
          if (!taken.has(claim.name) && (await stillHolds(claim))) taken.add(claim.name);
        taken.delete(name);
        if (taken.size < quota!) return undefined;
        return (
          `tenant ${tenant} has ${plural(taken.size, 'namespace')}, and its quota is ${quota} (namespaceOptions.quota). ` +
          'Delete one, or ask an administrator for more'
        );
      }

      const full = await objection([]);
      if (full) return forbid(full);
      // A create that is bound to fail must take no place.
      if (await api.get(object)) return alreadyExists(name);
      const stored = (): Promise<boolean> =>
        state.namespaces.until(() => state.namespaces.get(name) !== undefined, claimLife);
      const refusal = await reserve({
        ledger: `namespaces-${tenant}`,
        claim: {id: uid, name},
        objection,
        stored,
        dryRun,
        signal,
      });
      return refusal ? forbid(refusal) : {};
    },
  };
}
