// `VERB RESOURCE`: which binding grants it, or which is missing.
import {ignoreStatus} from '../../../kube/client/api-error.js';
import type {Cluster} from '../../../kube/client/connect.js';
import {builtInKinds, type KindInfo, kindNamed} from '../../../kube/core/kinds.js';
import type {AccessAttributes} from '../../../kube/core/rbac.js';
import type {UserInfo} from '../../../kube/core/types.js';
import {inParallel} from '../../../util/async.js';
import {CannotTell} from '../../../util/errors.js';
import {nearest} from '../../../util/spelling.js';
import {type Paint, printable} from '../../../util/terminal.js';
import {explainAccess, formatAccessAttributes} from '../../check/explain/rbac.js';
import type {Finding} from '../../check/findings.js';
import {formatFinding, unreadLines} from '../../check/format-finding.js';
import {evaluationContextOf} from '../cluster-view.js';
import type {Session} from './requests.js';

export type AccessReport = {
  outcome: 'allowed' | 'refused';
  user: UserInfo;
  access: AccessAttributes;
  grantedBy?: {
    kind: string;
    name: string;
    role: {kind: string; name: string};
    subject: {kind: string; name: string};
  };
  /** The authorizer's own words. */
  message?: string;
  reasons: Finding[];
  unread: string[];
};

/** kubectl reads `pods/log` as a Pod of that name, but nobody who asks here means that. */
const subresources =
  /^(exec|log|attach|portforward|proxy|eviction|ephemeralcontainers|resize|binding|status|scale|token|finalize|approval)$/;

const grantSyntax = /^RBAC: allowed by (\w+) "(.*?)(?:\/[^/"]*)?" of (\w+) "(.*?)" to (\w+) "(.*)"$/;

async function resourceNamed(cluster: Cluster, word: string): Promise<KindInfo> {
  const builtIn = kindNamed(word);
  if (builtIn) return builtIn;
  const {groups} = await cluster.call<{groups: {preferredVersion: {groupVersion: string}}[]}>('GET', '/apis');
  const served = await inParallel(groups, ({preferredVersion}) =>
    ignoreStatus([403, 503], cluster.discover(preferredVersion.groupVersion)),
  );
  const kinds = served.flatMap(each => each ?? []);
  const found = kindNamed(word, kinds);
  if (found) return found;
  const near = nearest(
    word,
    [...builtInKinds, ...kinds].map(({resource}) => resource),
  );
  throw new CannotTell(
    `the cluster has no resource "${word}"`,
    near ? `did you mean "${near}"?` : '"kubectl api-resources" lists them',
  );
}

export async function explainAccessReview(
  {cluster, view}: Session,
  [verb = '', target = '', named]: string[],
  flag: string | undefined,
): Promise<AccessReport> {
  const [word = '', second] = target.split(/\/(.*)/);
  const {group, resource, namespaced, kind} = await resourceNamed(cluster, word);
  const isSubresource = second !== undefined && !flag && (named !== undefined || subresources.test(second));
  const name = named ?? (isSubresource ? undefined : second);
  // As on the server, a Namespace is in itself.
  const namespace = namespaced
    ? cluster.namespace
    : kind === 'Namespace' && verb !== 'create'
      ? name
      : undefined;
  const access = {verb, group, resource, subresource: isSubresource ? second : flag, name, namespace};

  // Unlike `cluster.can`, this keeps the authorizer's reason, which names the binding.
  const {status} = await cluster.call<{status: {allowed: boolean; reason?: string}}>(
    'POST',
    '/apis/authorization.k8s.io/v1/selfsubjectaccessreviews',
    {body: {spec: {resourceAttributes: access}}},
  );
  const {allowed, reason: message} = status;
  const common = {user: view.user, access, message: message || undefined};
  if (allowed) {
    const [, by, binding = '', roleKind = '', role = '', subjectKind = '', subject = ''] =
      grantSyntax.exec(message ?? '') ?? [];
    const grantedBy = by
      ? {
          kind: by,
          name: binding,
          role: {kind: roleKind, name: role},
          subject: {kind: subjectKind, name: subject},
        }
      : undefined;
    return {outcome: 'allowed', ...common, grantedBy, reasons: [], unread: []};
  }
  const explanation = await view.withReads(() =>
    explainAccess(evaluationContextOf(view, namespace), view.user, access),
  );
  const problem = message || 'no binding grants it';
  return {
    outcome: 'refused',
    ...common,
    reasons: [{stage: 'rbac', problem, message: problem, ...explanation}],
    unread: [...view.unread].sort(),
  };
}

export function formatAccess(
  {outcome, user, access, grantedBy, message, reasons, unread}: AccessReport,
  paint: Paint,
): string {
  const may = outcome === 'allowed' ? paint('green', 'may') : paint('red', 'may not');
  const grant = grantedBy
    ? `${grantedBy.kind} ${grantedBy.name}, which gives ${grantedBy.role.kind} ${grantedBy.role.name} to ${grantedBy.subject.kind} ${grantedBy.subject.name}`
    : (message ??
      (user.groups.includes('system:masters')
        ? 'the group system:masters, which needs no binding'
        : 'an authorizer that gives no reason'));
  const isWrite = /^(create|update|patch|delete)/.test(access.verb);
  const lines = [
    `${printable(user.username)} ${may} ${printable(formatAccessAttributes(access))}.`,
    ...(outcome === 'allowed' ? [`  granted by: ${printable(grant)}`] : []),
    ...(outcome === 'allowed' && isWrite
      ? ['  note: policies and quota still judge each request; -f FILE asks them too']
      : []),
    ...reasons.flatMap((each, index) => formatFinding(`${index + 1}.`, each, paint)),
    ...unreadLines(unread, paint).flatMap(line => ['', line]),
  ];
  return `${lines.join('\n')}\n`;
}
