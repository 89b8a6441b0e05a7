import {labelKeys} from '../../compiler/format/keys.js';
import type {Settings} from '../../compiler/model/types.js';
import type {Client} from '../../kube/client/client.js';
import {kinds} from '../../kube/core/kinds.js';
import {fieldManager} from './compare.js';

/** The default classes that the next sync will render with: the cluster's under `apply`, and none under Argo CD or Flux. */
export async function defaultsOfNextSync(
  cluster: Client,
  clusterDefaults: Settings['clusterDefaults'],
): Promise<Settings['clusterDefaults']> {
  if (Object.keys(clusterDefaults).length === 0) return {};
  const namespaces = await cluster.list(kinds.namespace, {
    labelSelector: `${labelKeys.managedBy}=git`,
    metadataOnly: true,
  });
  const isApplied = namespaces.some(({metadata}) =>
    metadata.managedFields?.some(({manager}) => manager === fieldManager),
  );
  return isApplied ? clusterDefaults : {};
}
