// Which namespace belongs to which tenant.
import type {Diagnostic, Position} from '../../diagnostic.js';
import {addTo} from '../../group.js';
import {compareText, type KubeObject} from '../../kube/object.js';
import {nearest} from '../../source/spelling.js';
import {isDnsLabel} from '../checks/names.js';
import {annotationKeys, labelKeys, webhookNamespace} from '../keys.js';
import type {Repository, Sourced} from '../types.js';
import {listIn} from './scope.js';

export type Claim = {
  name: string;
  tenant: string;
  at: Position;
  manifest?: Sourced<KubeObject> | undefined;
  /** A self-service namespace, as it stands in the cluster. */
  live?: KubeObject;
};

/** Each tenant's claims, sorted by name. A namespace that cannot be a tenant's is reported and left out. */
export function assignNamespaces(
  repository: Repository,
  live: readonly KubeObject[],
  diagnostics: Diagnostic[],
): Map<string, Claim[]> {
  const claims = new Map<string, Claim>();
  for (const claim of claimsIn(repository, diagnostics)) {
    const earlier = claims.get(claim.name);
    const problem = objectionTo(claim, earlier);
    if (problem) diagnostics.push({severity: 'error', at: claim.at, tenant: claim.tenant, ...problem});
    else if (!earlier) claims.set(claim.name, claim);
  }

  const tenants = new Map(repository.tenants.map(source => [source.value.metadata.name, source]));
  for (const namespace of live) {
    const {name, labels} = namespace.metadata;
    const tenant = labels?.[labelKeys.capsuleTenant] ?? '';
    const at = tenants.get(tenant)?.locate(['metadata', 'name']);
    if (at && !claims.has(name) && !whyReserved(name)) claims.set(name, {name, tenant, at, live: namespace});
  }

  const byTenant = new Map<string, Claim[]>();
  for (const claim of claims.values()) addTo(byTenant, claim.tenant, claim);
  for (const list of byTenant.values()) list.sort((a, b) => compareText(a.name, b.name));
  return byTenant;
}

function* claimsIn({tenants, namespaces}: Repository, diagnostics: Diagnostic[]): Generator<Claim> {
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
    const listed = listIn(annotations?.[annotationKeys.namespaces]);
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

function objectionTo(
  {name, tenant}: Claim,
  earlier: Claim | undefined,
): Pick<Diagnostic, 'code' | 'message' | 'fix'> | undefined {
  if (!isDnsLabel(name)) {
    return {
      code: 'namespace-name',
      message: `"${name}" is not a valid name for a namespace`,
      fix: 'use at most 63 lower-case letters, digits and inner hyphens, with commas between names',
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
