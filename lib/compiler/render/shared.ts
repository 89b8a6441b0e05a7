// The objects that belong to no tenant.
import {isKind, isPolicyOrBinding, kinds} from '../../kube/core/kinds.js';
import type {KubeObject} from '../../kube/core/object.js';
import {withSortedKeys} from '../../util/json.js';
import {annotationKeys} from '../format/keys.js';
import {ownerRole, policyName} from '../format/names.js';
import {crds} from '../model/crds.js';
import {hasMutatingPolicies} from '../model/mutation.js';
import type {Model} from '../model/types.js';
import {neededDefaults} from '../policies/encode.js';
import {validatingPolicies} from '../policies/registry.js';
import {renderMutatingPolicy, renderValidatingPolicy} from '../policies/render-policy.js';
import {copyObject, kindRecords} from './copies.js';
import {argoKeys, undeletable, waves, withManagedBy} from './metadata.js';
import {clusterRole} from './rbac.js';
import {renderWebhook} from './webhook/render.js';

export function sharedObjects(model: Model): KubeObject[] {
  const {configuration, tenantOwners} = model.repository;
  const policyOptions = {...undeletable, [argoKeys.wave]: waves.policies};
  const documents = [...(configuration ? [configuration] : []), ...tenantOwners];
  return [
    ...[...policyObjects(model), ...(model.settings.webhook.enabled ? renderWebhook(model) : [])].map(
      object => withManagedBy(object, isPolicyOrBinding(object) ? policyOptions : {}),
    ),
    ...crds.map(crd => withManagedBy(crd, {...undeletable, [argoKeys.wave]: waves.definitions})),
    ...[...clusterRoles(model), ...kindRecords(model)].map(role =>
      withManagedBy(role, {[argoKeys.wave]: waves.definitions}),
    ),
    ...model.copies.shared.map(copy => copyObject(copy, 'git')),
    ...documents.map(({value: {status: _status, ...document}, file}) =>
      withSortedKeys(withManagedBy(document as KubeObject, {[annotationKeys.source]: file})),
    ),
  ];
}

/** Before Kubernetes 1.36 the webhook runs the mutating policies, if it is on. */
function policyObjects(model: Model): KubeObject[] {
  const defaults = hasMutatingPolicies(model.settings) ? neededDefaults(model) : [];
  // By this list `doctor` misses a mutating policy that was deleted.
  const listed = {[annotationKeys.mutatingPolicies]: defaults.map(({topic}) => policyName(topic)).join(' ')};
  const withList = (object: KubeObject): KubeObject =>
    defaults.length > 0 &&
    object.metadata.name === policyName('rendered') &&
    isKind(object, kinds.validatingPolicy)
      ? withManagedBy(object, listed)
      : object;
  return [
    ...validatingPolicies(model.settings.webhook.enabled).flatMap(renderValidatingPolicy).map(withList),
    ...defaults.flatMap(renderMutatingPolicy),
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
