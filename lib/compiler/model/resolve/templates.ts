// Capsule's two template languages in a Tenant: Go templates in rules, and placeholders in added metadata.
import type {StringMap} from '../../../kube/core/object.js';
import {type FieldPath, valueAt} from '../../../util/field-path.js';
import {memoize} from '../../../util/memoize.js';
import {TemplateError} from '../../template/errors.js';
import {executeTemplate} from '../../template/execute.js';
import {parseTemplate} from '../../template/parse.js';
import {liveMetadata, withLive} from '../live-fields.js';
import type {AppliedRule, ResolvedNamespace, Rule, Tenant} from '../types.js';
import type {TenantContext} from './context.js';

/** What a string that holds `{{` comes to. What it gives is never read as a template again. */
type Expand = (text: string, at: FieldPath) => string;
type TemplateNamespace = {name: string; labels: StringMap; annotations: StringMap};

const action = /\{\{(.*?)\}\}/s;
const fieldChain = /^\$?((?:\.[A-Za-z_]\w*)+)$/;
const indexCall = /^index\s+\$?((?:\.[A-Za-z_]\w*)+)((?:\s+"[^"\\]*")+)$/;

const parsed = memoize(parseTemplate);
/** For each Tenant, the templates that ran into a limit. They are not run again for its other namespaces. */
const pastLimit = new WeakMap<Tenant, Map<string, TemplateError>>();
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
  const tenant = context.source.value;
  const inGit = {tenant: {...tenant, status: undefined}, namespace: {metadata: namespace}};
  const expand: Expand = (text, at) =>
    plainReads(text, keys => valueAt(inGit, keys)) ??
    reported(context, text, at, namespace.name, () => execute(tenant, text, namespace));
  return {index, rule: expandedRule(context, {index, rule}, expand)};
}

/** A rule that selects no namespace is never expanded, so its mistakes would stay hidden until one matches. */
export function checkUnusedTemplates(context: TenantContext, namespaces: readonly ResolvedNamespace[]): void {
  const check: Expand = (text, at) =>
    plainReads(text, keys => keys.join('.')) ??
    reported(context, text, at, undefined, () => parsed(text).text);
  for (const [index, rule] of (context.spec.rules ?? []).entries()) {
    if (hasTemplates(rule) && !namespaces.some(({rules}) => rules.some(applied => applied.index === index)))
      expandedRule(context, {index, rule}, check);
  }
}

/** Expands `{{ tenant.name }}` and `{{ namespace }}` in the keys and values of added metadata. */
export function expandMetadata(
  context: TenantContext,
  map: StringMap,
  at: FieldPath,
  namespace: string,
): StringMap {
  return expandAll(context, map, at, (text, where) => {
    const refuse = (message: string, fix: string): undefined =>
      void context.report({severity: 'error', code: 'template-unsupported', at: where, message, fix});
    if (!isClosed(text)) return refuse(`a template in "${text}" is not closed`, 'end it with }}') ?? text;
    return replaceActions(text, expression => {
      if (expression === 'tenant.name') return context.name;
      if (expression === 'namespace') return namespace;
      return refuse(
        `the template {{ ${expression} }} is not supported in added metadata`,
        'use {{ tenant.name }} or {{ namespace }}, or write the value out',
      );
    });
  });
}

function expandedRule(context: TenantContext, {index, rule}: AppliedRule, expand: Expand): Rule {
  const {enforce, audience} = rule;
  const parts = {...(audience && {audience}), ...(enforce && {enforce})};
  return {...rule, ...expandAll(context, parts, ['spec', 'rules', index], expand)};
}

function dataOf(tenant: Tenant, namespace: TemplateNamespace): object {
  const metadata = withLive({...tenant.metadata}, '.tenant.metadata', liveMetadata);
  const namespaceMetadata = withLive({...namespace}, '.namespace.metadata', liveMetadata);
  return {
    tenant: withLive({...tenant, metadata}, '.tenant', ['status', 'rbac']),
    namespace: withLive({metadata: namespaceMetadata}, '.namespace', ['spec', 'status']),
  };
}

function execute(tenant: Tenant, text: string, namespace: TemplateNamespace): string {
  const earlier = pastLimit.get(tenant)?.get(text);
  if (earlier) throw earlier;
  try {
    return executeTemplate(parsed(text), dataOf(tenant, namespace), {missingKey: 'error', scalarsOnly: true});
  } catch (error) {
    if (error instanceof TemplateError && error.code === 'template-limit')
      pastLimit.set(tenant, (pastLimit.get(tenant) ?? new Map<string, TemplateError>()).set(text, error));
    throw error;
  }
}

/** What `run` gives, or the text as it is once its problem is reported. */
function reported(
  context: TenantContext,
  text: string,
  at: FieldPath,
  namespace: string | undefined,
  run: () => string,
): string {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    const {code, line, column, fix} = error;
    const place = text.trimEnd().includes('\n') ? `line ${line}, column ${column}` : `column ${column}`;
    // A template that reads only the Tenant fails alike in every namespace, and is reported once.
    const where =
      code === 'template-value' && /\.namespace\b/.test(text) ? `, for namespace "${namespace}"` : '';
    context.report({
      severity: 'error',
      code,
      at,
      message: `${error.message} (${place} of the template${where})`,
      fix,
    });
    return text;
  }
}

/**
 * A text in which each template only reads a string, a number or a boolean. Go is stricter about these than our
 * releases have been: it trims only ASCII white space, and takes no "0" as an index. What rendered must stay.
 */
function plainReads(text: string, read: (keys: string[]) => unknown): string | undefined {
  let complete = isClosed(text);
  const result = replaceActions(complete ? text : '', expression => {
    const [, chain, quoted = ''] = fieldChain.exec(expression) ?? indexCall.exec(expression) ?? [];
    const indexes = quoted.split('"').filter((_, position) => position % 2 === 1);
    const value = chain && read([...chain.slice(1).split('.'), ...indexes]);
    complete &&= ['string', 'number', 'boolean'].includes(typeof value);
    return complete ? String(value) : '';
  });
  return complete ? result : undefined;
}

function expandAll<T>(context: TenantContext, value: T, at: FieldPath, expand: Expand): T {
  if (typeof value === 'string') return (value.includes('{{') ? expand(value, at) : value) as T;
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value))
    return value.map((item, position) => expandAll(context, item, [...at, position], expand)) as T;

  const entries = new Map<string, unknown>();
  for (const [written, item] of Object.entries(value)) {
    const key = expandAll(context, written, [...at, written], expand);
    if (entries.has(key)) {
      context.report({
        severity: 'error',
        code: 'template-value',
        at: [...at, written],
        message: `two keys here come to "${key}" once templates are expanded`,
        fix: 'remove one of them',
      });
    }
    entries.set(key, expandAll(context, item, [...at, written], expand));
  }
  return Object.fromEntries(entries) as T;
}

function isClosed(text: string): boolean {
  return text.lastIndexOf('{{') <= text.lastIndexOf('}}');
}

/** A `{{ }}` for which `evaluate` has no text stays as it is. */
function replaceActions(text: string, evaluate: (expression: string) => string | undefined): string {
  // Plain text stands at the even positions, and the inside of each template at the odd ones.
  const parts = text.split(action);
  const expanded = parts.map((part, position) => {
    if (position % 2 === 1) return evaluate(part.replace(/^-\s|\s-$/g, '').trim()) ?? `{{${part}}}`;
    const start = /\s-$/.test(parts[position - 1] ?? '') ? part.trimStart() : part;
    return /^-\s/.test(parts[position + 1] ?? '') ? start.trimEnd() : start;
  });
  return expanded.join('');
}
