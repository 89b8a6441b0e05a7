import type {Model, ResolvedTenant} from '../../compiler/model/types.js';
import type {KubeObject} from '../../kube/core/object.js';
import {Refusal} from '../../util/errors.js';
import type {FieldPath} from '../../util/field-path.js';
import type {Draft} from './draft.js';
import type {Attempt} from './manifests.js';

/** A change to one object of a repository. */
export type Edit = {
  /** Of the commit. */
  subject: string;
  /** The name for a new branch. */
  branch: string;
  target: KubeObject;
  /** The fields of the target that may change. Absent if the target is new. */
  fields?: FieldPath[];
  attempts: Attempt[];
  /** Whether the repository now says what was asked. */
  tookEffect(after: Model): boolean;
  /** What the user might take for done, and the repository cannot do. */
  caveat?: string;
};

/** An edit, or the words for why none is needed. Throws a `Refusal` if it cannot be made. */
export type Editor = (model: Model, draft: Draft) => Edit | {needless: string; caveat?: string};

export function tenantNamed(model: Model, name: string): ResolvedTenant {
  const tenant = model.tenants.find(candidate => candidate.name === name);
  if (tenant) return tenant;
  throw new Refusal(`the repository has no tenant "${name}"`, `name one of: ${tenantNames(model)}`);
}

export function tenantNames({tenants}: Model): string {
  const names = tenants.slice(0, 20).map(({name}) => name);
  return `${names.join(', ') || '(none)'}${tenants.length > names.length ? ', …' : ''}`;
}

export function tenantOfNamespace(model: Model, namespace: string): ResolvedTenant | undefined {
  return model.tenants.find(({namespaces}) => namespaces.some(({name}) => name === namespace));
}
