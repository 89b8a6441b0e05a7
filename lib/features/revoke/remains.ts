// The ways in that no change to a RoleBinding closes.

import {labelKeys} from '../../compiler/format/keys.js';
import {writerOf} from '../../compiler/format/ownership.js';
import type {Cluster} from '../../kube/client/connect.js';
import {roleOf, subjectsOf} from '../../kube/core/bindings.js';
import {kinds} from '../../kube/core/kinds.js';
import {formatSubject, subjectKey} from '../../kube/core/subjects.js';
import type {RoleBinding} from '../../kube/core/types.js';
import type {Access} from '../../tenancy/access.js';
import {inParallel} from '../../util/async.js';
import {groupBy} from '../../util/group-by.js';
import {nearest} from '../../util/spelling.js';
import {formatTable} from '../../util/table.js';
import {compareText, sortedUnique} from '../../util/text.js';
import {formatRef} from '../apply/report.js';
import type {Revocable} from './find.js';

/** `roles` are those that it holds in the tenant, or through a ClusterRoleBinding. */
export type ExposedAccount = {namespace: string; name: string; roles: string[]};

/** The managers of Argo CD, Flux, Helm and `apply`. */
const deployers = /^(argocd-|kustomize-controller|helm|capsule-gitops$)/;

/**
 * The cluster does not say which roles a subject once had, and one account's token can lead to the next. So every
 * ServiceAccount of the tenant counts.
 */
export async function whatRemains(
  cluster: Cluster,
  {subject, namespaces, access, files}: Revocable,
  revoked: Access[],
): Promise<{accounts: ExposedAccount[]; notes: string[]}> {
  const [lists, clusterWide] = await Promise.all([
    inParallel(namespaces, ({metadata}) =>
      cluster.list(kinds.serviceAccount, {namespace: metadata.name, metadataOnly: true}),
    ),
    cluster.list<RoleBinding>(kinds.clusterRoleBinding, {labelSelector: `!${labelKeys.managedBy}`}),
  ]);
  const lasting = access.filter(row => !revoked.includes(row));
  const held = groupBy(
    [
      ...lasting,
      ...clusterWide.flatMap(binding =>
        subjectsOf(binding).map(each => ({subject: each, role: `${roleOf(binding)} (cluster-wide)`})),
      ),
    ],
    row => subjectKey(row.subject),
  );
  const accounts = lists.flat().map(({metadata: {namespace = '', name}}) => {
    const rows = held.get(subjectKey({kind: 'ServiceAccount', namespace, name})) ?? [];
    return {namespace, name, roles: sortedUnique(rows.map(({role}) => role))};
  });

  const groups = sortedUnique(
    lasting.flatMap(row => (row.subject.kind === 'Group' ? [row.subject.name] : [])),
  );
  const others = sortedUnique(
    lasting.flatMap(row => (row.subject.kind === subject.kind ? [row.subject.name] : [])),
  );
  const near = revoked.length + files.length === 0 && nearest(subject.name, others);
  const namesakes = lasting.filter(row => row.subject.name === subject.name && row.subject.kind !== 'Group');
  const notes = [
    ...(revoked.length + files.length === 0 &&
    namesakes[0] &&
    subjectKey(namesakes[0].subject) !== subjectKey(subject)
      ? [`no binding names ${formatSubject(subject)}; did you mean ${formatSubject(namesakes[0].subject)}?`]
      : []),
    ...(near && near !== subject.name ? [`no binding names "${subject.name}"; did you mean "${near}"?`] : []),
    ...clusterWide
      .filter(binding => subjectsOf(binding).some(each => subjectKey(each) === subjectKey(subject)))
      .map(
        binding =>
          `${formatRef(binding)} belongs to no tenant, and still gives the subject ${roleOf(binding)} everywhere`,
      ),
    ...revoked.flatMap(({binding}) => {
      const deployer = binding.metadata.managedFields?.find(({manager = ''}) => deployers.test(manager));
      return deployer && !writerOf(binding)
        ? [
            `${formatRef(binding)} was written by ${deployer.manager}, which puts the subject back if its source still names it`,
          ]
        : [];
    }),
    ...(subject.kind !== 'Group' && groups.length > 0
      ? [
          `the cluster does not know who is in a group, and these have access to the tenant: ${groups.join(', ')}`,
        ]
      : []),
  ];
  return {
    accounts: accounts.sort((a, b) => compareText(a.namespace, b.namespace) || compareText(a.name, b.name)),
    notes,
  };
}

export function formatAccounts(accounts: ExposedAccount[]): string {
  if (accounts.length === 0) return '';
  const table = formatTable<ExposedAccount>(
    [
      {header: 'NAMESPACE', cell: ({namespace}) => namespace},
      {header: 'SERVICEACCOUNT', cell: ({name}) => name},
      {header: 'ROLES', cell: ({roles}) => roles.join(',')},
    ],
    accounts,
  );
  return `
Tokens that the subject took stay valid. It could have taken those of:
${table}
To rotate an account's tokens, make it anew, and then restart the Pods that use it:
  kubectl get serviceaccount NAME -n NAMESPACE -o yaml | kubectl replace --force -f -
  kubectl delete serviceaccount default -n NAMESPACE   # Kubernetes makes this one anew
Also change the Secrets that the subject could read, and look for workloads that it left running.
`;
}
