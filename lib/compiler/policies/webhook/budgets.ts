// What keeps a tenant-wide budget whole while the webhook holds its quotas.
import {hookLabels, webhookKeys} from '../../format/budgets.js';
import {labelKeys} from '../../format/keys.js';
import {cel, metadataIn, when, words} from '../cel.js';
import {finding, hasLabels, type MatchRule, resourceRule, type ValidatingPolicy} from '../policy.js';

/** The updates that can take more of a quota, by the resource that they change. */
export const growingUpdates: Record<string, string> = {
  persistentvolumeclaims: 'persistentvolumeclaims',
  pods: 'pods/resize',
  services: 'services',
};

export const mayTakeQuota = cel`
  oldObject == null
  || ['containers', 'ports', 'resources', 'type'].exists(field, dyn(object).spec[?field] != dyn(oldObject).spec[?field])`;

/** A namespace with no quota yet would be unlimited. */
export function budgetSharePolicy(): ValidatingPolicy {
  const resources: MatchRule[] = [
    resourceRule('*', ['*'], ['CREATE']),
    resourceRule('', Object.values(growingUpdates), ['UPDATE']),
  ];
  const requested = `':' + request.resource.resource + (request.resource.group == '' ? '' : '.' + request.resource.group)`;
  const waiting = finding({
    path: `'quota'`,
    value: `token.split(':')[0]`,
    field: `'tenant-wide budget'`,
    problem: `'has not yet got its share in this namespace'`,
    allowed: `'Try again in a moment. If this lasts, ask an administrator whether capsule-webhook runs'`,
  });
  return {
    topic: 'budget-share',
    resources,
    bindings: [{namespaceSelector: hasLabels(hookLabels.budgets)}],
    conditions: {'may-take-quota': mayTakeQuota},
    // No rule may refuse what we render, least of all the quota itself.
    skip: `'${labelKeys.managedBy}' in ${metadataIn('object', 'labels')}`,
    findings: `${words(webhookKeys.budgets)}.map(token, token.endsWith(${requested}) && !(token in ${words(webhookKeys.liveShares)}), ${waiting})`,
  };
}

/** How long an object that was charged may take to be stored and to reach the quota controller. */
const inFlight = '5s';

/**
 * When a share changes, Kubernetes' quota controller counts anew. It misses requests that were charged but are not
 * yet stored, and their quota would be handed out twice. So a count that is lower is refused while charges are fresh,
 * and the controller repeats it. `managedFields` serves as the clock.
 */
export function budgetMovePolicy(): ValidatingPolicy {
  const lastStatusWrite = (object: string): string => cel`
    ([timestamp(0)] + dyn(${object}).metadata.?managedFields.orValue([])
      .map(entry, entry.?subresource.orValue('') == 'status' && has(entry.time), timestamp(entry.time))).max()`;
  const used = (object: string): string => `dyn(${object}).?status.?used.orValue({})`;
  const early = finding({
    path: `'status.used[' + name + ']'`,
    value: 'amount',
    field: `'tenant-wide budget'`,
    problem: `'may miss requests that are being stored'`,
    allowed: `'The quota controller counts again by itself'`,
  });
  return {
    topic: 'budget-move',
    resources: [resourceRule('', ['resourcequotas/status'], ['UPDATE'])],
    bindings: [
      {
        namespaceSelector: hasLabels(hookLabels.budgets),
        objectSelector: {matchLabels: {[labelKeys.managedBy]: 'webhook'}},
      },
    ],
    conditions: {'changes-the-share': `dyn(object).?status.?hard != dyn(oldObject).?status.?hard`},
    readsRules: 'false',
    findings: when(
      `${lastStatusWrite('oldObject')} > timestamp(0) && ${lastStatusWrite('object')} - ${lastStatusWrite('oldObject')} <= duration('${inFlight}')`,
      cel`${used('object')}.transformList(name, amount,
        quantity(amount).isLessThan(quantity(${used('oldObject')}[?name].orValue('0'))), ${early})`,
    ),
  };
}
