import type {Variable} from '../../cel/types.js';
import type {KubeObject} from '../../core/object.js';
import type {LabelSelector} from '../../core/selector.js';
import type {ValidationAction} from '../types.js';

export type NamedRuleWithOperations = {
  operations?: string[];
  apiGroups?: string[];
  apiVersions?: string[];
  resources?: string[];
  resourceNames?: string[];
  scope?: string;
};

export type MatchResources = {
  namespaceSelector?: LabelSelector;
  objectSelector?: LabelSelector;
  resourceRules?: NamedRuleWithOperations[];
  excludeResourceRules?: NamedRuleWithOperations[];
  matchPolicy?: string;
};

export type Validation = {expression: string; message?: string; messageExpression?: string; reason?: string};

export type Mutation = {
  patchType: string;
  jsonPatch?: {expression?: string};
  applyConfiguration?: {expression?: string};
};

/** A validating or a mutating policy. */
export type AdmissionPolicy = KubeObject & {
  spec: {
    paramKind?: {apiVersion: string; kind: string};
    matchConstraints?: MatchResources;
    matchConditions?: {name: string; expression: string}[];
    failurePolicy?: string;
    variables?: Variable[];
    validations?: Validation[];
    auditAnnotations?: {key: string; valueExpression: string}[];
    mutations?: Mutation[];
    reinvocationPolicy?: string;
  };
};

export type ParamRef = {
  name?: string;
  namespace?: string;
  selector?: LabelSelector;
  parameterNotFoundAction?: string;
};

export type PolicyBinding = KubeObject & {
  spec: {
    policyName?: string;
    paramRef?: ParamRef;
    matchResources?: MatchResources;
    validationActions?: ValidationAction[];
  };
};

export type PolicyKind = 'ValidatingAdmissionPolicy' | 'MutatingAdmissionPolicy';

/** A policy under one binding, with one parameter. `version` is the one in which it sees the object. */
export type Invocation = {
  policy: AdmissionPolicy;
  binding?: PolicyBinding;
  param?: KubeObject;
  version: string;
};
