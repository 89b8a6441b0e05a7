// The right to create namespaces holds only for those that the webhook has assigned, even if no hook is registered.
import {metadataFields} from '../../../kube/core/object.js';
import {assignedMark, selfServiceRight} from '../../format/budgets.js';
import {keyPrefix, labelKeys} from '../../format/keys.js';
import {isAdministrator} from '../callers.js';
import {cel, concat, metadataIn, metadataPath, objectName} from '../cel.js';
import {finding, resourceRule, type ValidatingPolicy} from '../policy.js';

const {group, resource, verb} = selfServiceRight;
export const usesSelfService = `authorizer.group('${group}').resource('${resource}').check('${verb}').allowed()`;

/** A server-side apply that creates an object keeps the client's `selfLink`. The hook leaves no such manager. */
const isAssigned = cel`
  dyn(object).metadata.?selfLink.orValue('') == '${assignedMark}'
  && !dyn(object).metadata.?managedFields.orValue([]).exists(entry, entry.?operation.orValue('') == 'Apply')`;

export function selfServicePolicy(): ValidatingPolicy {
  const unassigned = finding({
    path: `'namespace'`,
    value: objectName,
    field: `'self-service'`,
    problem: `'was not assigned to a tenant by the webhook'`,
    allowed: `'Ask an administrator to run kubectl capsule doctor'`,
  });
  const claims = metadataFields.map(part => {
    const claim = finding({
      path: metadataPath(part, 'key'),
      value: 'value',
      field: `'self-service'`,
      problem: `'can be set only by the webhook, for an owner of the tenant'`,
      allowed: `'Remove it. If you are an owner, ask an administrator to run kubectl capsule doctor'`,
    });
    const isOurs = `key.startsWith('${keyPrefix}') || key == '${labelKeys.capsuleTenant}'`;
    return `${metadataIn('object', part)}.transformList(key, value, ${isOurs}, ${claim})`;
  });
  return {
    topic: 'self-service',
    resources: [resourceRule('', ['namespaces'], ['CREATE'], '*')],
    bindings: [{}],
    conditions: {'not-an-administrator': `!${isAdministrator}`},
    readsRules: 'false',
    // Messages cannot ask the authorizer, so the findings are the same for every caller.
    variables: {claims: concat(...claims)},
    findings: `(${isAssigned} ? [] : size(variables.claims) > 0 ? variables.claims : [${unassigned}])`,
    unless: `(size(variables.claims) == 0 && !${usesSelfService})`,
  };
}
