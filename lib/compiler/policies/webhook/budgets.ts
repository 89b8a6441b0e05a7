// What keeps a tenant-wide budget whole while the webhook holds its quotas.
import {hookLabels, labelKeys} from '../../format/keys.js';
import {cel, literal, storedList, when} from '../cel.js';
import {hasLabels, type MatchRule, resourceRule, type ValidatingPolicy} from '../policy.js';
import {isRenderedIn} from '../rendered-marker.js';
import {violation} from '../violations.js';

/** The updates that can take more of a quota, by the resource that they change. */
export const growingUpdates: Record<string, string> = {
  persistentvolumeclaims: 'persistentvolumeclaims',
  pods: 'pods/resize',
  services: 'services',
};

export const mayTakeQuota = cel`
  oldObject == null
  || ['containers', 'ports', 'resources', 'type'].exists(field, dyn(object).spec[?field] != dyn(oldObject).spec[?field])`;

export function budgetSharePolicy(): ValidatingPolicy {
  const resources: MatchRule[] = [
    resourceRule('*', ['*'], ['CREATE']),
    resourceRule('', Object.values(growingUpdates), ['UPDATE']),
  ];
  const waiting = violation('share-pending', {
    path: `'quota'`,
    value: `token.split(':')[0]`,
    allowed: literal(
      'Try again in a moment. If this lasts, ask an administrator whether capsule-webhook runs',
    ),
  });
  return {
    topic: 'budget-share',
    description:
      'Protects a tenant-wide budget from every caller until the webhook has given this namespace its share. With no quota yet, the namespace would be unlimited.',
    resources,
    bindings: [{namespaceSelector: hasLabels(hookLabels.budgets)}],
    conditions: {'may-take-quota': mayTakeQuota},
    skip: cel`
      // What is rendered always passes, above all the quota itself.
      ${isRenderedIn('object')}`,
    variables: {
      requested: `request.resource.resource + (request.resource.group == '' ? '' : '.' + request.resource.group)`,
    },
    violations: cel`
      // A token is <quota>:<resource>. Git lists those that the namespace needs, and the webhook those in force.
      ${storedList('budgets')}.map(token,
        token.endsWith(':' + variables.requested) && !(token in ${storedList('live-shares')})
        // Fixed shares hold until the webhook has taken their quotas over.
        && !(token in ${storedList('live-fixed-shares')}), ${waiting})`,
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
  const early = violation('count-too-early', {
    path: `'status.used[' + name + ']'`,
    value: 'amount',
    allowed: literal('The quota controller counts again by itself'),
  });
  return {
    topic: 'budget-move',
    description:
      "Protects a tenant-wide budget from Kubernetes' quota controller, whose new count after a share changes can miss requests that are being stored. The controller then counts again.",
    resources: [resourceRule('', ['resourcequotas/status'], ['UPDATE'])],
    bindings: [
      {
        namespaceSelector: hasLabels(hookLabels.budgets),
        objectSelector: {matchLabels: {[labelKeys.managedBy]: 'webhook'}},
      },
    ],
    conditions: {'changes-the-share': `dyn(object).?status.?hard != dyn(oldObject).?status.?hard`},
    readsRules: false,
    variables: {
      lastWrite: cel`
        // CEL has no clock, so the times come from managedFields.
        ${lastStatusWrite('oldObject')}`,
      thisWrite: lastStatusWrite('object'),
    },
    violations: when(
      `variables.lastWrite > timestamp(0) && variables.thisWrite - variables.lastWrite <= duration('${inFlight}')`,
      cel`${used('object')}.transformList(name, amount,
        quantity(amount).isLessThan(quantity(${used('oldObject')}[?name].orValue('0'))), ${early})`,
    ),
  };
}
