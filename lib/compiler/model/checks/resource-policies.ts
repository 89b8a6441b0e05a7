import {nanosPerUnit} from '../../../kube/core/quantity.js';
import type {Quantity, WorkloadRules} from '../generated/types.js';
import {type FieldReporter, isTemplate} from './field.js';
import {checkQuantity, checkResourceName, containerResources} from './quota.js';

const code = 'invalid-resource-policy';

function checkValue(
  name: string,
  {policy, value}: {policy: string; value?: Quantity},
  at: FieldReporter,
): void {
  if (policy !== 'Default' && policy !== 'Ratio') {
    if (value !== undefined)
      at.in('value').error(code, `${policy} takes no value`, 'remove it, or use the policy Default');
    return;
  }
  if (value === undefined) return at.error(code, `${policy} needs a value`, 'add value');
  if (isTemplate(String(value))) return;
  const nanos = checkQuantity(value, at.in('value'), policy === 'Ratio' ? '' : name);
  if (policy === 'Ratio' && nanos !== undefined && nanos < nanosPerUnit) {
    at.in('value').error(code, 'a limit cannot be below its request', 'write a ratio of 1 or more');
  }
}

export function checkResourcePolicies({resources, targets}: WorkloadRules, workloads: FieldReporter): void {
  if (!resources) return;
  const at = workloads.in('resources');
  const {requests = {}, limits = {}} = resources;
  if (Object.keys({...requests, ...limits}).length === 0)
    at.error(code, 'it has no policy', 'add requests or limits');
  workloads.each({targets}, 'targets', (target, at) => {
    if (target !== 'pod/ephemeralcontainers' && target !== 'pod/volumes') return;
    at.error(code, `${target} have no resources`, 'move resources to a rule of its own');
  });

  for (const [side, policies] of Object.entries({requests, limits})) {
    for (const [name, entry] of Object.entries(policies)) {
      const here = at.in(side, name);
      checkValue(name, entry, here);
      if (isTemplate(name)) continue;
      checkResourceName(name, containerResources, here);
      if (targets?.includes('pod') && !/^(?:cpu$|memory$|hugepages-)/.test(name)) {
        here.error(code, 'a Pod as a whole has only cpu, memory and huge pages', 'take pod out of targets');
      }
      if (entry.policy === 'Ratio' && !containerResources.includes(name)) {
        here
          .in('policy')
          .error(code, `Ratio works only for ${containerResources.join(', ')}`, 'use MatchRequest');
      }
      if (['Ratio', 'MatchRequest'].includes(entry.policy) && requests[name]?.policy === 'Remove') {
        here
          .in('policy')
          .error(
            code,
            `${entry.policy} needs the request that this rule removes`,
            'change one of the two policies',
          );
      }
    }
  }
}
