// What the plugin adds so that fixed shares hold under Argo CD from turning the webhook on until a replica runs.
// `render` leaves it out: another tool would apply these quotas over the shares that the webhook has moved.
import {countedResources} from '../../compiler/format/budgets.js';
import {hookLabels, labelKeys, quotaKeys} from '../../compiler/format/keys.js';
import {policyName} from '../../compiler/format/names.js';
import {storedKey} from '../../compiler/format/namespace-data.js';
import {hasMutatingPolicies} from '../../compiler/model/mutation.js';
import type {Model} from '../../compiler/model/types.js';
import {cel, literal, metadataIn} from '../../compiler/policies/cel.js';
import {hasLabels, resourceRule} from '../../compiler/policies/policy.js';
import {namedExpressions} from '../../compiler/policies/render-policy.js';
import {argoKeys, waves} from '../../compiler/render/metadata.js';
import {inApplyOrder} from '../../compiler/render/order.js';
import {budgetsOf, fixedQuotas, splitBudgets} from '../../compiler/render/quota.js';
import type {Rendering} from '../../compiler/render/render.js';
import {kinds} from '../../kube/core/kinds.js';
import {descriptionAnnotation, type KubeObject} from '../../kube/core/object.js';

export function withFixedShares({model, shared, tenants}: Rendering & {model: Model}): Rendering {
  const budgeted = model.tenants.filter(tenant => budgetsOf(tenant).length > 0);
  if (!model.settings.webhook.enabled || budgeted.length === 0) return {shared, tenants};
  const parts = budgeted.map((tenant): [string, KubeObject[]] => {
    const quotas = fixedQuotas(tenant, splitBudgets(tenant).splits).map(skipped);
    return [tenant.name, inApplyOrder([...(tenants.get(tenant.name) ?? []), ...quotas])];
  });
  return {
    shared: inApplyOrder([...shared, ...(hasMutatingPolicies(model.settings) ? fixedSharesPolicy() : [])]),
    tenants: new Map([...tenants, ...parts]),
  };
}

/** Argo CD does not apply, compare or prune such an object, so the live one stays as it is, or stays absent. */
function skipped(quota: KubeObject): KubeObject {
  const annotations = {...quota.metadata.annotations, 'argocd.argoproj.io/hook': 'Skip'};
  return {...quota, metadata: {...quota.metadata, annotations}};
}

/**
 * Git cannot know which namespaces have their quotas already, so the API server looks, in the very write that puts a
 * Namespace under the webhook. These objects bear no marker: `apply` and `doctor` do not render them, and let them be.
 */
function fixedSharesPolicy(): KubeObject[] {
  const {apiVersion} = kinds.mutatingPolicy;
  const name = policyName('fixed-shares');
  const annotations = {[argoKeys.wave]: waves.policies};
  const everything = {matchPolicy: 'Equivalent', namespaceSelector: {}, objectSelector: {}};
  const stored = (object: string, list: 'budgets' | 'live-fixed-shares'): string =>
    `${metadataIn(object, 'annotations')}[?'${storedKey(list)}'].orValue('')`;
  const resourceOfEntry = countedResources
    .map(
      ([pattern, resource]) =>
        `entry.matches(${literal(pattern)}) ? ${resource ? literal(resource) : `entry.replace('count/', '', 1)`} : `,
    )
    .join('');
  const spec = {
    failurePolicy: 'Ignore',
    reinvocationPolicy: 'Never',
    paramKind: {apiVersion: 'v1', kind: 'ResourceQuota'},
    matchConstraints: {...everything, resourceRules: [resourceRule('', ['namespaces'], ['UPDATE'], '*')]},
    matchConditions: namedExpressions({
      'changes-budgets': `${stored('object', 'budgets')} != ${stored('oldObject', 'budgets')}`,
    }),
    variables: namedExpressions({
      before: stored('object', 'live-fixed-shares'),
      limited: cel`
        // The API server limits what a quota's status lists.
        params == null || !('${quotaKeys.budget}' in ${metadataIn('params', 'annotations')}) ? []
        : dyn(params).?status.?hard.orValue({}).map(entry, dyn(params).metadata.name + ':' + (${resourceOfEntry}'pods'))`,
      after: cel`${stored('object', 'budgets')}.split(' ')
        .filter(token, token in variables.before.split(' ') || token in variables.limited).join(' ')`,
    }),
    mutations: [
      {
        patchType: 'JSONPatch',
        jsonPatch: {
          expression: cel`variables.after == variables.before ? [] : [JSONPatch{op: 'add', path: '/metadata/annotations/${storedKey('live-fixed-shares').replace('/', '~1')}', value: variables.after}]`,
        },
      },
    ],
  };
  const binding = (suffix: string, more: object): KubeObject => ({
    apiVersion,
    kind: kinds.mutatingPolicyBinding.kind,
    metadata: {name: name + suffix, annotations},
    spec: {
      policyName: name,
      matchResources: {...everything, objectSelector: hasLabels(hookLabels.budgets)},
      ...more,
    },
  });
  const description =
    'Lists on a Namespace the fixed shares that it has when the webhook is turned on, so that they hold until a replica takes them over.';
  return [
    {
      apiVersion,
      kind: kinds.mutatingPolicy.kind,
      metadata: {name, annotations: {...annotations, [descriptionAnnotation]: description}},
      spec,
    },
    // Once for each quota from Git in the namespace.
    binding('', {
      paramRef: {selector: {matchLabels: {[labelKeys.managedBy]: 'git'}}, parameterNotFoundAction: 'Allow'},
    }),
    // And once with none, so that the list also loses a budget whose last quota is pruned.
    binding('-removed', {}),
  ];
}
