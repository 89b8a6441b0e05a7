import type {KubeObject, TypeMeta} from '../../core/object.js';
import type {MatchResources, ParamRef, ValidatingPolicySpec} from '../../core/types.js';
import type {ValidationAction} from '../types.js';

export type Mutation = {
  patchType: string;
  jsonPatch?: {expression?: string};
  applyConfiguration?: {expression?: string};
};

/** A validating or a mutating policy. */
export type AdmissionPolicy = KubeObject & {
  spec: ValidatingPolicySpec & {
    paramKind?: TypeMeta;
    mutations?: Mutation[];
    reinvocationPolicy?: string;
  };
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
