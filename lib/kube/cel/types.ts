/** A result as plain data. Whole numbers beyond 2^53 lose precision; an empty optional is null. */
export type Json = null | boolean | number | string | Json[] | {[key: string]: Json};

/**
 * What an expression came to. `error` is what the API server would raise too, in its words where
 * we know them. `unknown` means that we could not tell, and says nothing about the server's answer.
 * `cost` is the server's runtime cost, with that of every variable which this evaluation computed.
 */
export type EvalResult =
  | {kind: 'value'; value: Json; type: string; cost: number}
  | {kind: 'error'; stage: 'compile' | 'run'; message: string; cost: number}
  | {kind: 'unknown'; reason: string; cost: number};

/** An entry of a policy's `spec.variables`. */
export type Variable = {name: string; expression: string};

/** One `check()` of the `authorizer` library. Attributes that the expression left out are empty. */
export type AuthorizerCheck = {
  /** Set after `authorizer.serviceAccount(...)`. Otherwise the question is about the requester. */
  serviceAccount?: {namespace: string; name: string};
  verb: string;
} & ({path: string} | ResourceAttributes);

export type ResourceAttributes = {
  group: string;
  resource: string;
  subresource: string;
  namespace: string;
  name: string;
  fieldSelector?: string;
  labelSelector?: string;
};

export type AuthorizerDecision = {allowed: boolean; reason?: string} | {unknown: string};
export type Authorize = (question: AuthorizerCheck) => AuthorizerDecision;

/** A fault found without running the expression. Line and column count from 1, within its text. */
export type ExpressionProblem = {
  code: 'syntax' | 'unknown-function' | 'unknown-variable' | 'too-new' | 'type' | 'literal';
  message: string;
  line: number;
  column: number;
};

export type ExpressionOptions = {
  /** The names in scope, such as `object` and `params`. */
  inputs: readonly string[];
  /** The variables that the expression may use: for a variable, those before it. */
  variables?: readonly Variable[];
  /** The minor version of the cluster that must accept the expression: 36 for Kubernetes 1.36. */
  minor?: number;
  /** Whether `Object{...}`, `JSONPatch{...}` and `jsonpatch.escapeKey` exist, as in a mutation. */
  mutation?: boolean;
  /** The types that the result may have, such as `bool`. The server does not let `dyn` stand in. */
  result?: readonly string[];
};

/** A value that a deciding part saw. It has no `value` if the field is absent. */
export type Seen = {text: string; value?: Json; path?: string};

/** One of the smallest parts that decided an expression. */
export type Cause = {
  /** The part's source text. */
  text: string;
  /** What the part came to. Under a `!`, `true` is what made the whole false. */
  outcome: EvalResult;
  /** The operands that are not literals, with paths such as `object.spec.containers[1].image`. */
  seen: Seen[];
  /** The elements that the enclosing macros had reached, outermost first, by variable name. */
  elements: Seen[];
  /** The variables through which the part was reached, outermost first. */
  variables: string[];
};
