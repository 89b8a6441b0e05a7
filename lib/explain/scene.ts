// The tenant of a namespace, from the cluster's own Tenant and, for its lines, from the repository.
import {isDeepStrictEqual} from 'node:util';
import type {ClusterState, User} from '../admission/index.js';
import type {Scene} from '../check/check.js';
import type {KubeObject} from '../kube/object.js';
import {annotationKeys} from '../model/keys.js';
import {repositoryOf} from '../model/load.js';
import {resolve} from '../model/resolve.js';
import type {Model, Tenant} from '../model/types.js';
import {tenantOf} from '../owner/places.js';
import {ifKnown} from './trial.js';

export const tenantKind = 'Tenant.capsule.clastix.io';

/** All that an explanation can look at: a cluster, real or imagined from `--tenants`. */
export type World = {
  state: ClusterState;
  /** The caller, on a real cluster. */
  user?: User;
  repository?: {model: Model; objects: KubeObject[]};
  /** What could not be read. */
  unread: Set<string>;
};

const resolved = new WeakMap<KubeObject, Omit<Scene, 'state'>>();

export function sceneOf(world: World, namespace: string | undefined): Scene {
  const {state, repository} = world;
  const home = namespace ? ifKnown(() => state.get('Namespace', namespace)) : undefined;
  const name = home && tenantOf(home);
  const written = repository?.model.tenants.find(each =>
    name ? each.name === name : each.namespaces.some(own => own.name === namespace),
  );
  const live = name && world.user ? (state.get(tenantKind, name) as Tenant | undefined) : undefined;
  if (!live) return {state, model: repository?.model, tenant: written};

  if (!resolved.has(live)) {
    const file = live.metadata.annotations?.[annotationKeys.source] ?? '';
    const rendered = repository?.objects.find(
      ({kind, metadata}) => kind === 'Tenant' && metadata.name === name,
    );
    const isOurs = file !== '';
    const isSame = !isOurs || isDeepStrictEqual(rendered?.['spec'], live.spec);
    if (repository && !isSame)
      world.unread.add(
        `the lines of Tenant ${name}, since --tenants has ${written ? 'another revision' : 'no such Tenant'}`,
      );
    const source = {
      value: live,
      file,
      locate: (isSame && written?.source.locate) || (() => ({file, line: 0, column: 0})),
    };
    const {model} = resolve({...repositoryOf([]).repository, tenants: [source]});
    resolved.set(live, {model, tenant: model.tenants[0]});
  }
  return {state, ...resolved.get(live)};
}
