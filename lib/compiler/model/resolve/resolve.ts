import type {KubeObject} from '../../../kube/core/object.js';
import type {Diagnostic} from '../../../util/diagnostic.js';
import {compareText} from '../../../util/text.js';
import {addCopies} from '../replication/replicate.js';
import type {LoadedRepository, Model, ResolvedTenant} from '../types.js';
import {type LabelledAccount, promotedAccounts} from './accounts.js';
import {assignNamespaces, type NamespaceAssignment} from './assignments.js';
import {classesOf, configurationOf, networkLabelsOf} from './cluster.js';
import {tenantContext, type TenantContext} from './context.js';
import {checkNames, resolveNamespace} from './namespace.js';
import {indexOwners, type OwnerIndex, ownersOf} from './owners.js';
import {gatesOf, promotionsOf} from './promotions.js';
import {roleCoverage, type RoleCoverage} from './roles.js';
import {addSlots} from './slots.js';
import {checkUnusedTemplates} from './templates.js';

/** What only a cluster knows. Anything here that the repository declares too is taken from the repository. */
export type Live = {
  /** Self-service Namespaces, each labelled with its tenant. */
  namespaces?: readonly KubeObject[];
  /** ServiceAccounts with a promotion label. */
  accounts?: readonly KubeObject[];
};

type Lookups = {owners: OwnerIndex; accounts: Map<string, LabelledAccount[]>; holds: RoleCoverage};

/**
 * Joins the documents of a repository: owners merged, namespaces assigned, selectors applied. A tenant's result
 * depends on no other tenant, so a repository may hold one alone. With any error, the model is not fit to apply.
 */
export function resolve(
  repository: LoadedRepository,
  live: Live = {},
): {model: Model; diagnostics: Diagnostic[]} {
  const diagnostics: Diagnostic[] = [];
  const {settings} = repository;
  const configuration = configurationOf(repository.configuration?.value.spec);
  const assignments = assignNamespaces(repository, live.namespaces ?? [], diagnostics);
  const lookups = {
    owners: indexOwners(repository.tenantOwners),
    accounts: promotedAccounts(repository, live.accounts ?? [], assignments, diagnostics),
    holds: roleCoverage(repository.others),
  };
  const tenants = repository.tenants.map(source =>
    resolveTenant(
      tenantContext(source, settings, configuration, diagnostics),
      assignments.get(source.value.metadata.name) ?? [],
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
    copies: {shared: [], samples: []},
  };
  if (repository.replications.length > 0) {
    const isLive = Boolean(live.namespaces?.length || live.accounts?.length);
    // A template sees only what Git sets, so it gets the tenants as they are without the cluster.
    const declared = (): ResolvedTenant[] =>
      isLive ? resolve({...repository, replications: []}).model.tenants : model.tenants;
    addCopies(model, {declared, live: live.namespaces ?? []}, diagnostics);
  }
  return {model, diagnostics};
}

function resolveTenant(
  context: TenantContext,
  assignments: NamespaceAssignment[],
  lookups: Lookups,
): ResolvedTenant {
  checkNames(context, assignments);
  const accounts = assignments.flatMap(({name}) => lookups.accounts.get(name) ?? []);
  const namespaces = assignments.map(assignment =>
    resolveNamespace(context, assignment, lookups.accounts.get(assignment.name)),
  );
  checkUnusedTemplates(context, namespaces);

  const gates = gatesOf(context, accounts);
  const tenant = {
    name: context.name,
    source: context.source,
    spec: context.spec,
    owners: ownersOf(context, lookups.owners, gates.owner ? accounts : []),
    gates,
    promotions: gates.rules ? promotionsOf(context, namespaces, accounts) : [],
    namespaces,
    outsideCopies: [],
  };
  addSlots(context, tenant, lookups.holds);
  return tenant;
}
