import type {Diagnostic} from '../../diagnostic.js';
import {addTo} from '../../group.js';
import {compareText, type KubeObject, type StringMap} from '../../kube/object.js';
import {labelKeys} from '../keys.js';
import type {Repository, Sourced} from '../types.js';
import type {Claim} from './claims.js';

/** A ServiceAccount with a promotion label, whatever its value. */
export type Account = {
  name: string;
  namespace: string;
  username: string;
  labels: StringMap;
  /** Absent for one that only the cluster knows. */
  manifest: Sourced<KubeObject> | undefined;
};

/** The accounts with a promotion label by namespace, sorted by name. */
export function promotedAccounts(
  repository: Repository,
  live: readonly KubeObject[],
  claims: Map<string, Claim[]>,
  diagnostics: Diagnostic[],
): Map<string, Account[]> {
  const accounts = new Map<string, Account>();
  const add = ({metadata}: KubeObject, manifest?: Sourced<KubeObject>): void => {
    const {name, namespace = '', labels = {}} = metadata;
    const username = `system:serviceaccount:${namespace}:${name}`;
    if (labelKeys.promote in labels || labelKeys.promoteOwner in labels)
      accounts.set(username, {name, namespace, username, labels, manifest});
  };
  for (const account of live) add(account);
  for (const source of repository.others)
    if (source.value.kind === 'ServiceAccount' && source.value.apiVersion === 'v1') add(source.value, source);

  const claimed = new Set([...claims.values()].flat().map(({name}) => name));
  const byNamespace = new Map<string, Account[]>();
  for (const account of [...accounts.values()].sort((a, b) => compareText(a.name, b.name))) {
    if (claimed.has(account.namespace)) addTo(byNamespace, account.namespace, account);
    else if (account.manifest) {
      diagnostics.push({
        severity: 'warning',
        code: 'promotion-outside-tenant',
        at: account.manifest.locate(['metadata', 'namespace']),
        message: `ServiceAccount "${account.name}" has a promotion label but is in no tenant's namespace, so it gets no role`,
        fix: "set metadata.namespace to a tenant's namespace, or list the account among the Tenant's owners",
      });
    }
  }
  return byNamespace;
}
