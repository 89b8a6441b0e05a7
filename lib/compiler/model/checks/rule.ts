import type {FieldPath} from '../../../util/field-path.js';
import {nearest} from '../../../util/spelling.js';
import {quoted} from '../../../util/text.js';
import {allRuleKinds, valueLists} from '../rule-kinds/index.js';
import {actionOf} from '../rule-kinds/rows.js';
import type {Enforce, Rule} from '../types.js';
import {checkAudienceOfPods} from './audience.js';
import {type FieldDiagnostic, FieldReporter, isTemplate} from './field.js';
import {checkBinding, checkIdentity, checkRoleName} from './identities.js';
import {checkDnsLabel, checkSelector} from './names.js';
import {checkQuota} from './quota.js';

const customAudiences = ['Administrator', 'TenantOwner', 'CapsuleUser', 'Controller'];

function checkAudience({kind, name}: NonNullable<Rule['audience']>[number], at: FieldReporter): void {
  if (isTemplate(name)) return;
  if (kind !== 'Custom') return checkIdentity({kind, name}, at);
  if (customAudiences.includes(name)) return;
  const near = nearest(name, customAudiences);
  const fix = near ? `write ${near}` : `use one of ${customAudiences.join(', ')}`;
  at.in('name').error('invalid-value', `there is no custom audience ${quoted(name)}`, fix);
}

function checkEnforce(enforce: Enforce, at: FieldReporter): void {
  const {workloads, ingress} = enforce;
  for (const [, kind] of allRuleKinds) kind.check(enforce, at);

  if (
    workloads?.registries?.length &&
    workloads.targets?.length &&
    workloads.targets.every(target => target === 'pod')
  ) {
    at.in('workloads', 'targets').warn(
      'no-effect',
      'pod alone selects no image',
      'remove targets, or add pod/containers',
    );
  }
  if (ingress && !ingress.types !== !ingress.hostnames) {
    const fix = ingress.types ? 'add hostnames' : 'add types, such as [Ingress]';
    at.in('ingress').error('missing-field', 'it needs both types and hostnames', fix);
  } else if (!allRuleKinds.some(([, kind]) => kind.isUsedBy(enforce))) {
    at.warn(
      'no-effect',
      `it lists nothing to ${actionOf(enforce)}, so it changes nothing`,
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
    checkAudienceOfPods(rule, spec.rules ?? [], closes, at);
    at.each(rule, 'quota', ({name}, at) => {
      if (quotaNames.has(name))
        at.in('name').error('invalid-quota', `another quota is named ${quoted(name)}`, 'rename one of them');
      quotaNames.add(name);
    });

    const action = actionOf(rule.enforce);
    if (!closes || !rule.enforce || action === 'audit') return;
    for (const [name, {entries}] of valueLists) {
      const list = entries(rule.enforce);
      if (list.length === 0) continue;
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
