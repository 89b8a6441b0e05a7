// What an API server does with a request: RBAC, defaults, policies, quota. It knows nothing of tenants.
import {builtInKind} from '../core/kinds.js';
import type {KubeObject} from '../core/object.js';
import {decode} from './decode.js';
import {usageOf} from './plugins/usage.js';
import type {Amounts} from './resource-lists.js';
import {usualPlural} from './review.js';

export {admit, runMutation as mutate, runValidation as validate} from './admit.js';
export {type Amounts, formatAmounts, qosClassOf} from './resource-lists.js';
export {decode} from './decode.js';
export {inScopeOf} from './plugins/usage.js';
export {
  authorize,
  type Binding,
  bindingsOf,
  type AllowingBinding as Grant,
  bindingsAllowing as grantsOf,
  rulesOfRole,
} from './rbac/authorize.js';
export {ruleAllows, uncoveredRules} from '../core/rbac.js';
export {userNamed} from './review.js';
export {withoutSecrets} from './secrets.js';
export {clusterState, kindKey} from './state.js';
export type * from './types.js';
export {type Dependent, dependentsOf, podsOf} from './workloads.js';

/** What an object takes from a quota, by names such as `requests.cpu` and `count/jobs.batch`. */
export function quotaUsage(object: KubeObject, resource?: string): Amounts {
  return usageOf(
    decode(object).object,
    resource ?? builtInKind(object)?.resource ?? usualPlural(object.kind),
  );
}
