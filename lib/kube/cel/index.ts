// CEL as the Kubernetes 1.36 API server runs it in admission policies.
export {checkExpression} from './check.js';
export {authorizer} from './library/authorizer.js';
export {costLimits} from './limits.js';
export {createScope, evaluate, type Scope, unknownValue} from './scope.js';
export {trace} from './trace.js';
export type * from './types.js';
