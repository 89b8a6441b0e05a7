// The right to create namespaces holds only for those that the webhook has assigned, even if no hook is registered.
import {assignedMark, keyPrefix, labelKeys} from '../../format/keys.js';
import {selfServiceRight} from '../../format/names.js';
import {notAnAdministrator} from '../callers.js';
import {cel, forLabelsAndAnnotations, literal, metadataPath} from '../cel.js';
import {resourceRule, type ValidatingPolicy} from '../policy.js';
import {violation} from '../violations.js';

const {group, resource, verb} = selfServiceRight;
export const usesSelfService = `authorizer.group('${group}').resource('${resource}').check('${verb}').allowed()`;

export function selfServicePolicy(): ValidatingPolicy {
  const unassigned = violation('namespace-unassigned', {
    path: `'namespace'`,
    value: 'variables.name',
    allowed: literal('Ask an administrator to run kubectl capsule doctor'),
  });
  const forged = violation('key-set-by-webhook', {
    path: metadataPath('part', 'key'),
    value: 'value',
    allowed: literal('Remove it. If you are an owner, ask an administrator to run kubectl capsule doctor'),
  });
  return {
    topic: 'self-service',
    description:
      "Protects the cluster from owners' right to create namespaces: it holds only for a Namespace that the webhook has assigned to a tenant, and nobody but an administrator may assign one by hand.",
    resources: [resourceRule('', ['namespaces'], ['CREATE'], '*')],
    bindings: [{}],
    conditions: notAnAdministrator,
    readsRules: false,
    variables: {
      isAssigned: cel`
        // The API server clears selfLink in what a client creates, so only the webhook can have set it.
        dyn(object).metadata.?selfLink.orValue('') == '${assignedMark}'
        // The exception is a server-side apply. The webhook leaves no such manager.
        && !dyn(object).metadata.?managedFields.orValue([]).exists(entry, entry.?operation.orValue('') == 'Apply')`,
      forgedKeys: forLabelsAndAnnotations(
        `variables.metadata[part].transformList(key, value, key.startsWith('${keyPrefix}') || key == '${labelKeys.capsuleTenant}', ${forged})`,
      ),
    },
    // A message cannot ask the authorizer, so the violations are the same for every caller.
    violations: `variables.isAssigned ? [] : size(variables.forgedKeys) > 0 ? variables.forgedKeys : [${unassigned}]`,
    unless: cel`
      // A caller who is no owner has the right from elsewhere, and may create a Namespace outside every tenant.
      (size(variables.forgedKeys) == 0 && !${usesSelfService})`,
  };
}
