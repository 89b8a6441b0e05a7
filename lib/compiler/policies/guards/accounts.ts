// ServiceAccounts with a promotion label: who may write them, and that nobody takes the label alone for a promotion.

import {keysReadBy} from '../../../kube/core/selector.js';
import {sortedUnique} from '../../../util/text.js';
import {promotionKeys, promotionKinds} from '../../format/keys.js';
import type {Lists} from '../../format/namespace-data.js';
import {promotionRules} from '../../model/resolve/promotions.js';
import type {NamespaceContext} from '../../model/rule-kinds/rows.js';
import {orAdministrator} from '../callers.js';
import {
  cel,
  concat,
  hasStored,
  literal,
  metadataIn,
  metadataPath,
  storedList,
  stringMap,
  when,
} from '../cel.js';
import {type PolicyDefinition, resourceRule, type ValidatingPolicy} from '../policy.js';
import {onlyViolations, violation, type ViolationCode} from '../violations.js';
import {matchesReservedKey} from './namespace-keys.js';

export function encodePromotion({tenant, namespace}: NamespaceContext): Lists {
  const selectors = promotionRules(tenant.spec, () => []).map(({selector}) => selector);
  const deciding = [
    ...promotionKinds.map(kind => promotionKeys[kind].label),
    ...selectors.flatMap(keysReadBy),
  ];
  const gates = promotionKinds.filter(kind => tenant.gates[kind]);
  return {
    promotion: gates,
    'promotion-labels': gates.length > 0 ? sortedUnique(deciding) : [],
    'declared-accounts': namespace.declaredAccounts,
  };
}

type Metadata = 'metadata' | 'oldMetadata';
const isPromoted = (metadata: Metadata): string =>
  `variables.${metadata}.labels[?p.label].orValue('') == 'true'`;
const isBound = (metadata: Metadata): string => `p.annotation in variables.${metadata}.annotations`;

/** `flags` is CEL. */
function command(verb: string, flags: string): string {
  return `'Run kubectl capsule ${verb} sa ' + variables.name + ' -n ' + request.namespace${flags && ` + ${flags}`}`;
}

/** A violation for each promotion `p` in a list. */
function refuseEach(promotions: string, code: ViolationCode, allowed: string): string {
  return `${promotions}.map(p, ${violation(code, {path: metadataPath(`'labels'`, 'p.label'), allowed})})`;
}

function refuseAccount(code: ViolationCode, allowed?: string): string {
  return `[${violation(code, {path: `'ServiceAccount'`, value: 'variables.name', allowed})}]`;
}

const promotions = promotionKinds.map(kind => {
  const {label, annotation} = promotionKeys[kind];
  return stringMap({
    kind: literal(kind),
    label: literal(label),
    annotation: literal(annotation),
    flag: literal(kind === 'owner' ? ' --owner' : ''),
  });
});

const stillBound = refuseEach(
  'variables.droppedWhileBound',
  'promotion-still-bound',
  command('demote', 'p.flag'),
);

const labelledAccounts: Pick<PolicyDefinition, 'resources' | 'conditions' | 'variables'> = {
  resources: [resourceRule('', ['serviceaccounts'], ['CREATE', 'UPDATE', 'DELETE'])],
  conditions: {
    'has-a-promotion-label': (['object', 'oldObject'] as const)
      .flatMap(object =>
        promotionKinds.map(kind => `'${promotionKeys[kind].label}' in ${metadataIn(object, 'labels')}`),
      )
      .join(' || '),
  },
  variables: {
    promotions: cel`
      // The label asks for a promotion. The annotation says that kubectl capsule promote has put the account into slots.
      [${promotions.join(', ')}]`,
    added: `variables.promotions.filter(p, ${isPromoted('metadata')} && !(${isPromoted('oldMetadata')}))`,
    droppedWhileBound: `variables.promotions.filter(p, ${isPromoted('oldMetadata')} && ${isBound('oldMetadata')} && !(${isPromoted('metadata')}))`,
    isDeclaredInGit: `variables.name in ${storedList('declared-accounts')}`,
  },
};

export function accountsGuard(webhook: boolean): ValidatingPolicy {
  const turnedOff = refuseEach(
    `variables.added.filter(p, !(p.kind in ${storedList('promotion')}))`,
    'promotion-off',
    cel`p.kind == 'rules' ? 'An administrator can set allowServiceAccountPromotion in the CapsuleConfiguration'
      : 'It needs allowServiceAccountPromotion in the CapsuleConfiguration, and permissions.allowOwnerPromotion in the Tenant'`,
  );
  return {
    topic: 'accounts',
    description:
      "Protects promotion from everyone but a tenant's owners and administrators: nobody else may write a ServiceAccount that has a promotion label, and only administrators one that Git declares. The platform may change anything but the promotion.",
    ...labelledAccounts,
    skip: 'variables.isCleaningUp',
    violations: cel`
      variables.isDeclaredInGit ? ${refuseAccount('promotion-declared-in-git', command('demote', `' --git DIR'`))}
      : !variables.isOwner ? ${refuseAccount('promotion-owners-only')}
      : ${concat(turnedOff, ...(webhook ? [] : [stillBound]))}`,
    unless: orAdministrator,
    platformMay: cel`
      // The platform may change anything but the promotion.
      request.operation == 'UPDATE' && ${onlyViolations('promotion-owners-only', 'promotion-declared-in-git')}
      // Deleting the object that an ownerReference names would delete the account, and leave its bindings.
      && dyn(object).metadata.?ownerReferences == dyn(oldObject).metadata.?ownerReferences
      && variables.changedKeys.all(part, keys, keys.all(key, !${matchesReservedKey}))
      // Where the Namespace does not say which labels the selectors of promotion rules read, any might be one.
      && variables.changedKeys.labels.all(key, ${hasStored('promotion-labels')} && !(key in ${storedList('promotion-labels')}))`,
  };
}

/** It only warns, administrators too, so that no sync stops here. */
export function accountsWarning(): ValidatingPolicy {
  const otherLabels = (metadata: Metadata): string =>
    `variables.${metadata}.labels.transformMap(key, value, !variables.promotions.exists(each, each.label == key), value)`;
  const relabelled = cel`variables.promotions.exists(p, p.kind == 'rules' && ${isBound('oldMetadata')} && ${isPromoted('metadata')})
    && ${otherLabels('metadata')} != ${otherLabels('oldMetadata')}`;
  return {
    topic: 'account-warnings',
    description:
      'Warns any caller whose change to a promotion label will not change the roles of the ServiceAccount, since no controller runs. It refuses nothing.',
    ...labelledAccounts,
    warns: true,
    skip: 'variables.isCleaningUp || variables.isDeclaredInGit',
    violations: concat(
      refuseEach(
        `variables.added.filter(p, !(${isBound('metadata')}))`,
        'promotion-not-bound',
        command('promote', 'p.flag'),
      ),
      stillBound,
      when(relabelled, refuseAccount('promotion-relabelled', command('promote', ''))),
    ),
  };
}
