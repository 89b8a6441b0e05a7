// The rules of a Tenant that bear on a refused value. Whether one matches is asked of the policy itself.
import {
  type ListName,
  readAudience,
  storedKey,
  type TableName,
} from '../../../compiler/format/namespace-data.js';
import {
  closesList,
  decodeTable,
  encodeTable,
  type Row,
  ruleIndexOf,
} from '../../../compiler/format/rule-table.js';
import {tenantContext} from '../../../compiler/model/resolve/context.js';
import {withNothingAdded} from '../../../compiler/model/resolve/namespace.js';
import {expandRule} from '../../../compiler/model/resolve/templates.js';
import {type Matcher, rowTestsFor} from '../../../compiler/model/rule-kinds/matcher.js';
import {formatMatcher, formatRowTest} from '../../../compiler/model/rule-kinds/wording.js';
import type {Rule} from '../../../compiler/model/types.js';
import {encodeNamespace} from '../../../compiler/policies/encode.js';
import {type Violation, violationsOf} from '../../../compiler/policies/violations.js';
import {runValidation} from '../../../kube/admission/admit.js';
import type {KubeObject} from '../../../kube/core/object.js';
import {formatSelector} from '../../../kube/core/selector.js';
import {startOf} from '../../../util/diagnostic.js';
import {groupBy} from '../../../util/group-by.js';
import {isRecord} from '../../../util/json.js';
import {orList} from '../../../util/text.js';
import type {AdmissionResult} from '../results.js';
import {requestNamespace, ruleSourceOf} from '../findings.js';
import type {RuleStep} from './types.js';

/** A violation that a stored table decided, with the Namespace that holds the table. */
export type RuleViolation = {
  violation: Violation & {table: TableName | ListName};
  namespace: KubeObject;
  admission: AdmissionResult;
};

export function ruleViolationOf(
  found: Violation | undefined,
  admission: AdmissionResult,
): RuleViolation | undefined {
  const namespace = requestNamespace(admission);
  return found?.table && namespace
    ? {violation: {...found, table: found.table}, namespace, admission}
    : undefined;
}

/** Without the rows that only close a list. */
export function listingRows({metadata}: KubeObject, table: TableName | ListName): Row[] {
  return decodeTable(metadata.annotations?.[storedKey(table)] ?? '').filter(row => !closesList(row));
}

/** -1 for a field outside `rules`. */
const ruleIndex = (field: string): number => ruleIndexOf(field) ?? -1;

/** In the Tenant's order. None for the older fields, which are plain lists. */
export function traceRules(ruleViolation: RuleViolation): RuleStep[] {
  const {violation: found, namespace, admission} = ruleViolation;
  if (ruleIndex(found.field) < 0 || !found.value || /resources$|^required/.test(found.table)) return [];
  const matched = found.matched?.split(' ').filter(Boolean) ?? [];
  const rules = admission.tenant?.spec.rules ?? [];
  const here = groupBy(listingRows(namespace, found.table), ({field}) => field);
  const fields = new Set([...here.keys(), ...rules.map((_, index) => `rules[${index}]`)]);

  const steps = [...fields].flatMap((field): RuleStep[] => {
    const rule = rules[ruleIndex(field)];
    const rows = here.get(field) ?? rowsElsewhere(ruleViolation, field);
    const [first] = rows;
    if (!first) return [];
    const step = {
      field,
      action: first.action,
      values: valuesOf(rows, rule),
      at: ruleSourceOf(admission, namespace, field)?.at,
    };
    if (matched.includes(field)) return [{...step, effect: field === matched[0] ? 'decides' : 'overridden'}];

    // Of the rest, only an allow that could have had the last word is of interest.
    if (first.action !== 'allow' || ruleIndex(field) < ruleIndex(matched[0] ?? '')) return [];
    const isNarrow = !here.has(field) || first.audience !== '*';
    const wouldMatch = isNarrow && wouldDecide(ruleViolation, rows);
    if (found.table === 'metadata' && !wouldMatch && !rows.some(row => namesKey(row, found.path))) return [];
    if (here.has(field) && !wouldMatch) return [{...step, effect: 'misses'}];
    const [narrowedBy, only] = here.has(field)
      ? (['audience', `to ${orList(readAudience(namespace, field)) || 'nobody'}`] as const)
      : (['namespaceSelector', `where ${formatSelector(rule?.namespaceSelector)}`] as const);
    return [{...step, effect: 'elsewhere', narrowedBy, only, wouldMatch}];
  });
  return steps.sort((a, b) => ruleIndex(a.field) - ruleIndex(b.field));
}

/** Whether a row of the metadata table spells out the key of this path. */
export function namesKey({detail}: Row, path: string): boolean {
  const [part, key = ''] = detail.replaceAll('\\', '').split('=');
  return path.startsWith(`metadata.${part}["${key.replace(/\.\*.*|$/, end => (end ? '' : '"'))}`);
}

/** The rows that a rule would have here, if its selector chose this namespace. */
function rowsElsewhere(
  {violation: found, namespace, admission: {model, tenant}}: RuleViolation,
  field: string,
): Row[] {
  const index = ruleIndex(field);
  const rule = tenant?.spec.rules?.[index];
  if (!model || !tenant || !rule?.enforce || !formatSelector(rule.namespaceSelector)) return [];
  const {name, labels = {}, annotations = {}} = namespace.metadata;
  const scope = tenantContext(tenant.source, model.settings, model.configuration, []);
  const metadata = {name, labels, annotations};
  const encoded = encodeNamespace(model, tenant, {
    ...metadata,
    writer: 'git',
    at: startOf(tenant.source.file),
    ...withNothingAdded(),
    rules: [expandRule(scope, {index, rule}, metadata)],
  });
  return listingRows({...namespace, metadata: {name, annotations: encoded.annotations}}, found.table);
}

/** Runs the policy once more, with these rows ahead of all others and binding every caller. */
function wouldDecide({violation: found, namespace, admission}: RuleViolation, rows: Row[]): boolean {
  const {state, request, verdict} = admission;
  const text = `${encodeTable(rows.map(row => ({...row, audience: '*'})))}\n${namespace.metadata.annotations?.[storedKey(found.table)] ?? ''}`;
  const withRows = (holder: KubeObject): KubeObject => ({
    ...holder,
    metadata: {
      ...holder.metadata,
      annotations: {...holder.metadata.annotations, [storedKey(found.table)]: text},
    },
  });
  const object = verdict.object ?? request.object;
  const {reasons} = runValidation(
    {
      ...state,
      get: (kind, ...rest) => (kind === 'Namespace' ? withRows(namespace) : state.get(kind, ...rest)),
    },
    {...request, object: object.kind === 'Namespace' ? withRows(object) : object},
  );
  return !reasons
    .flatMap(violationsOf)
    .some(({path, table, field}) => path === found.path && table === found.table && field === found.field);
}

function matchersIn(value: unknown): Matcher[] {
  if (isRecord(value) && typeof value['exp'] === 'string') return [value];
  return typeof value === 'object' && value ? Object.values(value).flatMap(matchersIn) : [];
}

/** A pattern as its author wrote it, where the Tenant is at hand. A row holds the cheapest test that means the same. */
function valuesOf(rows: Row[], rule: Rule | undefined): string {
  const written = matchersIn(rule?.enforce).filter(({exact, negate}) => !exact?.length || !negate);
  const words = rows.map(({action, test, operand, scope, detail}) => {
    const entry = written.find(({exp, negate}) =>
      rowTestsFor({exp, negate}, action).some(each => each.test === test && each.operand === operand),
    );
    const listed = entry
      ? formatMatcher({exp: entry.exp, negate: entry.negate}, 'list')
      : formatRowTest({test, operand}, 'list');
    const limits = detail.includes('=') ? [] : [scope, detail].filter(each => each !== '*');
    return `${listed}${limits.length > 0 ? ` (${limits.join('; ')})` : ''}`;
  });
  return [...new Set(words)].join(', ');
}
