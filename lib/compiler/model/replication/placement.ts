// The namespace that a copy goes to, and whether it stays when it is no longer rendered.
import {isBinding} from '../../../kube/core/bindings.js';
import {builtInKind} from '../../../kube/core/kinds.js';
import type {KubeObject} from '../../../kube/core/object.js';
import {webhookNamespace} from '../../format/names.js';
import {type FieldDiagnostic, FieldReporter} from '../checks/field.js';
import {checkDnsLabel} from '../checks/names.js';
import type {Settings} from '../types.js';
import type {Sources} from './sources.js';
import {isTenantResource, type Run} from './target.js';

/** A content, with the namespace that its item states. */
export type Item = {content: KubeObject; stated: string | undefined};

type Placement = {namespace: string | undefined; isKept: boolean; problems: FieldDiagnostic[]};

/** Deleting a claim, or an object that an operator acts on, can delete data. */
function mayHoldData(content: KubeObject): boolean {
  return !builtInKind(content) || /^(PersistentVolume(Claim)?|CustomResourceDefinition)$/.test(content.kind);
}

function checkClusterScoped(run: Run, settings: Settings, at: FieldReporter): void {
  if (isTenantResource(run.origin.value))
    at.error(
      'copy-outside-tenant',
      'a TenantResource copies only into namespaces',
      'have an administrator write a GlobalTenantResource',
    );
  else if (run.namespace && settings.webhook.enabled)
    at.error(
      'not-supported',
      'it is in no namespace, and for a self-service namespace the webhook writes only inside it',
      'set scope: Tenant',
    );
}

export function placementOf(
  run: Run,
  {content, stated}: Item,
  {settings, sources}: {settings: Settings; sources: Sources},
): Placement {
  const namespaced = sources.kindOf(content)?.namespaced;
  const namespace = namespaced === false ? undefined : (run.namespace?.name ?? stated);
  const deletion = run.block.policy?.deletion;
  const prunes = deletion ? deletion === 'Remove' : run.origin.value.spec.pruningOnDelete;
  const isKept = prunes === undefined ? mayHoldData(content) : !prunes;

  const problems = FieldReporter.check([], root => {
    const at = root.in('metadata', 'namespace');
    if (namespaced === false) checkClusterScoped(run, settings, root.in('kind'));
    else if (namespaced && namespace === undefined)
      at.error(
        'missing-field',
        'outside the scope Namespace, a copy states its own',
        'set it, or set scope: Namespace',
      );
    else if (namespace === webhookNamespace)
      at.error('namespace-reserved', "it is the webhook's own", 'choose another namespace');
    else if (namespace !== undefined && !run.namespace) checkDnsLabel(namespace, at);

    if (run.namespace && stated !== undefined && stated !== namespace && namespaced !== false)
      at.warn(
        'no-effect',
        'in the scope Namespace, each copy goes to the namespace that it is made for',
        'remove it, or set scope: Tenant',
      );
    if (isKept && isBinding(content))
      root.error(
        'not-supported',
        'a binding that is never pruned would grant after it has left Git',
        'move it to a block with policy.deletion: Remove',
      );
  });
  return {namespace, isKept, problems};
}
