import {labelKeys} from '../../compiler/format/keys.js';
import {connect} from '../../kube/client/connect.js';
import {kubeconfigNames} from '../../kube/client/kubeconfig.js';
import type {ConnectionOptions} from '../../kube/client/options.js';
import {kinds} from '../../kube/core/kinds.js';
import {findNamespaces} from '../../tenancy/namespaces.js';
import {readCallerRights} from '../../tenancy/rights.js';
import {findTenants} from '../../tenancy/tenants.js';
import {UserError} from '../../util/errors.js';
import type {Io} from '../../util/io.js';

export type Completable =
  'namespace' | 'tenant' | 'serviceaccount' | 'promoted' | 'context' | 'cluster' | 'user';

/** Names for shell completion. Somebody is waiting at a prompt, so trouble gives none, soon and in silence. */
export async function candidatesFor(
  what: Completable,
  options: ConnectionOptions,
  env: Io['env'],
): Promise<string[]> {
  try {
    if (what === 'context' || what === 'cluster' || what === 'user')
      return await kubeconfigNames(what, options, env);

    const cluster = await connect({requestTimeout: '5s', ...options}, env);
    if (what === 'namespace')
      return (await findNamespaces(cluster, await readCallerRights(cluster))).namespaces.map(
        ({namespace}) => namespace.metadata.name,
      );
    if (what === 'tenant')
      return (await findTenants(cluster, await readCallerRights(cluster))).views.map(({name}) => name);

    const accounts = await cluster.list(kinds.serviceAccount, {
      namespace: cluster.namespace,
      metadataOnly: true,
    });
    return accounts
      .filter(
        ({metadata: {labels = {}}}) =>
          what === 'serviceaccount' || labelKeys.promote in labels || labelKeys.promoteOwner in labels,
      )
      .map(({metadata}) => metadata.name);
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
}
