// Whether the API server holds tenants to their rules.
import {annotationKeys, labelKeys} from '../../compiler/format/keys.js';
import {ownerRole, policyName} from '../../compiler/format/names.js';
import {writerOf} from '../../compiler/format/ownership.js';
import {isKnownFormat, knownFormats} from '../../compiler/format/versions.js';
import {type Client, patchTypes, refTo} from '../../kube/client/client.js';
import {kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import {subjectUsername} from '../../kube/core/subjects.js';
import type {Status, Subject} from '../../kube/core/types.js';
import {impersonationFor, mayUpdateTenants} from '../../tenancy/administrators.js';
import {inParallel} from '../../util/async.js';
import {valueAt} from '../../util/field-path.js';
import {groupBy} from '../../util/group-by.js';
import {isSame} from '../../util/json.js';
import {orList, plural} from '../../util/text.js';
import {ofKind} from '../apply/inventory.js';
import {dryRunApply, planApply} from '../apply/plan.js';
import {isQuotaSynced} from '../apply/readiness.js';
import {formatRef} from '../apply/report.js';
import {expectedPolicies} from './expected-policies.js';
import {
  applyAgain,
  type CheckContext,
  type CheckResult,
  error,
  type HealthProblem,
  warning,
} from './types.js';

/** Before these patches, a policy fails a request in a namespace that its cache has not seen yet. */
const leastPatch: Record<number, number> = {33: 7, 34: 3};

export function serverVersion({
  version: {gitVersion, release, minor},
}: Pick<CheckContext, 'version'>): CheckResult {
  const [, built, patch] = /^v1\.(\d+)\.(\d+)/.exec(gitVersion) ?? [];
  const least = leastPatch[Number(built)] ?? 0;
  const findings = [];
  if (minor < 33)
    findings.push(error(`the policies need Kubernetes 1.33, and this is ${release}`, 'upgrade the cluster'));
  else if (Number(patch) < least)
    findings.push(
      warning(
        `on ${gitVersion}, the first request in a new namespace can fail`,
        `upgrade to 1.${built}.${least} or later`,
      ),
    );
  return {summary: `Kubernetes ${gitVersion}${Number(built) === minor ? '' : `, as ${release}`}`, findings};
}

export function policies(context: CheckContext): CheckResult {
  const {inventory} = context;
  const findings: HealthProblem[] = [];
  for (const expected of expectedPolicies(context)) {
    const live = inventory.get(identityOf(expected));
    if (!live) findings.push(error(`${formatRef(expected)} is missing`, applyAgain));
    else if (!isSame(live['spec'], expected['spec']))
      findings.push(
        warning(
          `${formatRef(expected)} was edited, or comes from another release of capsule-gitops`,
          applyAgain,
        ),
      );
  }

  const ours = [kinds.validatingPolicy, kinds.mutatingPolicy]
    .flatMap(kind => ofKind(inventory, kind))
    .filter(writerOf);
  for (const policy of ours) {
    const warnings = (valueAt(policy, ['status', 'typeChecking', 'expressionWarnings']) ?? []) as {
      fieldRef: string;
      warning: string;
    }[];
    for (const {fieldRef, warning: text} of warnings)
      findings.push(
        warning(
          `${formatRef(policy)} has a type warning at ${fieldRef}: ${text.split('\n')[0]}`,
          'upgrade capsule-gitops, and report this if it stays',
        ),
      );
  }

  for (const namespace of ofKind(inventory, kinds.namespace)) {
    const {labels, annotations} = namespace.metadata;
    const format = annotations?.[annotationKeys.format];
    if (labels?.[labelKeys.tenant] && !isKnownFormat(format))
      findings.push(
        error(
          `the rules of ${formatRef(namespace)} have ${format ? `format ${format}` : 'no format'}, not ${orList(knownFormats)}, so the policies refuse its requests`,
          applyAgain,
        ),
      );
  }
  for (const quota of ofKind(inventory, kinds.resourceQuota).filter(
    live => writerOf(live) && !isQuotaSynced(live),
  ))
    findings.push(
      warning(
        `${formatRef(quota)} is not in force, since its status lags behind`,
        'if this lasts, see that kube-controller-manager runs',
      ),
    );
  return {summary: plural(ours.length, 'policy', 'policies'), findings};
}

/** For each tenant, an owner tries in a dry run to rewrite the rules of a namespace. */
export async function canaries({cluster, inventory}: CheckContext): Promise<CheckResult> {
  const bindings = ofKind(inventory, kinds.roleBinding).filter(
    live => writerOf(live) && valueAt(live, ['roleRef', 'name']) === ownerRole,
  );
  const byTenant = groupBy(bindings, ({metadata}) => metadata.labels?.[labelKeys.capsuleTenant]);
  const tenants = ofKind(inventory, kinds.tenant).map(({metadata}) => metadata.name);
  const outcomes = new Map<string, HealthProblem | 'refused' | undefined>();
  await inParallel(tenants, async tenant =>
    outcomes.set(tenant, await canary(cluster, tenant, byTenant.get(tenant)?.[0])),
  );

  const results = tenants.map(tenant => outcomes.get(tenant));
  const untried = tenants.filter(tenant => outcomes.get(tenant) === undefined);
  return {
    summary: `refused as they should be in ${results.filter(result => result === 'refused').length} of ${plural(tenants.length, 'tenant')}`,
    findings: results.filter(result => typeof result === 'object'),
    notes: untried.map(
      tenant =>
        `tenant "${tenant}" was not tried: it has no namespace, or no owner who is not an administrator`,
    ),
  };
}

async function canary(
  cluster: Client,
  tenant: string,
  binding: KubeObject | undefined,
): Promise<HealthProblem | 'refused' | undefined> {
  const namespace = binding?.metadata.namespace ?? '';
  for (const owner of (binding?.['subjects'] ?? []) as Subject[]) {
    if (await mayUpdateTenants(cluster, owner)) continue;
    const {status, body} = await cluster.request(
      'PATCH',
      await cluster.pathOf(refTo(kinds.namespace, namespace)),
      {
        as: impersonationFor(owner),
        query: {dryRun: 'All'},
        contentType: patchTypes.merge,
        body: {metadata: {annotations: {[annotationKeys.source]: 'canary'}}},
      },
    );
    const {message = `status ${status}`} = body as Status;
    const who = `${owner.kind} "${subjectUsername(owner)}"`;
    if (status < 300)
      return error(
        `tenant "${tenant}": ${who} can rewrite the rules of namespace "${namespace}"`,
        `${applyAgain}; if that does not help, turn on the API server's ValidatingAdmissionPolicy plugin`,
      );
    if (message.includes(`ValidatingAdmissionPolicy '${policyName('')}`)) return 'refused';
    return warning(
      `tenant "${tenant}": a dry run as ${who} did not get as far as our policies: ${message}`,
      'run doctor with the right to impersonate; if you have it, mend what the message names',
    );
  }
  return undefined;
}

export async function drift({cluster, output}: CheckContext): Promise<CheckResult | undefined> {
  if (!output) return undefined;
  const changes = await dryRunApply(cluster, await planApply(cluster, output));
  const words: Record<string, string> = {
    created: 'is missing',
    changed: 'differs from the repository',
    pruned: 'is no longer in the repository',
  };
  return {
    summary: `${plural(output.objects.length, 'object')} compared with the repository`,
    findings: changes.flatMap(({action, object}) =>
      words[action] ? error(`${formatRef(object)} ${words[action]}`, applyAgain) : [],
    ),
  };
}
