import {annotationKeys, labelKeys} from '../../compiler/format/keys.js';
import type {Model, ResolvedTenant} from '../../compiler/model/types.js';
import type {StringMap} from '../../kube/core/object.js';
import {Refusal} from '../../util/errors.js';
import type {Draft} from './draft.js';
import {type Edit, type Editor, tenantOfNamespace, tenantNamed, tenantNames} from './edit.js';
import {addManifest, changeManifest} from './manifests.js';

export type NewNamespace = {name: string; tenant?: string; labels?: StringMap; annotations?: StringMap};

export function namespaceEditor(request: NewNamespace): Editor {
  return (model, draft) => {
    const {name} = request;
    const holder = tenantOfNamespace(model, name);
    const tenant =
      request.tenant === undefined
        ? (holder ?? tenantByName(model, name))
        : tenantNamed(model, request.tenant);
    const labelled = request.labels?.[labelKeys.capsuleTenant] ?? tenant.name;
    if (labelled !== tenant.name)
      throw new Refusal(
        `the label names tenant "${labelled}", not "${tenant.name}"`,
        'drop it, and use --tenant',
      );
    if (holder === tenant && !hasMetadata(request))
      return {needless: `tenant ${tenant.name} already has namespace ${name}`};
    if (holder)
      throw new Refusal(
        `namespace "${name}" already belongs to tenant "${holder.name}"`,
        'choose another name',
      );

    const declared = model.repository.namespaces.find(({value}) => value.metadata.name === name);
    if (declared) {
      throw new Refusal(
        `${declared.locate([]).file} already declares namespace "${name}", outside any tenant`,
        `choose another name, or label it there with ${labelKeys.capsuleTenant}: ${tenant.name}`,
      );
    }
    return {
      subject: `Add namespace ${name} to tenant ${tenant.name}`,
      branch: `create-namespace-${name}`,
      ...(listsNamespaces(tenant) && !hasMetadata(request)
        ? listIt(tenant, name, draft)
        : declareIt(model, tenant, request, draft)),
      tookEffect: after => tenantOfNamespace(after, name)?.name === tenant.name,
    };
  };
}

type Way = Pick<Edit, 'target' | 'fields' | 'attempts'>;

function listIt({source}: ResolvedTenant, name: string, draft: Draft): Way {
  const path = ['metadata', 'annotations', annotationKeys.namespaces];
  const listed = (source.value.metadata.annotations?.[annotationKeys.namespaces] ?? '').replace(
    /[\s,]+$/,
    '',
  );
  const separator = /,\S/.test(listed) ? ',' : ', ';
  const value = listed === '' ? name : listed + separator + name;
  return {
    target: source.value,
    fields: [path],
    attempts: changeManifest(draft, source, manifest => manifest.set(path, value)),
  };
}

function declareIt(
  model: Model,
  tenant: ResolvedTenant,
  {name, labels, annotations = {}}: NewNamespace,
  draft: Draft,
): Way {
  const metadata = {
    name,
    labels: {...labels, [labelKeys.capsuleTenant]: tenant.name},
    ...(Object.keys(annotations).length > 0 && {annotations}),
  };
  const target = {apiVersion: 'v1', kind: 'Namespace', metadata};
  const sibling = model.repository.namespaces.findLast(
    ({value}) => value.metadata.labels?.[labelKeys.capsuleTenant] === tenant.name,
  );
  return {target, attempts: [addManifest(draft, target, sibling ?? tenant.source)]};
}

function listsNamespaces({source}: ResolvedTenant): boolean {
  return source.value.metadata.annotations?.[annotationKeys.namespaces] !== undefined;
}

function hasMetadata({labels, annotations}: NewNamespace): boolean {
  return Object.keys({...labels, ...annotations}).length > 0;
}

/** As Capsule chooses: the only tenant, or the one with the longest name that the namespace starts with. */
function tenantByName(model: Model, namespace: string): ResolvedTenant {
  const candidates =
    model.tenants.length === 1
      ? model.tenants
      : model.tenants.filter(({name}) => namespace.startsWith(`${name}-`));
  const [tenant] = candidates.toSorted((a, b) => b.name.length - a.name.length);
  if (tenant) return tenant;
  throw new Refusal(
    `cannot tell which tenant "${namespace}" is for`,
    `add --tenant with one of: ${tenantNames(model)}`,
  );
}
