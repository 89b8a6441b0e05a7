import {writerOf} from '../../../compiler/format/ownership.js';
import {identityOf} from '../../../kube/core/object.js';
import {subjectKey} from '../../../kube/core/subjects.js';
import type {Subject} from '../../../kube/core/types.js';
import {isBinding, roleOf, subjectsOf} from '../access.js';
import type {PlanState} from '../state.js';
import type {LiveFindings, TenantPlan} from '../types.js';
import type {Contents} from './usage.js';

/**
 * The bindings that owners made, and that go on granting what the change takes away: a role of someone who
 * loses one, or of an account that a move puts in another tenant than the namespace in which it is bound.
 */
export function stillGranted(
  plan: TenantPlan,
  selfService: string[],
  [before, after]: [PlanState, PlanState],
  contents: Contents,
): LiveFindings['stillGranted'] {
  const losses = plan.access.filter(({change}) => change === 'loses');
  const loses = (subject: Subject, namespace: string): boolean =>
    losses.some(
      loss =>
        subjectKey(loss.subject) === subjectKey(subject) &&
        (loss.namespaces?.includes(namespace) || selfService.includes(namespace)),
    );
  const isParted = ({kind, namespace: accountNamespace = ''}: Subject, namespace: string): boolean => {
    const [was, is] = [before, after].map(
      ({namespaces}) => namespaces.get(accountNamespace)?.tenant === namespaces.get(namespace)?.tenant,
    );
    return kind === 'ServiceAccount' && was === true && !is && after.namespaces.has(namespace);
  };

  // A namespace that moves is looked at once, under the tenant that it leaves.
  const own = [...before.namespaces].filter(([, {tenant}]) => tenant === plan.name).map(([name]) => name);
  return [...own, ...selfService].flatMap(namespace =>
    contents(namespace)
      .filter(isBinding)
      .filter(binding => !writerOf(binding) && !after.objects.has(identityOf(binding)))
      .flatMap(binding =>
        subjectsOf(binding)
          .filter(subject => loses(subject, namespace) || isParted(subject, namespace))
          .map(subject => ({namespace, binding: binding.metadata.name, subject, role: roleOf(binding)})),
      ),
  );
}
