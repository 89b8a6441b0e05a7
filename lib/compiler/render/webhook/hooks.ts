// Which requests reach the webhook. A hook can block requests while the webhook is down, so each matches only what it must.
import type {KubeObject} from '../../../kube/core/object.js';
import type {LabelSelector} from '../../../kube/core/types.js';
import {sortedUnique} from '../../../util/text.js';
import {resourcesCountedBy} from '../../format/budgets.js';
import {hookLabels, labelKeys} from '../../format/keys.js';
import {hookName, hooksName, webhookName, webhookNamespace} from '../../format/names.js';
import {hasMutatingPolicies} from '../../model/mutation.js';
import type {RuleSection} from '../../model/rule-kinds/types.js';
import type {Model, Settings} from '../../model/types.js';
import {notAnAdministrator} from '../../policies/callers.js';
import {cel} from '../../policies/cel.js';
import {neededDefaults} from '../../policies/encode.js';
import {hasLabels, type MatchRule, type PolicyDefinition, resourceRule} from '../../policies/policy.js';
import {auditPolicies} from '../../policies/registry.js';
import {namedExpressions} from '../../policies/render-policy.js';
import {growingUpdates, mayTakeQuota} from '../../policies/webhook/budgets.js';
import {usesSelfService} from '../../policies/webhook/self-service.js';
import {budgetsOf} from '../quota.js';
import type {WebhookConfig} from './config.js';
import {metadataHookRules} from './metadata-hooks.js';

type HookSpec = {
  /** Also names the hook. */
  path: string;
  rules: MatchRule[];
  namespaceSelector?: LabelSelector;
  objectSelector?: LabelSelector;
  conditions?: Record<string, string>;
  failsOpen?: boolean;
  /** Whether it stores anything, which it never does for a dry run. */
  writes?: boolean;
  timeoutSeconds?: number;
};

const namespaceHook = {
  rules: [resourceRule('', ['namespaces'], ['CREATE'], 'Cluster')],
  conditions: {...notAnAdministrator, 'an-owner': usesSelfService},
};

const claims = {
  rules: [resourceRule('', ['persistentvolumeclaims'])],
  namespaceSelector: hasLabels(labelKeys.tenant),
};

const selectVolumes: HookSpec = {
  ...claims,
  path: 'volume-selectors',
  rules: [resourceRule('', ['persistentvolumeclaims'], ['CREATE'])],
  conditions: {'selects-a-volume': 'has(object.spec.selector)'},
};

const namedVolumes: HookSpec = {
  ...claims,
  path: 'volume-names',
  conditions: {
    'names-a-volume': `has(object.spec.volumeName) && (oldObject == null || !has(oldObject.spec.volumeName))`,
    // Kubernetes' binder names the volume of every claim.
    'not-the-binder': `oldObject == null || !authorizer.group('').resource('persistentvolumes').check('update').allowed()`,
  },
};

const hostnames: HookSpec = {
  path: 'hostnames',
  rules: [resourceRule('networking.k8s.io', ['ingresses'])],
  namespaceSelector: hasLabels(hookLabels.hostnames),
  conditions: {
    'changes-rules': cel`has(object.spec.rules) && (oldObject == null || object.spec.?rules != oldObject.spec.?rules)`,
  },
  writes: true,
};

function budgetHooks({tenants}: Model): HookSpec[] {
  const entries = tenants.flatMap(budgetsOf).flatMap(({hard}) => Object.keys(hard));
  // The webhook moves a share by writing quotas, so those writes must not themselves wait for a share.
  const consumers = sortedUnique(sortedUnique(entries).flatMap(resourcesCountedBy)).filter(
    name => name !== 'resourcequotas',
  );
  const rules = consumers.flatMap(name => {
    const [resource = '', ...group] = name.split('.');
    const update = Object.hasOwn(growingUpdates, name) ? growingUpdates[name] : undefined;
    return [
      resourceRule(group.join('.'), [resource], ['CREATE']),
      ...(update ? [resourceRule('', [update], ['UPDATE'])] : []),
    ];
  });
  const selecting = {
    namespaceSelector: hasLabels(hookLabels.budgets),
    conditions: {'may-take-quota': mayTakeQuota},
  };
  return rules.length > 0 ? [{path: 'budgets', rules, ...selecting, failsOpen: true, writes: true}] : [];
}

/** A request that a policy would skip is not sent to the webhook, unless telling so takes variables. */
function conditionsOf({conditions, skip}: PolicyDefinition): Record<string, string> {
  return {...conditions, ...(skip && !skip.includes('variables.') && {'not-skipped': `!(${skip})`})};
}

/** A policy on every kind gets a hook on those that the Tenants' rules name. */
function rulesOf({resources}: PolicyDefinition, model: Model, purpose: 'defaults' | 'audit'): MatchRule[] {
  return resources.some(rule => rule.resources.includes('*')) ? metadataHookRules(model, purpose) : resources;
}

function defaultsHooks(model: Model): HookSpec[] {
  return (hasMutatingPolicies(model.settings) ? [] : neededDefaults(model)).map(policy => ({
    path: `defaults/${policy.topic}`,
    rules: rulesOf(policy, model, 'defaults'),
    namespaceSelector: {
      matchExpressions: [
        {key: policy.label, operator: 'Exists'},
        {key: hookLabels.pending, operator: 'DoesNotExist'},
      ],
    },
    conditions: conditionsOf(policy),
  }));
}

function auditHooks(model: Model): HookSpec[] {
  const blocks = model.tenants
    .flatMap(({spec}) => spec.rules ?? [])
    .flatMap(({enforce}) => (enforce?.action === 'audit' ? [enforce] : []));
  const sections = blocks.flatMap(block => Object.keys(block) as RuleSection[]);
  return auditPolicies(sections).map(policy => {
    const {namespaceSelector, objectSelector} = policy.bindings?.[0] ?? {};
    const conditions = {
      ...conditionsOf(policy),
      // An Event about an Event would never end.
      'not-an-event': `request.resource.resource != 'events'`,
      ...(objectSelector && notAnAdministrator),
    };
    const path = `events/${policy.topic}`;
    return {
      path,
      rules: rulesOf(policy, model, 'audit'),
      namespaceSelector,
      objectSelector,
      conditions,
      failsOpen: true,
      writes: true,
      timeoutSeconds: 1,
    };
  });
}

export function hookConfigurations(model: Model, config: WebhookConfig): KubeObject[] {
  const counts = model.tenants.some(({spec}) => spec.namespaceOptions?.quota !== undefined);
  const mutating = [{...namespaceHook, path: 'namespaces'}, selectVolumes, ...defaultsHooks(model)];
  const validating = [
    // A hook of its own, after the policies, so that a namespace which they refuse does not count toward the quota.
    ...(counts ? [{...namespaceHook, path: 'namespace-quota', writes: true}] : []),
    namedVolumes,
    ...(config.hostnames ? [hostnames] : []),
    ...budgetHooks(model),
    ...auditHooks(model),
  ];
  return [
    configuration('Mutating', model.settings, mutating, {reinvocationPolicy: 'Never'}),
    configuration('Validating', model.settings, validating, {}),
  ];
}

/** No `caBundle`: the webhook or cert-manager writes it, and a sync leaves alone a field that it does not set. */
function configuration(type: string, {webhook}: Settings, hooks: HookSpec[], more: object): KubeObject {
  const annotations = {
    // AKS would add to each hook's namespaceSelector, which every sync would then take for drift.
    'admissions.enforcer/disabled': 'true',
    ...(webhook.certificate === 'cert-manager' && {
      'cert-manager.io/inject-ca-from': `${webhookNamespace}/${webhookName}`,
    }),
  };
  return {
    apiVersion: 'admissionregistration.k8s.io/v1',
    kind: `${type}WebhookConfiguration`,
    metadata: {name: hooksName, annotations},
    webhooks: hooks
      .filter(({rules}) => rules.length > 0)
      .map(({path, conditions = {}, ...hook}) => ({
        name: hookName(path.slice(path.lastIndexOf('/') + 1)),
        admissionReviewVersions: ['v1'],
        clientConfig: webhook.url
          ? {url: `${webhook.url.replace(/\/+$/, '')}/${path}`}
          : {service: {namespace: webhookNamespace, name: webhookName, path: `/${path}`, port: 443}},
        failurePolicy: hook.failsOpen ? 'Ignore' : 'Fail',
        matchConditions: namedExpressions(conditions),
        matchPolicy: 'Equivalent',
        namespaceSelector: hook.namespaceSelector ?? {},
        objectSelector: hook.objectSelector ?? {},
        rules: hook.rules,
        sideEffects: hook.writes ? 'NoneOnDryRun' : 'None',
        timeoutSeconds: hook.timeoutSeconds ?? 5,
        ...more,
      }))
      .map(({matchConditions, ...hook}) => (matchConditions.length > 0 ? {...hook, matchConditions} : hook)),
  };
}
