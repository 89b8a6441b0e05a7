import type {StringMap} from '../../../kube/core/object.js';
import {selects} from '../../../kube/core/selector.js';
import type {LabelSelector} from '../../../kube/core/types.js';
import {addTo} from '../../../util/group-by.js';
import {compareText, sortedUnique} from '../../../util/text.js';
import {labelKeys} from '../../format/keys.js';
import type {Sourced} from '../../source/objects.js';
import type {TenantSpec} from '../generated/types.js';
import type {Owner, TenantOwner} from '../types.js';
import type {LabelledAccount} from './accounts.js';
import type {TenantContext} from './context.js';

/** The TenantOwners that a selector picks. */
export type OwnerIndex = (selector: LabelSelector) => TenantOwner[];

/** Indexed by label, since trying every TenantOwner for every tenant would be quadratic. */
export function indexOwners(sources: readonly Sourced<TenantOwner>[]): OwnerIndex {
  // As in Capsule, not even an empty selector picks a TenantOwner without labels.
  const labelled = sources.map(({value}) => value).filter(owner => Object.keys(labelsOf(owner)).length > 0);
  const index = new Map<string, TenantOwner[]>();
  for (const owner of labelled) {
    for (const [key, value] of Object.entries(labelsOf(owner))) {
      addTo(index, key, owner);
      addTo(index, `${key}=${value}`, owner);
    }
  }
  const withLabel = (term: string): TenantOwner[] => index.get(term) ?? [];

  return selector => {
    const candidates = Object.entries(selector.matchLabels ?? {}).map(pair => withLabel(pair.join('=')));
    for (const {key, operator, values = []} of selector.matchExpressions ?? []) {
      if (operator === 'In') candidates.push(values.flatMap(value => withLabel(`${key}=${value}`)));
      if (operator === 'Exists') candidates.push(withLabel(key));
    }
    const fewest = candidates.reduce((a, b) => (b.length < a.length ? b : a), labelled);
    return fewest.filter(owner => selects(selector, labelsOf(owner)));
  };
}

function labelsOf({metadata}: TenantOwner): StringMap {
  return metadata.labels ?? {};
}

/** The selectors by which a Tenant picks TenantOwners. */
export function ownerSelectorsOf(tenant: string, {permissions}: TenantSpec): LabelSelector[] {
  return [...(permissions?.matchOwners ?? []), {matchLabels: {[labelKeys.projectTenant]: tenant}}];
}

/** The owners from every source, in the order and with the order of roles that Capsule's `status.owners` has. */
export function ownersOf(
  context: TenantContext,
  index: OwnerIndex,
  accounts: readonly LabelledAccount[],
): Owner[] {
  const {spec, configuration} = context;
  const defaultRoles = ['admin', configuration.deleterRole];
  const selectors = ownerSelectorsOf(context.name, spec);

  const listed = (spec.owners ?? []).map(
    ({kind, name, clusterRoles = defaultRoles, labels, annotations}) => ({
      kind,
      name,
      clusterRoles,
      ...(labels && {labels}),
      ...(annotations && {annotations}),
    }),
  );
  const promoted = accounts
    .filter(({labels}) => labels[labelKeys.promoteOwner] === 'true')
    .map(({username}): Owner => ({
      kind: 'ServiceAccount',
      name: username,
      clusterRoles: configuration.promotionClusterRoles,
    }));
  const administrators = configuration.administrators.map(identity => ({
    ...identity,
    clusterRoles: configuration.administrationClusterRoles,
  }));
  const selected = [...new Set(selectors.flatMap(selector => index(selector)))].map(
    ({spec: {kind, name, clusterRoles = defaultRoles}}) => ({kind, name, clusterRoles}),
  );

  if (listed.length + selected.length === 0) {
    context.report({
      severity: 'warning',
      code: 'no-owners',
      at: ['spec', 'owners'],
      message: `tenant "${context.name}" has no owner of its own`,
      fix: 'add one under spec.owners, such as {kind: User, name: alice}, or select a TenantOwner with spec.permissions.matchOwners',
    });
  }

  const further = [...promoted, ...administrators, ...selected];
  const owners = merged([...listed, ...further]);
  return further.length === 0
    ? owners
    : owners.sort((a, b) => compareText(a.kind, b.kind) || compareText(a.name, b.name));
}

function merged(entries: readonly Owner[]): Owner[] {
  const owners = new Map<string, Owner>();
  for (const entry of entries) {
    const key = `${entry.kind}/${entry.name}`;
    const earlier = owners.get(key);
    const clusterRoles = earlier
      ? sortedUnique([...earlier.clusterRoles, ...entry.clusterRoles])
      : [...new Set(entry.clusterRoles)];
    owners.set(key, {...entry, ...earlier, clusterRoles});
  }
  return [...owners.values()];
}
