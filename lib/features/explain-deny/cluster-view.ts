// The tenant of a namespace, from the cluster's own Tenant and, for its lines, from the repository.
import {isDeepStrictEqual} from 'node:util';
import {annotationKeys} from '../../compiler/format/keys.js';
import {tenantOf} from '../../compiler/format/ownership.js';
import {repositoryOf} from '../../compiler/model/load/load.js';
import {resolve} from '../../compiler/model/resolve/resolve.js';
import type {Model, Tenant} from '../../compiler/model/types.js';
import type {ClusterState} from '../../kube/admission/types.js';
import type {KubeObject} from '../../kube/core/object.js';
import type {UserInfo} from '../../kube/core/types.js';
import {ifKnown} from '../../util/errors.js';
import type {EvaluationContext} from '../check/results.js';

export const tenantKind = 'Tenant.capsule.clastix.io';

/** All that an explanation can look at: a cluster, real or simulated from `--tenants`. */
export type ClusterView = {
  state: ClusterState;
  /** The caller, on a real cluster. */
  user?: UserInfo;
  repository?: {model: Model; objects: KubeObject[]};
  /** What could not be read. */
  unread: Set<string>;
};

const resolved = new WeakMap<KubeObject, Omit<EvaluationContext, 'state'>>();

export function evaluationContextOf(view: ClusterView, namespace: string | undefined): EvaluationContext {
  const {state, repository} = view;
  const namespaceObject = namespace ? ifKnown(() => state.get('Namespace', namespace)) : undefined;
  const name = namespaceObject && tenantOf(namespaceObject);
  const written = repository?.model.tenants.find(each =>
    name ? each.name === name : each.namespaces.some(own => own.name === namespace),
  );
  const live = name && view.user ? (state.get(tenantKind, name) as Tenant | undefined) : undefined;
  if (!live) return {state, model: repository?.model, tenant: written};

  if (!resolved.has(live)) {
    const file = live.metadata.annotations?.[annotationKeys.source] ?? '';
    const rendered = repository?.objects.find(
      ({kind, metadata}) => kind === 'Tenant' && metadata.name === name,
    );
    const isOurs = file !== '';
    const isSame = !isOurs || isDeepStrictEqual(rendered?.['spec'], live.spec);
    if (repository && !isSame)
      view.unread.add(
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
