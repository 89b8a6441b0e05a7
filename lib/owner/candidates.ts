import {connect, kinds} from '../cluster/connect.js';
import {kubeconfigNames} from '../cluster/kubeconfig.js';
import type {ConnectionOptions} from '../cluster/options.js';
import {UserError} from '../errors.js';
import type {Io} from '../io.js';
import {labelKeys} from '../model/keys.js';
import {findPlaces} from './places.js';
import {rightsOf} from './rights.js';
import {findTenants} from './tenants.js';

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
      return (await findPlaces(cluster, await rightsOf(cluster))).places.map(
        ({namespace}) => namespace.metadata.name,
      );
    if (what === 'tenant')
      return (await findTenants(cluster, await rightsOf(cluster))).views.map(({name}) => name);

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
