// Capsule's two template languages, as far as they only read a value.
import type {StringMap} from '../../../kube/core/object.js';
import {type FieldPath, valueAt} from '../../../util/field-path.js';
import type {AppliedRule, ResolvedNamespace, Rule} from '../types.js';
import type {TenantContext} from './context.js';

/** The text for the inside of one `{{ }}`, or undefined once the problem is reported. */
type Evaluate = (expression: string, at: FieldPath) => string | undefined;
type TemplateNamespace = {name: string; labels: StringMap; annotations: StringMap};

const action = /\{\{(.*?)\}\}/s;
const fieldChain = /^\$?((?:\.[A-Za-z_]\w*)+)$/;
const indexCall = /^index\s+\$?((?:\.[A-Za-z_]\w*)+)((?:\s+"[^"\\]*")+)$/;

const templated = new WeakMap<Rule, boolean>();

export function hasTemplates(rule: Rule): boolean {
  const has = templated.get(rule) ?? JSON.stringify([rule.enforce, rule.audience]).includes('{{');
  templated.set(rule, has);
  return has;
}

/** The rule as it stands in one namespace. */
export function expandRule(
  context: TenantContext,
  {index, rule}: AppliedRule,
  namespace: TemplateNamespace,
): AppliedRule {
  if (!hasTemplates(rule)) return {index, rule};
  const data = {tenant: {...context.source.value, status: undefined}, namespace: {metadata: namespace}};
  const evaluate: Evaluate = (expression, at) => {
    const keys = keysIn(context, expression, at);
    if (!keys) return undefined;
    const value = valueAt(data, keys);
    if (['string', 'number', 'boolean'].includes(typeof value)) return String(value);
    const where = keys[0] === 'namespace' ? ` for namespace "${namespace.name}"` : '';
    context.report({
      severity: 'error',
      code: 'template-value',
      at,
      message: `the template {{ ${expression} }} reads ${value === undefined ? 'nothing' : 'a list or a map'}${where}`,
      fix: 'read one string, number or boolean that Git sets under .tenant.metadata, .tenant.spec or .namespace.metadata',
    });
    return undefined;
  };
  return {index, rule: expandedRule(context, {index, rule}, evaluate)};
}

/** A rule that selects no namespace is never expanded, so its mistakes would stay hidden until one matches. */
export function checkUnusedTemplates(context: TenantContext, namespaces: readonly ResolvedNamespace[]): void {
  for (const [index, rule] of (context.spec.rules ?? []).entries()) {
    if (hasTemplates(rule) && !namespaces.some(({rules}) => rules.some(applied => applied.index === index)))
      expandedRule(context, {index, rule}, (expression, at) => keysIn(context, expression, at)?.join('.'));
  }
}

/** Expands `{{ tenant.name }}` and `{{ namespace }}` in the keys and values of added metadata. */
export function expandMetadata(
  context: TenantContext,
  map: StringMap,
  at: FieldPath,
  namespace: string,
): StringMap {
  return expandAll(context, map, at, (expression, where) => {
    if (expression === 'tenant.name') return context.name;
    if (expression === 'namespace') return namespace;
    context.report({
      severity: 'error',
      code: 'template-unsupported',
      at: where,
      message: `the template {{ ${expression} }} is not supported in added metadata`,
      fix: 'use {{ tenant.name }} or {{ namespace }}, or write the value out',
    });
    return undefined;
  });
}

function expandedRule(context: TenantContext, {index, rule}: AppliedRule, evaluate: Evaluate): Rule {
  const {enforce, audience} = rule;
  const parts = {...(audience && {audience}), ...(enforce && {enforce})};
  return {...rule, ...expandAll(context, parts, ['spec', 'rules', index], evaluate)};
}

function keysIn(context: TenantContext, expression: string, at: FieldPath): string[] | undefined {
  const [, chain, quoted = ''] = fieldChain.exec(expression) ?? indexCall.exec(expression) ?? [];
  if (chain)
    return [...chain.slice(1).split('.'), ...quoted.split('"').filter((_, position) => position % 2 === 1)];
  context.report({
    severity: 'error',
    code: 'template-unsupported',
    at,
    message: `the template {{ ${expression} }} is not supported: a template in a rule may only read a value`,
    fix: 'write {{ .tenant.metadata.name }}, {{ .tenant.spec.data.KEY }}, {{ .namespace.metadata.name }} or {{ index .namespace.metadata.labels "KEY" }}, or write the value out',
  });
  return undefined;
}

function expandAll<T>(context: TenantContext, value: T, at: FieldPath, evaluate: Evaluate): T {
  if (typeof value === 'string') return expandText(context, value, at, evaluate) as T;
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value))
    return value.map((item, position) => expandAll(context, item, [...at, position], evaluate)) as T;

  const entries = new Map<string, unknown>();
  for (const [written, item] of Object.entries(value)) {
    const key = expandText(context, written, [...at, written], evaluate);
    if (entries.has(key)) {
      context.report({
        severity: 'error',
        code: 'template-value',
        at: [...at, written],
        message: `two keys here come to "${key}" once templates are expanded`,
        fix: 'remove one of them',
      });
    }
    entries.set(key, expandAll(context, item, [...at, written], evaluate));
  }
  return Object.fromEntries(entries) as T;
}

/** What a template gives is never read as a template again. */
function expandText(context: TenantContext, text: string, at: FieldPath, evaluate: Evaluate): string {
  if (!text.includes('{{')) return text;
  if (text.lastIndexOf('{{') > text.lastIndexOf('}}')) {
    context.report({
      severity: 'error',
      code: 'template-unsupported',
      at,
      message: `a template in "${text}" is not closed`,
      fix: 'end it with }}',
    });
    return text;
  }
  // Plain text stands at the even positions, and the inside of each template at the odd ones.
  const parts = text.split(action);
  const expanded = parts.map((part, position) => {
    if (position % 2 === 1) return evaluate(part.replace(/^-\s|\s-$/g, '').trim(), at) ?? `{{${part}}}`;
    const start = /\s-$/.test(parts[position - 1] ?? '') ? part.trimStart() : part;
    return /^-\s/.test(parts[position + 1] ?? '') ? start.trimEnd() : start;
  });
  return expanded.join('');
}
