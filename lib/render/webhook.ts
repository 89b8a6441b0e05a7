// The webhook's shared objects: what it runs as, what it may do, which requests reach it, and its own policies.
import {compareText, type KubeObject} from '../kube/object.js';
import {webhookNamespace} from '../model/keys.js';
import type {Model} from '../model/types.js';
import {validatingPolicy} from '../policies/policy.js';
import {webhookPolicies} from '../policies/webhook/index.js';
import {selfServiceRight, selfServiceRole} from '../policies/webhook/keys.js';
import {kept} from './metadata.js';
import {binding, clusterRole, subjectKey, subjectOf} from './rbac.js';
import {configFor, encodeConfig} from './webhook-config.js';
import {hookConfigurations} from './webhook-hooks.js';
import {webhookRbac} from './webhook-rbac.js';
import {workloadObjects} from './webhook-workload.js';

export function renderWebhook(model: Model): KubeObject[] {
  const config = configFor(model);
  return [
    ...webhookPolicies().flatMap(validatingPolicy),
    ...namespaceUnlessDeclared(model),
    encodeConfig(config),
    ...webhookRbac(model, config),
    ...selfService(model),
    ...workloadObjects(model.settings),
    ...hookConfigurations(model, config),
  ];
}

function namespaceUnlessDeclared({repository}: Model): KubeObject[] {
  if (repository.namespaces.some(({value}) => value.metadata.name === webhookNamespace)) return [];
  const labels = {
    'kubernetes.io/metadata.name': webhookNamespace,
    'pod-security.kubernetes.io/enforce': 'restricted',
  };
  return [
    {apiVersion: 'v1', kind: 'Namespace', metadata: {name: webhookNamespace, labels, annotations: kept()}},
  ];
}

/** One binding for all owners, since the authorizer walks every ClusterRoleBinding for every request. */
function selfService({tenants}: Model): KubeObject[] {
  const owners = new Map(
    tenants.flatMap(({owners}) => owners.map(subjectOf)).map(subject => [subjectKey(subject), subject]),
  );
  const subjects = [...owners].sort(([a], [b]) => compareText(a, b)).map(([, subject]) => subject);
  const {group, resource, verb} = selfServiceRight;
  const rules = [
    {apiGroups: [''], resources: ['namespaces'], verbs: ['create']},
    {apiGroups: [group], resources: [resource], verbs: [verb]},
  ];
  // A binding with no `subjects` would leave the last owner's entry in place.
  const bindings = subjects.length > 0 ? [binding({name: selfServiceRole}, selfServiceRole, subjects)] : [];
  return [clusterRole({name: selfServiceRole}, rules), ...bindings];
}
