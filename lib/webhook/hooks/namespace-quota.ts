// `namespaceOptions.quota`, which holds however many replicas answer at once.
import {tenantLabelOf} from '../../compiler/format/ownership.js';
import {refTo} from '../../kube/client/client.js';
import {plural} from '../../util/text.js';
import {forbid, type Hook} from '../review.js';
import type {Api} from '../runtime/api.js';
import type {WebhookCache} from '../state.js';
import {cachedTenant} from '../tenant.js';
import {alreadyExists} from './namespaces.js';
import {inFlight, type Reservation, reservationLifetime, type Reserve} from './reservations.js';

export function namespaceQuotaHook(state: WebhookCache, api: Api, reserve: Reserve): Hook {
  return {
    failsOpen: false,
    async review({uid, object, dryRun = false}, signal) {
      const {name} = object.metadata;
      const tenant = tenantLabelOf(object);
      if (!state.tenants.get(tenant)) throw new Error(`tenant "${tenant}" is not known here`);
      const quota = state.tenants.get(tenant)?.spec?.namespaceOptions?.quota;
      if (quota === undefined) return {};

      const stillHolds = async (reservation: Reservation): Promise<boolean> => {
        const stored = inFlight(reservation) ? object : await api.get(refTo(object, reservation.name));
        return stored !== undefined && tenantLabelOf(stored) === tenant;
      };
      async function conflict(recent: Reservation[]): Promise<string | undefined> {
        // One that is terminating counts, or a finalizer would be a way around the quota.
        const taken = new Set(state.namespaces.find(tenant).map(({metadata}) => metadata.name));
        for (const declared of cachedTenant(state, tenant)?.declaredNames ?? [])
          if (!declared.includes('/')) taken.add(declared);
        for (const reservation of recent)
          if (!taken.has(reservation.name) && (await stillHolds(reservation))) taken.add(reservation.name);
        taken.delete(name);
        if (taken.size < quota!) return undefined;
        return (
          `tenant ${tenant} has ${plural(taken.size, 'namespace')}, and its quota is ${quota} (namespaceOptions.quota). ` +
          'Delete one, or ask an administrator for more'
        );
      }

      const full = await conflict([]);
      if (full) return forbid(full);
      // A create that is bound to fail must not count toward the quota.
      if (await api.get(object)) return alreadyExists(name);
      const stored = (): Promise<boolean> =>
        state.namespaces.until(() => state.namespaces.get(name) !== undefined, reservationLifetime);
      const refusal = await reserve({
        configMap: `namespaces-${tenant}`,
        reservation: {id: uid, name},
        conflict,
        stored,
        dryRun,
        signal,
      });
      return refusal ? forbid(refusal) : {};
    },
  };
}
