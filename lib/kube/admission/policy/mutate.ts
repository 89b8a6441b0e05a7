import {CannotTell} from '../../../util/errors.js';
import {evaluate} from '../../cel/scope.js';
import type {KubeObject} from '../../core/object.js';
import type {AdmissionRun} from '../review.js';
import {crdSchemaOf} from '../state.js';
import {forPolicy, invocationsOf} from './invoke.js';
import {applyConfiguration, applyJsonPatch, BadPatch} from './patch.js';
import {reportError} from './report.js';
import {errorText, matchesConditions, policyScopeOf} from './scope.js';
import type {Invocation, Mutation} from './types.js';

export type MutationSteps = {
  /** The built-in plugins, which run ahead of the policies in each pass. */
  plugins(): void;
  /** What the server does to the result of each mutation. May throw `BadPatch`. */
  settle(object: KubeObject): KubeObject;
};

/** The mutating pass. If a policy ran, it is repeated once, with the policies that ask for that. */
export function runMutatingPass(review: AdmissionRun, {plugins, settle}: MutationSteps): void {
  const keyOf = ({binding, param}: Invocation): string =>
    `${binding?.metadata.name}/${param?.metadata.namespace}/${param?.metadata.name}`;

  function pass(isDue: (invocation: Invocation) => boolean): Invocation[] {
    plugins();
    const ran: Invocation[] = [];
    for (const invocation of review.object ? invocationsOf(review, 'MutatingAdmissionPolicy') : []) {
      forPolicy(review, invocation.policy, () => {
        const matches = matchesConditions(review, invocation);
        if (typeof matches === 'string') reportError(review, invocation, {cause: 'error', text: matches});
        if (matches !== true || !isDue(invocation)) return;
        ran.push(invocation);
        invocation.policy.spec.mutations?.forEach((each, index) =>
          mutate(review, invocation, each, index, settle),
        );
      });
    }
    return ran;
  }

  const ran = pass(() => true);
  const again = new Set(ran.filter(({policy}) => policy.spec.reinvocationPolicy === 'IfNeeded').map(keyOf));
  if (ran.length > 0) pass(invocation => again.has(keyOf(invocation)));
}

function mutate(
  review: AdmissionRun,
  invocation: Invocation,
  mutation: Mutation,
  index: number,
  settle: MutationSteps['settle'],
): void {
  const {object, state} = review;
  const isJsonPatch = mutation.patchType === 'JSONPatch';
  const expression = (isJsonPatch ? mutation.jsonPatch : mutation.applyConfiguration)?.expression;
  if (!object || !expression) return;
  const scope = policyScopeOf(review, invocation, 'whole');
  const fail = (text: string): void =>
    reportError(review, invocation, {cause: 'error', text, index, expression, scope});

  const outcome = evaluate(expression, scope);
  if (outcome.kind === 'unknown') throw new CannotTell(outcome.reason);
  if (outcome.kind === 'error') return fail(errorText(expression, outcome));
  if (Array.isArray(outcome.value) && outcome.value.length === 0) return;
  try {
    review.object = settle(
      isJsonPatch
        ? applyJsonPatch(object, outcome.value)
        : applyConfiguration(object, outcome.value, crdSchemaOf(state, object)),
    );
  } catch (error) {
    if (!(error instanceof BadPatch)) throw error;
    fail(error.message);
  }
}
