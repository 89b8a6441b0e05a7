import type {Diagnostic} from '../diagnostic.js';
import {compareText, type KubeObject} from '../kube/object.js';
import {type Account, promotedAccounts} from './resolve/accounts.js';
import {assignNamespaces, type Claim} from './resolve/claims.js';
import {classesOf, configurationOf, networkLabelsOf} from './resolve/cluster.js';
import {checkNames, resolveNamespace} from './resolve/namespace.js';
import {type OwnerIndex, indexOwners, ownersOf} from './resolve/owners.js';
import {gatesOf, promotionsOf} from './resolve/promotions.js';
import {type HoldsRole, roleHolding} from './resolve/roles.js';
import {type Scope, scopeOf} from './resolve/scope.js';
import {addSlots} from './resolve/slots.js';
import {checkUnusedTemplates} from './resolve/templates.js';
import type {Model, Repository, ResolvedTenant} from './types.js';

export {networkLabelsOf};

/** What only a cluster knows. Anything here that the repository declares too is taken from the repository. */
export type Live = {
  /** Self-service Namespaces, each labelled with its tenant. */
  namespaces?: readonly KubeObject[];
  /** ServiceAccounts with a promotion label. */
  accounts?: readonly KubeObject[];
};

type Lookups = {owners: OwnerIndex; accounts: Map<string, Account[]>; holds: HoldsRole};

/**
 * Joins the documents of a repository: owners merged, namespaces assigned, selectors applied. A tenant's result
 * depends on no other tenant, so a repository may hold one alone. With any error, the model is not fit to apply.
 */
export function resolve(repository: Repository, live: Live = {}): {model: Model; diagnostics: Diagnostic[]} {
  const diagnostics: Diagnostic[] = [];
  const {settings} = repository;
  const configuration = configurationOf(repository.configuration?.value.spec);
  const claims = assignNamespaces(repository, live.namespaces ?? [], diagnostics);
  const lookups = {
    owners: indexOwners(repository.tenantOwners),
    accounts: promotedAccounts(repository, live.accounts ?? [], claims, diagnostics),
    holds: roleHolding(repository.others),
  };
  const tenants = repository.tenants.map(source =>
    resolveTenant(
      scopeOf(source, settings, configuration, diagnostics),
      claims.get(source.value.metadata.name) ?? [],
      lookups,
    ),
  );
  const model: Model = {
    repository,
    settings,
    configuration,
    tenants: tenants.sort((a, b) => compareText(a.name, b.name)),
    ...classesOf(repository),
    networkLabels: networkLabelsOf(
      repository.tenants.map(({value}) => value),
      repository.others.map(({value}) => value),
    ),
  };
  return {model, diagnostics};
}

function resolveTenant(scope: Scope, claims: Claim[], lookups: Lookups): ResolvedTenant {
  checkNames(scope, claims);
  const accounts = claims.flatMap(({name}) => lookups.accounts.get(name) ?? []);
  const namespaces = claims.map(claim => resolveNamespace(scope, claim, lookups.accounts.get(claim.name)));
  checkUnusedTemplates(scope, namespaces);

  const gates = gatesOf(scope, accounts);
  const tenant = {
    name: scope.name,
    source: scope.source,
    spec: scope.spec,
    owners: ownersOf(scope, lookups.owners, gates.owner ? accounts : []),
    gates,
    promotions: gates.rules ? promotionsOf(scope, namespaces, accounts) : [],
    namespaces,
  };
  addSlots(scope, tenant, lookups.holds);
  return tenant;
}
