// No two Ingresses of one scope serve the same host and path.
import {createHash} from 'node:crypto';
import {refTo} from '../../cluster/client.js';
import {collisionScopeOf} from '../../render/webhook-keys.js';
import type {Api} from '../api.js';
import {type Claim, claimLife, inFlight, type Reserve} from '../ledger.js';
import {forbid, type Hook} from '../review.js';
import {namespaceNamed, routesOf, type State, tenantOf} from '../state.js';

type Holder = {name: string; namespace?: string};

/** Short, since one ConfigMap holds all recent claims. */
const keyOf = (route: string): string => createHash('sha256').update(route).digest('base64url').slice(0, 12);

/** A ConfigMap holds 1 MiB, and no tenant may fill the one that the others need too. */
const mostBytesOfTenant = 128 * 1024;

export function hostnamesHook(state: State, api: Api, reserve: Reserve): Hook {
  const tenantAt = (namespace = ''): string | undefined => {
    const found = state.namespaces.get(namespace);
    return found && tenantOf(found);
  };

  return {
    failsOpen: false,
    async review({uid, namespace = '', object, oldObject, dryRun = false}, signal) {
      // A collision that exists already must not freeze either Ingress.
      const held = routesOf(oldObject);
      const routes = routesOf(object).filter(route => !held.includes(route));
      if (routes.length === 0) return {};

      const tenant = tenantOf(await namespaceNamed(state, namespace, signal));
      // A namespace keeps its rules when its Tenant is gone, and so at least the narrowest scope.
      const scope = collisionScopeOf({spec: state.tenants.get(tenant)?.spec ?? {}}) ?? 'Namespace';
      if (!(await state.ingresses.until(() => state.ingresses.current, 2000, signal)))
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
      const stillHolds = async (claim: Claim, route: string): Promise<boolean> =>
        inFlight(claim) ||
        routesOf(await api.get(refTo(object, claim.name, claim.namespace))).includes(route);
      const isStored = (): boolean =>
        routes.every(route => state.ingresses.get(name, namespace)?.routes.includes(route));

      const keys = routes.map(keyOf);
      const refusal = await reserve({
        ledger: scope === 'Cluster' ? 'hostnames' : `hostnames-${tenant}`,
        claim: {id: uid, name, namespace, keys},
        async objection(recent) {
          for (const route of routes) {
            const rival = state.ingresses.find(route).find(({metadata}) => isRival(metadata));
            if (rival) return collision(route, rival.metadata);
            const key = keyOf(route);
            for (const claim of recent.filter(claim => claim.keys?.includes(key) && isRival(claim)))
              if (await stillHolds(claim, route)) return collision(route, claim);
          }
          const own = recent.filter(claim => tenantAt(claim.namespace) === tenant);
          if (JSON.stringify([own, keys]).length <= mostBytesOfTenant) return undefined;
          return `tenant ${tenant} has added too many hostnames and paths in the last five minutes. Try again later, or with fewer`;
        },
        stored: () => state.ingresses.until(isStored, claimLife),
        dryRun,
        signal,
      });
      return refusal ? forbid(refusal) : {};
    },
  };
}
