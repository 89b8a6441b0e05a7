// The webhook's shared objects: what it runs as, what it may do, and which requests reach it.
import type {KubeObject} from '../../../kube/core/object.js';
import {subjectKey} from '../../../kube/core/subjects.js';
import {compareText} from '../../../util/text.js';
import {selfServiceRight, selfServiceRole, webhookNamespace} from '../../format/names.js';
import type {Model} from '../../model/types.js';
import {neededFormat} from '../../policies/encode.js';
import {withPruneProtection} from '../metadata.js';
import {binding, clusterRole, subjectOf} from '../rbac.js';
import {configFor, encodeConfig} from './config.js';
import {hookConfigurations} from './hooks.js';
import {webhookRbac} from './rbac.js';
import {encodeReplications} from './replications.js';
import {workloadObjects} from './workload.js';

export function renderWebhook(model: Model): KubeObject[] {
  const replications = encodeReplications(model);
  const config = {...configFor(model), ...(replications && {copies: replications.config})};
  return [
    ...(replications?.secrets ?? []),
    ...namespaceUnlessDeclared(model),
    encodeConfig(config, neededFormat(model)),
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
    {
      apiVersion: 'v1',
      kind: 'Namespace',
      metadata: {name: webhookNamespace, labels, annotations: withPruneProtection()},
    },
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
