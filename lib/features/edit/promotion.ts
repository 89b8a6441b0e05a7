import {labelKeys} from '../../compiler/format/keys.js';
import {namespacesUnder, promotionRules} from '../../compiler/model/resolve/promotions.js';
import type {Model, ResolvedTenant} from '../../compiler/model/types.js';
import type {Sourced} from '../../compiler/source/objects.js';
import type {KubeObject, StringMap} from '../../kube/core/object.js';
import {formatSelector, selects} from '../../kube/core/selector.js';
import {Refusal} from '../../util/errors.js';
import {shellWord} from '../../util/terminal.js';
import {commandFor} from '../promote/command.js';
import {type Editor, tenantOfNamespace} from './edit.js';
import {addManifest, changeManifest} from './manifests.js';

export type AccountToEdit = {name: string; namespace?: string; owner?: boolean; labels?: StringMap};

export function promotionEditor(account: AccountToEdit): Editor {
  return (model, draft) => {
    const {name, owner = false} = account;
    const namespace = namespaceOf(model, account);
    const tenant = tenantOfNamespace(model, namespace);
    if (!tenant) {
      throw new Refusal(
        `namespace "${namespace}" belongs to no tenant in the repository`,
        `check the name, or add it first with "kubectl capsule create namespace ${shellWord(namespace)} --git DIR"`,
      );
    }
    const [declared] = accountsNamed(model, name, namespace);
    const added = {...account.labels, [owner ? labelKeys.promoteOwner : labelKeys.promote]: 'true'};
    const labels = {...declared?.value.metadata.labels, ...added};
    checkGate(tenant, owner);
    if (!owner) checkRules(tenant, namespace, name, labels);

    const holds = (now: Model): boolean =>
      selects({matchLabels: added}, accountsNamed(now, name, namespace)[0]?.value.metadata.labels);
    if (holds(model)) return {needless: `ServiceAccount ${namespace}/${name} is already promoted`};

    const target = {apiVersion: 'v1', kind: 'ServiceAccount', metadata: {name, namespace, labels}};
    const neighbour =
      model.repository.namespaces.find(({value}) => value.metadata.name === namespace) ?? tenant.source;
    return {
      subject: `Promote ServiceAccount ${namespace}/${name}${owner ? ' to owner' : ''}`,
      branch: `promote-${namespace}-${name}`,
      target,
      fields: declared && Object.keys(added).map(labelPath),
      attempts: declared
        ? changeManifest(draft, declared, manifest =>
            Object.entries(added).forEach(([key, value]) => manifest.set(labelPath(key), value)),
          )
        : [addManifest(draft, target, neighbour)],
      tookEffect: holds,
    };
  };
}

/** The manifest stays: without it the account would be pruned, and the Pods that run as it would break. */
export function demotionEditor(account: AccountToEdit): Editor {
  return (model, draft) => {
    const {name, owner} = account;
    const namespace = namespaceOf(model, account);
    const [declared] = accountsNamed(model, name, namespace);
    if (!declared) {
      throw new Refusal(
        `the repository does not declare ServiceAccount ${namespace}/${name}`,
        'if it was promoted on the cluster, run demote without --git',
      );
    }
    const keys = owner ? [labelKeys.promoteOwner] : [labelKeys.promote, labelKeys.promoteOwner];
    const holds = (now: Model): boolean =>
      keys.every(key => accountsNamed(now, name, namespace)[0]?.value.metadata.labels?.[key] === undefined);
    const caveat = slotCaveat(model, {name, namespace, owner});
    if (holds(model))
      return {
        caveat,
        needless: `ServiceAccount ${namespace}/${name} is not promoted${owner ? ' to owner' : ''} in the repository`,
      };
    return {
      subject: `Demote ServiceAccount ${namespace}/${name}${owner ? ' from owner' : ''}`,
      branch: `demote-${namespace}-${name}`,
      target: declared.value,
      fields: keys.map(labelPath),
      attempts: changeManifest(draft, declared, manifest =>
        keys.forEach(key => manifest.remove(labelPath(key))),
      ),
      tookEffect: holds,
      caveat,
    };
  };
}

/** An account that was promoted on the cluster before Git declared it is still in those slots. */
function slotCaveat(model: Model, account: AccountToEdit & {namespace: string}): string | undefined {
  const {namespace, owner} = account;
  const slots = tenantOfNamespace(model, namespace)?.namespaces.flatMap(({slots}) => slots) ?? [];
  if (!slots.some(({kind, source}) => source === namespace && (!owner || kind === 'owner'))) return undefined;
  const command = commandFor('demote', account, owner ? 'owner' : undefined);
  return `Git cannot see a promotion that was made on the cluster; if there was one, run after the sync: ${command}`;
}

function labelPath(key: string): string[] {
  return ['metadata', 'labels', key];
}

function accountsNamed(
  {repository}: Model,
  name: string,
  namespace: string | undefined,
): Sourced<KubeObject>[] {
  return repository.others.filter(
    ({value: {apiVersion, kind, metadata}}) =>
      apiVersion === 'v1' &&
      kind === 'ServiceAccount' &&
      metadata.name === name &&
      (namespace === undefined || metadata.namespace === namespace),
  );
}

function namespaceOf(model: Model, {name, namespace}: AccountToEdit): string {
  if (namespace !== undefined) return namespace;

  const [only, ...more] = accountsNamed(model, name, undefined).map(({value}) => value.metadata.namespace);
  if (only !== undefined && more.length === 0) return only;
  throw new Refusal(`cannot tell which namespace ServiceAccount "${name}" is in`, 'add -n NAMESPACE');
}

function checkGate({name, gates}: ResolvedTenant, owner: boolean): void {
  if (!gates.rules)
    throw new Refusal(
      'promotion is off',
      'set spec.allowServiceAccountPromotion to true in the CapsuleConfiguration',
    );
  if (owner && !gates.owner)
    throw new Refusal(
      `promotion to owner is off in tenant "${name}"`,
      'set spec.permissions.allowOwnerPromotion to true in the Tenant',
    );
}

function checkRules(tenant: ResolvedTenant, namespace: string, name: string, labels: StringMap): void {
  const rules = promotionRules(tenant.spec, index => namespacesUnder(index, tenant.namespaces)).filter(
    ({roles}) => roles.length > 0,
  );
  const here = rules.filter(({namespaces}) => namespaces.includes(namespace));
  if (here.some(({selector}) => selects(selector, labels))) return;

  const addRule = `add an entry to rules[].permissions.promotions in ${tenant.source.locate([]).file}`;
  if (rules.length === 0)
    throw new Refusal(`tenant "${tenant.name}" has no promotion rule`, `${addRule}, or promote with --owner`);
  if (here.length === 0)
    throw new Refusal(
      `no promotion rule of tenant "${tenant.name}" applies in namespace "${namespace}"`,
      addRule,
    );
  const selectors = here.map(({selector}) => formatSelector(selector)).join(' or ');
  throw new Refusal(
    `no promotion rule of tenant "${tenant.name}" selects ServiceAccount ${namespace}/${name}`,
    `declare the account with labels that match ${selectors}`,
  );
}
