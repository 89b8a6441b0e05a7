import type {Sourced} from '../../compiler/source/objects.js';
import {decode} from '../../kube/admission/decode.js';
import {lintPolicies} from '../../kube/admission/lint.js';
import {isPolicyOrBinding} from '../../kube/core/kinds.js';
import type {KubeObject} from '../../kube/core/object.js';
import {type Diagnostic, errorAt, warningAt} from '../../util/diagnostic.js';
import {isUnboundAmong} from './unjudged-policies.js';

/** What no cluster could hold among the objects of `--policies`. Judging by those would mislead. */
export function lintClusterObjects(
  given: readonly Sourced<KubeObject>[],
  minor: number | undefined,
  rendered: readonly KubeObject[] = [],
): Diagnostic[] {
  const isUnbound = isUnboundAmong([...given.map(({value}) => value), ...rendered]);
  const others = given.filter(({value}) => !isPolicyOrBinding(value));
  return [
    // A newer cluster may have the function. If a manifest reaches it, the answer is "could not tell".
    ...lintPolicies(given, minor).map(each =>
      each.code === 'policy-unknown-function' ? {...each, severity: 'warning' as const} : each,
    ),
    ...given
      .filter(({value}) => isUnbound(value))
      .map(({value: {kind, metadata}, locate}) =>
        warningAt(
          locate(['metadata', 'name']),
          'policy-unbound',
          `${kind} "${metadata.name}" has no binding among these files, so it judges nothing`,
          `add a ${kind}Binding with policyName: ${metadata.name}`,
        ),
      ),
    ...others.flatMap(({value, locate}) =>
      decode(value).errors.map(({path, message}) =>
        errorAt(locate(path), 'wrong-type', message, 'correct the value'),
      ),
    ),
  ];
}
