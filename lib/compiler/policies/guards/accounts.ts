// ServiceAccounts with a promotion label: who may write them, and that a bare label never misleads.
import type {StringMap} from '../../../kube/core/object.js';
import {annotationKeys, labelKeys, type PromotionKind} from '../../format/keys.js';
import type {NamespaceContext} from '../../model/rule-kinds/rows.js';
import type {Settings} from '../../model/types.js';
import {isAdministrator, isCleaningUp, isOwner} from '../callers.js';
import {cel, concat, metadataIn, metadataPath, objectName, when, words} from '../cel.js';
import {finding, type PolicyDefinition, resourceRule, type ValidatingPolicy} from '../policy.js';

type Promotion = {kind: PromotionKind; label: string; bound: string; flag: string};

const promotions: Promotion[] = [
  {kind: 'rules', label: labelKeys.promote, bound: annotationKeys.bound, flag: ''},
  {kind: 'owner', label: labelKeys.promoteOwner, bound: annotationKeys.boundAsOwner, flag: ' --owner'},
];

export function encodePromotion({tenant, namespace}: NamespaceContext): StringMap {
  const open = promotions.filter(({kind}) => tenant.gates[kind]);
  return {
    promotion: open.map(({kind}) => kind).join(' '),
    'declared-accounts': namespace.declaredAccounts.join(' '),
  };
}

type Version = 'object' | 'oldObject';

const promoted = (object: Version, {label}: Promotion): string =>
  `${metadataIn(object, 'labels')}[?'${label}'].orValue('') == 'true'`;
const isBound = (object: Version, {bound}: Promotion): string =>
  `'${bound}' in ${metadataIn(object, 'annotations')}`;
const added = (promotion: Promotion): string =>
  `${promoted('object', promotion)} && !(${promoted('oldObject', promotion)})`;
const dropped = (promotion: Promotion): string =>
  `${promoted('oldObject', promotion)} && ${isBound('oldObject', promotion)} && !(${promoted('object', promotion)})`;
const isDeclared = `${objectName} in ${words('declared-accounts')}`;

function report(problem: string, allowed: string, promotion?: Promotion): string {
  const path = promotion ? metadataPath('labels', `'${promotion.label}'`) : `'ServiceAccount'`;
  const value = promotion ? `''` : objectName;
  return `[${finding({path, value, field: `'promotion'`, problem: `'${problem}'`, allowed})}]`;
}

function command(verb: string, flags: string): string {
  return `'Run kubectl capsule ${verb} sa ' + ${objectName} + ' -n ' + request.namespace + '${flags}'`;
}

function stillBound(promotion: Promotion): string {
  const problem = 'stands for bindings that would remain, and pass to any later account of this name';
  return when(dropped(promotion), report(problem, command('demote', promotion.flag), promotion));
}

const labelledAccounts: Pick<PolicyDefinition, 'resources' | 'conditions'> = {
  resources: [resourceRule('', ['serviceaccounts'], ['CREATE', 'UPDATE', 'DELETE'])],
  conditions: {
    'has-a-promotion-label': (['object', 'oldObject'] as const)
      .flatMap(object => promotions.map(({label}) => `'${label}' in ${metadataIn(object, 'labels')}`))
      .join(' || '),
  },
};

export function accountsGuard({webhook}: Pick<Settings, 'webhook'>): ValidatingPolicy {
  const switchedOff = (promotion: Promotion): string =>
    when(
      `${added(promotion)} && !('${promotion.kind}' in ${words('promotion')})`,
      report(
        'asks for a promotion that is turned off',
        promotion.kind === 'rules'
          ? `'An administrator can set allowServiceAccountPromotion in the CapsuleConfiguration'`
          : `'It needs allowServiceAccountPromotion in the CapsuleConfiguration, and permissions.allowOwnerPromotion in the Tenant'`,
        promotion,
      ),
    );
  const declared = report('is declared in Git, with its promotion', `${command('demote', ' --git DIR')}`);
  const byStranger = report('carries a promotion label, so only owners of the tenant may write it', `''`);
  const ofOwner = concat(
    ...promotions.map(switchedOff),
    ...(webhook.enabled ? [] : promotions.map(stillBound)),
  );
  return {
    topic: 'accounts',
    ...labelledAccounts,
    skip: isCleaningUp,
    findings: `(${isDeclared} ? ${declared} : !${isOwner} ? ${byStranger} : ${ofOwner})`,
    unless: isAdministrator,
  };
}

/** With no controller a label does nothing by itself. Administrators are only warned, so that no sync stops here. */
export function accountsWarning(): ValidatingPolicy {
  const bare = (promotion: Promotion): string =>
    when(
      `${added(promotion)} && !(${isBound('object', promotion)})`,
      report(
        'grants nothing by itself, since no controller runs',
        command('promote', promotion.flag),
        promotion,
      ),
    );
  const relabelled = (promotion: Promotion): string => {
    const others = (object: Version): string => cel`${metadataIn(object, 'labels')}
      .transformMap(key, value, key != '${labelKeys.promote}' && key != '${labelKeys.promoteOwner}', value)`;
    return when(
      `${isBound('oldObject', promotion)} && ${promoted('object', promotion)} && ${others('object')} != ${others('oldObject')}`,
      report('keeps the roles that its earlier labels selected', command('promote', '')),
    );
  };
  return {
    topic: 'account-warnings',
    ...labelledAccounts,
    warns: true,
    skip: `${isCleaningUp} || ${isDeclared}`,
    findings: concat(
      ...promotions.map(bare),
      ...promotions.map(stillBound),
      ...promotions.filter(({kind}) => kind === 'rules').map(relabelled),
    ),
  };
}
