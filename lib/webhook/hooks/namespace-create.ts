// The rules and metadata that a self-service namespace gets when it is created.
import {isDeepStrictEqual} from 'node:util';
import {assignedMark, labelKeys, webhookKeys} from '../../compiler/format/keys.js';
import {webhookName} from '../../compiler/format/names.js';
import {tenantIdentity} from '../../compiler/format/promotion.js';
import {namespaceGuard} from '../../compiler/policies/guards/namespace.js';
import {renderValidatingPolicy} from '../../compiler/policies/render-policy.js';
import {namespaceObject} from '../../compiler/render/namespace.js';
import {runValidation} from '../../kube/admission/admit.js';
import {type KubeObject, namespaceNameLabel} from '../../kube/core/object.js';
import {forbid, type HookResponse, type ReviewRequest} from '../review.js';
import {type CachedTenant, newErrors, replicationsUnknown} from '../tenant.js';
import {clusterWith, requestOf, requireEvaluated} from './policies.js';

/** The diagnostics on a name, each with its way out. In Git some are only warnings, since an administrator reviews them. */
const refusedNames: Record<string, (tenant: string, name: string) => string> = {
  'namespace-name': () => 'Use at most 63 lower-case letters, digits and inner hyphens',
  'namespace-reserved': tenant => `Choose another name, such as ${tenant}-dev`,
  'namespace-prefix': (tenant, name) => `Name it ${tenant}-${name}`,
  'namespace-protected': () => 'Choose another name',
  'namespace-shared': () => 'Choose another name',
  'namespace-exempt': () => 'Choose another name',
  'namespace-privileged': () => 'Choose another name',
};

const guarded = clusterWith(() => renderValidatingPolicy(namespaceGuard(true)));

/** A manager of the caller's choosing could keep our keys alive after Git has taken over and dropped them. */
const managedFields = [
  {
    manager: webhookName,
    operation: 'Update',
    apiVersion: 'v1',
    fieldsType: 'FieldsV1',
    fieldsV1: {'f:metadata': {'f:labels': {[`f:${labelKeys.managedBy}`]: {}}}},
  },
];

export function mutateNamespaceCreate(
  view: CachedTenant,
  name: string,
  request: ReviewRequest,
): HookResponse {
  const rendered = renderNew(view, name);
  if (typeof rendered === 'string') return forbid(rendered);

  const given = request.object.metadata;
  const {[labelKeys.managedBy]: _marker, [namespaceNameLabel]: _name, ...ownLabels} = given.labels ?? {};
  const metadata = {
    name,
    labels: {...rendered.metadata.labels, ...ownLabels},
    annotations: {...rendered.metadata.annotations, ...given.annotations},
    ...(given.ownerReferences && {ownerReferences: given.ownerReferences}),
  };
  const finalizers = (
    (request.object['spec'] as {finalizers?: string[]} | undefined)?.finalizers ?? []
  ).filter(each => each !== 'kubernetes');
  const conflict = guardViolation(
    rendered,
    {...rendered, metadata, ...(finalizers.length > 0 && {spec: {finalizers}})},
    request,
  );
  if (conflict) return forbid(conflict);

  const fields = Object.entries({...metadata, managedFields, selfLink: assignedMark});
  return {patch: fields.map(([field, value]) => ({op: 'add', path: `/metadata/${field}`, value}))};
}

/** The Namespace, or why there can be none. Nothing but its name is the caller's, so nobody chooses their own rules. */
function renderNew(view: CachedTenant, name: string): KubeObject | string {
  const tenant = view.object.metadata.name;
  const bare = {
    apiVersion: 'v1',
    kind: 'Namespace',
    metadata: {name, labels: {[labelKeys.capsuleTenant]: tenant}},
  };

  if (view.lacksReplications)
    return `tenant ${tenant}: ${replicationsUnknown}. Try again in a moment, or ask an administrator to sync`;

  // Read as if Git declared it, it meets the checks on names, and gets the defaults of metadata rules.
  const asDeclared = view.resolveDeclared([bare]);
  const knownBefore = new Set(view.resolveDeclared().diagnostics.map(({message}) => message));
  const misnamed = asDeclared.diagnostics.find(
    ({code, message}) => code in refusedNames && !knownBefore.has(message),
  );
  if (misnamed) return `${misnamed.message}. ${refusedNames[misnamed.code]?.(tenant, name)}`;
  const defaults = asDeclared.tenant.namespaces.find(each => each.name === name);

  const full = view.resolve([...view.selfService, {...bare, metadata: {name, labels: defaults?.labels}}]);
  const resolved = full.tenant.namespaces.find(each => each.name === name)!;
  const {metadata} = namespaceObject(full.model, full.tenant, resolved, full.diagnostics);
  const [error] = newErrors(full.diagnostics, view.resolve(view.selfService));
  if (error) return `tenant ${tenant}: the rules for namespace "${name}" cannot be made: ${error}`;

  if (resolved.copyErrors[0])
    return `tenant ${tenant}: the copies for namespace "${name}" cannot be made: ${resolved.copyErrors[0]}`;

  const labels = {...defaults?.labels, ...metadata.labels};
  const annotations = {
    ...defaults?.annotations,
    ...metadata.annotations,
    [webhookKeys.assigned]: tenant,
    [webhookKeys.promotedIn]: tenantIdentity(view.object),
  };
  return {...bare, metadata: {name, labels, annotations}};
}

/** The caller may set on create just what the Namespace guard would let them set a moment later. */
function guardViolation(
  oldObject: KubeObject,
  object: KubeObject,
  request: ReviewRequest,
): string | undefined {
  if (isDeepStrictEqual(oldObject, object)) return undefined;
  const verdict = runValidation(guarded(oldObject), {
    ...requestOf(request),
    operation: 'UPDATE',
    object,
    oldObject,
  });
  requireEvaluated(verdict);
  const [reason] = verdict.reasons;
  return reason && ('text' in reason ? reason.text : reason.message);
}
