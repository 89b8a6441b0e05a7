import type {FieldPath} from '../../../util/field-path.js';
import {nearest} from '../../../util/spelling.js';
import {quoted} from '../../../util/text.js';
import type {ServiceRules, WorkloadRules} from '../generated/types.js';
import type {Enforce, Rule} from '../types.js';
import {type FieldDiagnostic, FieldReporter, isTemplate} from './field.js';
import {checkBinding, checkIdentity, checkRoleName} from './identities.js';
import {checkMatch} from './match.js';
import {checkMetadataRule} from './metadata-rule.js';
import {checkDnsLabel, checkSelector} from './names.js';
import {checkAddressRange} from './network.js';
import {checkQuota} from './quota.js';
import {checkResourcePolicies} from './resource-policies.js';

const customAudiences = ['Administrator', 'TenantOwner', 'CapsuleUser', 'Controller'];

function checkAudience({kind, name}: NonNullable<Rule['audience']>[number], at: FieldReporter): void {
  if (isTemplate(name)) return;
  if (kind !== 'Custom') return checkIdentity({kind, name}, at);
  if (customAudiences.includes(name)) return;
  const near = nearest(name, customAudiences);
  const fix = near ? `write ${near}` : `use one of ${customAudiences.join(', ')}`;
  at.in('name').error('invalid-value', `there is no custom audience ${quoted(name)}`, fix);
}

function checkWorkloads(workloads: WorkloadRules, action: string, at: FieldReporter): void {
  at.each(workloads, 'registries', (entry, at) => {
    checkMatch(entry, 'image', action, at);
    if (entry.policy?.length && action !== 'allow') {
      const message = `it counts only under allow, and this rule's action is ${action}${action === 'deny' ? ', the default' : ''}`;
      at.in('policy').warn(
        'no-effect',
        message,
        'set action: allow if these are the images to allow, or remove policy',
      );
    }
  });
  if (
    workloads.registries?.length &&
    workloads.targets?.length &&
    workloads.targets.every(target => target === 'pod')
  ) {
    at.in('targets').warn('no-effect', 'pod alone selects no image', 'remove targets, or add pod/containers');
  }
  at.each(workloads, 'schedulers', (entry, at) => checkMatch(entry, 'name', action, at));
  checkResourcePolicies(workloads, at);
}

function checkServices(
  {loadBalancers, externalNames, nodePorts}: ServiceRules,
  action: string,
  at: FieldReporter,
): void {
  at.in('loadBalancers').each(
    loadBalancers,
    'cidrs',
    (cidr, at) => isTemplate(cidr) || checkAddressRange(cidr, at),
  );
  at.in('externalNames').each(externalNames, 'hostnames', (entry, at) =>
    checkMatch(entry, 'host', action, at),
  );
  at.in('nodePorts').each(nodePorts, 'ports', ({from, to}, at) => {
    if (from > to) at.error('invalid-port', `from (${from}) is above to (${to})`, 'swap them');
  });
}

/** The lists that are each decided by themselves. */
function listsOf({workloads, services, ingress}: Enforce): Record<string, unknown[] | undefined> {
  return {
    'workloads.registries': workloads?.registries,
    'workloads.qosClasses': workloads?.qosClasses,
    'workloads.schedulers': workloads?.schedulers,
    'services.types': services?.types,
    'services.loadBalancers.cidrs': services?.loadBalancers?.cidrs,
    'services.externalNames.hostnames': services?.externalNames?.hostnames,
    'services.nodePorts.ports': services?.nodePorts?.ports,
    'ingress.hostnames': ingress?.hostnames,
  };
}

function checkEnforce(enforce: Enforce, at: FieldReporter): void {
  const {action = 'deny', workloads, ingress, metadata} = enforce;
  at.with(enforce, 'workloads', (workloads, at) => checkWorkloads(workloads, action, at));
  at.with(enforce, 'services', (services, at) => checkServices(services, action, at));
  at.in('ingress').each(ingress, 'hostnames', (entry, at) => checkMatch(entry, 'host', action, at));
  at.each(enforce, 'metadata', (rule, at) => checkMetadataRule(rule, action, at));

  if (ingress && !ingress.types !== !ingress.hostnames) {
    const fix = ingress.types ? 'add hostnames' : 'add types, such as [Ingress]';
    at.in('ingress').error('missing-field', 'it needs both types and hostnames', fix);
  } else if (
    !workloads?.resources &&
    !metadata?.length &&
    !Object.values(listsOf(enforce)).some(list => list?.length)
  ) {
    at.warn(
      'no-effect',
      `it lists nothing to ${action}, so it changes nothing`,
      'add an entry, or remove it',
    );
  }
}

function checkRuleAt(rule: Rule, at: FieldReporter): void {
  at.with(rule, 'namespaceSelector', checkSelector);
  at.each(rule, 'audience', checkAudience);
  at.with(rule, 'enforce', checkEnforce);
  if (rule.audience?.length && !rule.enforce) {
    at.in('audience').warn('no-effect', 'it narrows only enforce, which this rule lacks', 'remove it');
  }
  at.in('permissions').each(rule.permissions, 'bindings', checkBinding);
  at.in('permissions').each(rule.permissions, 'promotions', (promotion, at) => {
    at.each(promotion, 'clusterRoles', checkRoleName);
    at.with(promotion, 'selector', checkSelector);
    if (!promotion.clusterRoles?.length) at.warn('no-effect', 'it grants no role', 'add clusterRoles');
  });
  at.each(rule, 'quota', (quota, at) => {
    at.with(quota, 'name', checkDnsLabel);
    checkQuota(quota, at);
    if (Object.keys(quota.hard ?? {}).length === 0)
      at.error('invalid-quota', 'it limits no resource', 'add hard');
  });
}

/** Checks one rule that fits the schema. Text with a template is skipped, so check it again once expanded. */
export function checkRule(rule: Rule, path: FieldPath): FieldDiagnostic[] {
  return FieldReporter.check(path, at => checkRuleAt(rule, at));
}

/** `closes` is whether an allow makes a list refuse all that it does not name. */
export function checkRules(spec: {rules?: Rule[]}, closes: boolean, at: FieldReporter): void {
  const quotaNames = new Set<string>();
  const denied = new Set<string>();
  const allowed = new Set<string>();
  at.each(spec, 'rules', (rule, at) => {
    checkRuleAt(rule, at);
    at.each(rule, 'quota', ({name}, at) => {
      if (quotaNames.has(name))
        at.in('name').error('invalid-quota', `another quota is named ${quoted(name)}`, 'rename one of them');
      quotaNames.add(name);
    });

    const action = rule.enforce?.action ?? 'deny';
    if (!closes || !rule.enforce || action === 'audit') return;
    for (const [name, list] of Object.entries(listsOf(rule.enforce))) {
      if (!list?.length) continue;
      const allowsAll = list.some(entry => (entry as {exp?: string} | undefined)?.exp === '.*');
      if (action === 'allow' && denied.has(name) && !allowed.has(name) && !allowsAll) {
        at.in('enforce', ...name.split('.')).warn(
          'allow-after-deny',
          'this allow reads like an exception to the deny above, but it also refuses every value that no rule names',
          'for an exception, put a rule that allows everything first, or set unmatched: admit in Settings; for an allow-list, move this rule above the deny',
        );
      }
      (action === 'allow' ? allowed : denied).add(name);
    }
  });
}
