import {policyName, type ValidatingPolicy} from '../policy.js';
import {budgetMovePolicy, budgetSharePolicy} from './budgets.js';
import {selfServicePolicy} from './self-service.js';

/** The policies that exist only with the webhook on. */
export function webhookPolicies(): ValidatingPolicy[] {
  return [selfServicePolicy(), budgetSharePolicy(), budgetMovePolicy()];
}

export const webhookPolicyNames: string[] = webhookPolicies().map(({topic}) => policyName(topic));
