import {decode} from '../admission/index.js';
import {lintPolicies} from '../admission/lint.js';
import type {Diagnostic} from '../diagnostic.js';
import type {KubeObject} from '../kube/object.js';
import type {Sourced} from '../model/types.js';
import {errorAt} from '../source/problem.js';

/** What no cluster could hold among the objects of `--policies`. Judging by those would mislead. */
export function lintGiven(given: readonly Sourced<KubeObject>[], minor: number | undefined): Diagnostic[] {
  const others = given.filter(({value}) => !/AdmissionPolicy(Binding)?$/.test(value.kind));
  return [
    // A newer cluster may have the function. If a manifest reaches it, the answer is "could not tell".
    ...lintPolicies(given, minor).map(each =>
      each.code === 'policy-unknown-function' ? {...each, severity: 'warning' as const} : each,
    ),
    ...others.flatMap(({value, locate}) =>
      decode(value).errors.map(({path, message}) =>
        errorAt(locate(path), 'wrong-type', message, 'correct the value'),
      ),
    ),
  ];
}
