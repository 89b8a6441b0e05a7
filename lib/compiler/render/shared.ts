// The objects that belong to no tenant.
import {isPolicyOrBinding} from '../../kube/core/kinds.js';
import type {KubeObject} from '../../kube/core/object.js';
import {withSortedKeys} from '../../util/json.js';
import {sortedUnique} from '../../util/text.js';
import {crds} from '../model/crds.js';
import type {Model} from '../model/types.js';
import {policyNames, renderPolicies} from '../policies/registry.js';
import {webhookPolicyNames} from '../policies/webhook/index.js';
import {argoKeys, undeletable, waves, withManagedBy} from './metadata.js';
import {clusterRole, ownerRole} from './rbac.js';
import {renderWebhook} from './webhook/render.js';

export function sharedObjects(model: Model): KubeObject[] {
  const {configuration, tenantOwners} = model.repository;
  const policyOptions = {...undeletable, [argoKeys.wave]: waves.policies};
  const documents = [...(configuration ? [configuration] : []), ...tenantOwners];
  return [
    ...[...renderPolicies(model), ...(model.settings.webhook.enabled ? renderWebhook(model) : [])].map(
      object => withManagedBy(object, isPolicyOrBinding(object) ? policyOptions : {}),
    ),
    ...crds.map(crd => withManagedBy(crd, {...undeletable, [argoKeys.wave]: waves.definitions})),
    ...clusterRoles(model).map(role => withManagedBy(role, {[argoKeys.wave]: waves.definitions})),
    ...documents.map(({value: {status: _status, ...document}}) =>
      withSortedKeys(withManagedBy(document as KubeObject)),
    ),
  ];
}

/** Capsule's two roles, unless the repository defines them itself, and the one of every owner. */
function clusterRoles({configuration, repository}: Model): KubeObject[] {
  const role = (name: string, verbs: string[]): KubeObject =>
    clusterRole({name}, [{apiGroups: [''], resources: ['namespaces'], verbs}]);
  const declared = new Set(
    repository.others.filter(({value}) => value.kind === 'ClusterRole').map(({value}) => value.metadata.name),
  );
  const capsules = [
    role(configuration.deleterRole, ['delete']),
    role(configuration.provisionerRole, ['create', 'patch']),
  ];
  return [
    ...capsules.filter(({metadata}) => !declared.has(metadata.name)),
    role(ownerRole, ['get', 'patch']),
  ];
}

/** The names of our policies, which owners may read. */
export function readablePolicies({settings}: Model): string[] {
  return sortedUnique([...policyNames, ...(settings.webhook.enabled ? webhookPolicyNames : [])]);
}
