// No two Ingresses of one scope serve the same host and path.
import {createHash} from 'node:crypto';
import {tenantLabelOf} from '../../compiler/format/ownership.js';
import {collisionScopeOf} from '../../compiler/render/webhook/metadata.js';
import {refTo} from '../../kube/client/client.js';
import {forbid, type Hook} from '../review.js';
import type {Api} from '../runtime/api.js';
import {namespaceNamed, routesOf, type WebhookCache} from '../state.js';
import {inFlight, type Reservation, reservationLifetime, type Reserve} from './reservations.js';

type Holder = {name: string; namespace?: string};

/** Short, since one ConfigMap holds all recent reservations. */
const keyOf = (route: string): string => createHash('sha256').update(route).digest('base64url').slice(0, 12);

/** A ConfigMap holds 1 MiB, and no tenant may fill the one that the others need too. */
const mostBytesOfTenant = 128 * 1024;

export function hostnamesHook(state: WebhookCache, api: Api, reserve: Reserve): Hook {
  const tenantAt = (namespace = ''): string | undefined => {
    const found = state.namespaces.get(namespace);
    return found && tenantLabelOf(found);
  };

  return {
    failsOpen: false,
    async review({uid, namespace = '', object, oldObject, dryRun = false}, signal) {
      // A collision that exists already must not freeze either Ingress.
      const held = routesOf(oldObject);
      const routes = routesOf(object).filter(route => !held.includes(route));
      if (routes.length === 0) return {};

      const tenant = tenantLabelOf(await namespaceNamed(state, namespace, signal));
      // A namespace keeps its rules when its Tenant is gone, and so at least the narrowest scope.
      const scope = collisionScopeOf({spec: state.tenants.get(tenant)?.spec ?? {}}) ?? 'Namespace';
      if (!(await state.ingresses.until(() => state.ingresses.synced, 2000, signal)))
        throw new Error('the Ingresses of the cluster are not known here yet');

      const {name} = object.metadata;
      const isRival = (other: Holder): boolean => {
        if (other.namespace === namespace) return other.name !== name;
        if (scope === 'Cluster') return tenantAt(other.namespace) !== undefined;
        return scope === 'Tenant' && tenantAt(other.namespace) === tenant;
      };
      const collision = (route: string, other: Holder): string => {
        const [host, path] = [route.slice(0, route.indexOf(';')), route.slice(route.indexOf(';') + 1)];
        // Nobody learns the names in another tenant.
        const holder =
          tenantAt(other.namespace) === tenant
            ? `Ingress ${other.namespace}/${other.name}`
            : 'another tenant';
        return (
          `tenant ${tenant}: hostname "${host}" with path ${JSON.stringify(path)} is already used by ${holder} ` +
          `(ingressOptions.hostnameCollisionScope: ${scope}). Choose another hostname or path`
        );
      };
      const stillHolds = async (reservation: Reservation, route: string): Promise<boolean> =>
        inFlight(reservation) ||
        routesOf(await api.get(refTo(object, reservation.name, reservation.namespace))).includes(route);
      const isStored = (): boolean =>
        routes.every(route => state.ingresses.get(name, namespace)?.routes.includes(route));

      const keys = routes.map(keyOf);
      const refusal = await reserve({
        configMap: scope === 'Cluster' ? 'hostnames' : `hostnames-${tenant}`,
        reservation: {id: uid, name, namespace, keys},
        async conflict(recent) {
          for (const route of routes) {
            const rival = state.ingresses.find(route).find(({metadata}) => isRival(metadata));
            if (rival) return collision(route, rival.metadata);
            const key = keyOf(route);
            for (const reservation of recent.filter(
              reservation => reservation.keys?.includes(key) && isRival(reservation),
            ))
              if (await stillHolds(reservation, route)) return collision(route, reservation);
          }
          const own = recent.filter(reservation => tenantAt(reservation.namespace) === tenant);
          if (JSON.stringify([own, keys]).length <= mostBytesOfTenant) return undefined;
          return `tenant ${tenant} has added too many hostnames and paths in the last five minutes. Try again later, or with fewer`;
        },
        stored: () => state.ingresses.until(isStored, reservationLifetime),
        dryRun,
        signal,
      });
      return refusal ? forbid(refusal) : {};
    },
  };
}
