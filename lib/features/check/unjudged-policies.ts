// The policies among a cluster's objects that `check` does not run.
import {hooksName} from '../../compiler/format/names.js';
import {isPolicyOrBinding} from '../../kube/core/kinds.js';
import {groupOf, type KubeObject} from '../../kube/core/object.js';
import {valueAt} from '../../util/field-path.js';
import {groupBy} from '../../util/group-by.js';
import {someOf} from '../../util/text.js';
import type {Made} from './custom-kinds.js';

const engines: [group: RegExp, name: string][] = [
  [/^(policies\.)?kyverno\.io$/, 'Kyverno'],
  [/^(templates|constraints|mutations)\.gatekeeper\.sh$/, 'Gatekeeper'],
  [/^policies\.kubewarden\.io$/, 'Kubewarden'],
  [/^policy\.jspolicy\.com$/, 'jsPolicy'],
  [/^policy\.sigstore\.dev$/, "Sigstore's policy-controller"],
];

const engineOf = ({apiVersion}: KubeObject): string | undefined =>
  engines.find(([group]) => group.test(groupOf(apiVersion)))?.[1];

/** A test for the policies that none of these objects binds. */
export function isUnboundAmong(objects: readonly KubeObject[]): (object: KubeObject) => boolean {
  const bound = new Set(
    objects.filter(isPolicyOrBinding).map(each => `${each.kind}/${valueAt(each, ['spec', 'policyName'])}`),
  );
  return object =>
    isPolicyOrBinding(object) &&
    object.kind.endsWith('Policy') &&
    !bound.has(`${object.kind}Binding/${object.metadata.name}`);
}

/** Beside a bound policy, these are the objects by which a request can be refused. */
function judges({kind, metadata}: KubeObject): boolean {
  if (kind === 'Namespace')
    return Object.keys(metadata.labels ?? {}).some(key => key.startsWith('pod-security.'));
  return /^((Cluster)?RoleBinding|LimitRange|ResourceQuota|CustomResourceDefinition)$/.test(kind);
}

function ofOtherEngines(objects: readonly KubeObject[]): [engine: string, names: string][] {
  return [...groupBy(objects, engineOf)].flatMap(([engine, policies]): [string, string][] =>
    engine ? [[engine, someOf(policies.map(({kind, metadata}) => `${kind} ${metadata.name}`))]] : [],
  );
}

/** What was given to judge by and is not run cannot be told. What only passes through a repository is assumed. */
export function unjudgedPolicies(
  given: readonly KubeObject[],
  rendered: readonly KubeObject[] | undefined,
): Omit<Made, 'requests'> {
  const unknowns = ofOtherEngines(given).map(
    ([engine, names]) => `check does not run ${engine}, so nothing was judged by ${names}`,
  );
  const isUnbound = isUnboundAmong(given);
  const policies = given.filter(each => isPolicyOrBinding(each) && each.kind.endsWith('Policy'));
  if (!rendered && unknowns.length === 0 && policies.every(isUnbound) && !given.some(judges)) {
    const names = someOf(policies.map(({metadata}) => metadata.name));
    unknowns.push(
      `nothing was judged, since ${names ? `no binding names ${names}` : '--policies holds no policy, quota, LimitRange or RoleBinding'}`,
    );
  }
  const hooks = [...given, ...(rendered ?? [])].filter(
    ({kind, metadata}) => kind.endsWith('WebhookConfiguration') && !metadata.name.startsWith(hooksName),
  );
  const assumptions = [
    ...ofOtherEngines(rendered ?? []).map(([engine, names]) => `${engine} has no objection by ${names}`),
    ...(hooks.length > 0
      ? [`the webhooks of ${someOf(hooks.map(({metadata}) => metadata.name))} have no objection`]
      : []),
  ];
  return {unknowns, assumptions};
}
