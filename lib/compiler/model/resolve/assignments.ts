// Which namespace belongs to which tenant.
import {isDnsLabel} from '../../../kube/core/names.js';
import type {KubeObject} from '../../../kube/core/object.js';
import type {Diagnostic, Position} from '../../../util/diagnostic.js';
import {addTo} from '../../../util/group-by.js';
import {nearest} from '../../../util/spelling.js';
import {compareText} from '../../../util/text.js';
import {annotationKeys, labelKeys} from '../../format/keys.js';
import {webhookNamespace} from '../../format/names.js';
import type {Sourced} from '../../source/objects.js';
import {isPlaceholder, placeholderFix} from '../checks/pasted-text.js';
import type {LoadedRepository} from '../types.js';
import {splitCommaList} from './context.js';

export type NamespaceAssignment = {
  name: string;
  tenant: string;
  at: Position;
  manifest?: Sourced<KubeObject> | undefined;
  /** A self-service namespace, as it stands in the cluster. */
  live?: KubeObject;
};

/** Each tenant's claims, sorted by name. A namespace that cannot be a tenant's is reported and left out. */
export function assignNamespaces(
  repository: LoadedRepository,
  live: readonly KubeObject[],
  diagnostics: Diagnostic[],
): Map<string, NamespaceAssignment[]> {
  const assignments = new Map<string, NamespaceAssignment>();
  for (const assignment of assignmentsIn(repository, diagnostics)) {
    const earlier = assignments.get(assignment.name);
    const problem = assignmentProblem(assignment, earlier);
    if (problem)
      diagnostics.push({severity: 'error', at: assignment.at, tenant: assignment.tenant, ...problem});
    else if (!earlier) assignments.set(assignment.name, assignment);
  }

  const tenants = new Map(repository.tenants.map(source => [source.value.metadata.name, source]));
  for (const namespace of live) {
    const {name, labels} = namespace.metadata;
    const tenant = labels?.[labelKeys.capsuleTenant] ?? '';
    const at = tenants.get(tenant)?.locate(['metadata', 'name']);
    if (at && !assignments.has(name) && !whyReserved(name))
      assignments.set(name, {name, tenant, at, live: namespace});
  }

  const byTenant = new Map<string, NamespaceAssignment[]>();
  for (const assignment of assignments.values()) addTo(byTenant, assignment.tenant, assignment);
  for (const list of byTenant.values()) list.sort((a, b) => compareText(a.name, b.name));
  return byTenant;
}

function* assignmentsIn(
  {tenants, namespaces}: LoadedRepository,
  diagnostics: Diagnostic[],
): Generator<NamespaceAssignment> {
  const names = new Set(tenants.map(({value}) => value.metadata.name));
  // The search for a near name reads every name, so a repository that lost many Tenants gets only a few.
  let suggestions = 50;
  for (const manifest of namespaces) {
    const {name, labels} = manifest.value.metadata;
    const tenant = labels?.[labelKeys.capsuleTenant];
    if (tenant === undefined) continue;
    if (names.has(tenant)) {
      yield {name, tenant, at: manifest.locate(['metadata', 'name']), manifest};
      continue;
    }
    const near = suggestions-- > 0 ? nearest(tenant, [...names]) : undefined;
    diagnostics.push({
      severity: 'error',
      code: 'unknown-tenant',
      tenant,
      at: manifest.locate(['metadata', 'labels', labelKeys.capsuleTenant]),
      message: `namespace "${name}" is labelled for tenant "${tenant}", which this repository does not define`,
      fix: near
        ? `write "${near}", or add a Tenant named "${tenant}"`
        : `add a Tenant named "${tenant}". If the tenant is retired, remove this manifest too: the namespace stays in the cluster`,
    });
  }

  const manifests = new Map(namespaces.map(source => [source.value.metadata.name, source]));
  for (const source of tenants) {
    const {name: tenant, annotations} = source.value.metadata;
    const listed = splitCommaList(annotations?.[annotationKeys.namespaces]);
    if (listed.length === 0) continue;
    const at = source.locate(['metadata', 'annotations', annotationKeys.namespaces]);
    for (const name of listed) yield {name, tenant, at, manifest: manifests.get(name)};
  }
}

/** Why no tenant may have a namespace of this name, if that is so. */
export function whyReserved(name: string): string | undefined {
  if (name.startsWith('kube-')) return 'Kubernetes keeps the kube-* namespaces for itself';
  if (name === webhookNamespace) return 'the webhook runs there, with the rights of an administrator';
  if (name === 'default') return 'it holds the Service through which every Pod reaches the API server';
  return undefined;
}

function assignmentProblem(
  {name, tenant}: NamespaceAssignment,
  earlier: NamespaceAssignment | undefined,
): Pick<Diagnostic, 'code' | 'message' | 'fix'> | undefined {
  if (!isDnsLabel(name)) {
    return {
      code: 'namespace-name',
      message: `"${name}" is not a valid name for a namespace`,
      fix: isPlaceholder(name)
        ? placeholderFix
        : 'use at most 63 lower-case letters, digits and inner hyphens, with commas between names',
    };
  }
  const reason = whyReserved(name);
  if (reason) {
    return {
      code: 'namespace-reserved',
      message: `tenant "${tenant}" cannot have namespace "${name}": ${reason}`,
      fix: `give the tenant a namespace of its own, such as "${tenant}-prod"`,
    };
  }
  if (earlier && earlier.tenant !== tenant) {
    return {
      code: 'namespace-claimed',
      message: `tenant "${tenant}" claims namespace "${name}", which already belongs to tenant "${earlier.tenant}"`,
      fix: `rename it here, or remove it from ${earlier.at.file}`,
    };
  }
  return undefined;
}
