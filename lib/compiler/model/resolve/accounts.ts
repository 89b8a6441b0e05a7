import type {KubeObject, StringMap} from '../../../kube/core/object.js';
import {accountUsername} from '../../../kube/core/subjects.js';
import type {Diagnostic} from '../../../util/diagnostic.js';
import {addTo} from '../../../util/group-by.js';
import {compareText} from '../../../util/text.js';
import {labelKeys} from '../../format/keys.js';
import type {Sourced} from '../../source/objects.js';
import type {LoadedRepository} from '../types.js';
import type {NamespaceAssignment} from './assignments.js';

/** A ServiceAccount with a promotion label, whatever its value. */
export type LabelledAccount = {
  name: string;
  namespace: string;
  username: string;
  labels: StringMap;
  /** Absent for one that only the cluster knows. */
  manifest: Sourced<KubeObject> | undefined;
};

/** The accounts with a promotion label by namespace, sorted by name. */
export function promotedAccounts(
  repository: LoadedRepository,
  live: readonly KubeObject[],
  assignments: Map<string, NamespaceAssignment[]>,
  diagnostics: Diagnostic[],
): Map<string, LabelledAccount[]> {
  const accounts = new Map<string, LabelledAccount>();
  const add = ({metadata}: KubeObject, manifest?: Sourced<KubeObject>): void => {
    const {name, namespace = '', labels = {}} = metadata;
    const username = accountUsername({namespace, name});
    if (labelKeys.promote in labels || labelKeys.promoteOwner in labels)
      accounts.set(username, {name, namespace, username, labels, manifest});
  };
  for (const account of live) add(account);
  for (const source of repository.others)
    if (source.value.kind === 'ServiceAccount' && source.value.apiVersion === 'v1') add(source.value, source);

  const claimed = new Set([...assignments.values()].flat().map(({name}) => name));
  const byNamespace = new Map<string, LabelledAccount[]>();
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
