import {basename, dirname, resolve} from 'node:path';
import {annotationKeys} from '../../compiler/format/keys.js';
import {enforceLabel} from '../../compiler/model/checks/pod-security.js';
import type {Identity, Model} from '../../compiler/model/types.js';
import {pathWithin} from '../../compiler/source/git.js';
import {kinds} from '../../kube/core/kinds.js';
import type {KubeObject} from '../../kube/core/object.js';
import {Refusal} from '../../util/errors.js';
import type {Draft} from './draft.js';
import type {Editor} from './edit.js';
import {addFile} from './manifests.js';

export type NewTenant = {name: string; owners: Identity[]; namespaces: string[]};

export function tenantManifest({name, owners, namespaces}: NewTenant): KubeObject {
  const annotations = {[annotationKeys.namespaces]: namespaces.join()};
  return {
    apiVersion: kinds.tenant.apiVersion,
    kind: kinds.tenant.kind,
    metadata: {name, ...(namespaces.length > 0 && {annotations})},
    spec: {
      owners,
      // Without this label an owner could run a privileged Pod and take over its node.
      namespaceOptions: {additionalMetadata: {labels: {[enforceLabel]: 'baseline'}}},
    },
  };
}

export function tenantEditor(request: NewTenant): Editor {
  return (model, draft) => {
    const {name} = request;
    const existing = model.tenants.find(tenant => tenant.name === name);
    if (existing)
      throw new Refusal(
        `${existing.source.locate([]).file} already declares tenant "${name}"`,
        'edit that file, or choose another name',
      );
    const target = tenantManifest(request);
    return {
      subject: `Add tenant ${name}`,
      branch: `create-tenant-${name}`,
      target,
      attempts: [addFile(draft, target, folderOfTenants(model, draft), name)],
      tookEffect: after => after.tenants.some(tenant => tenant.name === name),
    };
  };
}

/** The deepest folder that holds every Tenant and is no one tenant's own, whose reviewers may be its owners. */
function folderOfTenants({tenants}: Model, draft: Draft): string {
  const folders = tenants.map(({name, source}) => {
    const folder = dirname(resolve(source.locate([]).file));
    return basename(folder) === name ? dirname(folder) : folder;
  });
  const holds = (folder: string, other: string): boolean => pathWithin(folder, other) !== undefined;
  for (let folder = folders[0]; folder && holds(draft.folder, folder); folder = dirname(folder)) {
    const candidate = folder;
    if (folders.every(other => holds(candidate, other))) return candidate;
  }
  return draft.folder;
}
