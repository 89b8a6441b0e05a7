// Labels and annotations: `rules[].enforce.metadata` and `namespaceOptions.requiredMetadata`.
// A row's scope is a pattern over `<group>/<version>/<Kind>`, or over `Namespace`, which no wildcard reaches.
import {lastApplied, type MetadataField, metadataFields} from '../../../kube/core/object.js';
import {compareText} from '../../../util/text.js';
import {annotationKeys, labelKeys} from '../../format/keys.js';
import {row, type Row, type Tables} from '../../format/rule-table.js';
import {keyPattern} from '../../model/pattern.js';
import {quotePattern, rowTestsFor, spaceless} from '../../model/rule-kinds/matcher.js';
import {
  type EncodeContext,
  enforceBlocks,
  type Mode,
  ruleTables,
  tableFor,
} from '../../model/rule-kinds/rows.js';
import type {Enforce} from '../../model/types.js';
import {
  bind,
  cel,
  changedMetadata,
  concat,
  hasAnnotation,
  isCreate,
  literals,
  metadataIn,
  metadataPath,
  when,
} from '../cel.js';
import {featureLabels} from '../features.js';
import {isReservedKey} from '../guards/reserved-keys.js';
import {finding, hasLabels, onlyBookkeeping, resourceRule, type ValidatingPolicy} from '../policy.js';
import {candidate, decide, rowColumns as r, rowsFor, testHolds} from '../table-check.js';
import {rulePolicy} from './rule-policy.js';

type MetadataRule = NonNullable<Enforce['metadata']>[number];
type KeyRule = NonNullable<MetadataRule['labels']>[string];

const namespaceScope = 'Namespace';

function kindsPattern({apiGroups = [], kinds}: MetadataRule): string {
  const glob = (text: string, anything: string): string =>
    text.trim().split('*').map(quotePattern).join(anything);
  const groups = (apiGroups.length > 0 ? apiGroups : ['v1']).map(group => {
    if (['', 'v1'].includes(group.trim())) return '/v1';
    return group.includes('/') ? glob(group, '[^/]*') : `${glob(group, '[^/]*')}/[^/]*`;
  });
  const group = (items: string[]): string => (items.length === 1 ? items.join('') : `(?:${items.join('|')})`);
  const others = kinds.filter(kind => kind.trim() !== 'Namespace').map(kind => glob(kind, '[^/]*'));
  const reachesNamespace = others.length < kinds.length && new RegExp(`^${group(groups)}$`).test('/v1');
  const patterns = [
    ...(others.length > 0 ? [`${group(groups)}/${group(others)}`] : []),
    ...(reachesNamespace ? [namespaceScope] : []),
  ];
  return spaceless(patterns.join('|'));
}

export type KeyEntry = {scope: string; part: MetadataField; key: string; rule: KeyRule};

/** Each key that a block's metadata rules name. */
export function keyEntries({metadata = []}: Enforce): KeyEntry[] {
  return metadata.flatMap(each => {
    const scope = kindsPattern(each);
    return (scope === '' ? [] : metadataFields).flatMap(part =>
      Object.entries(each[part] ?? {})
        .sort(([a], [b]) => compareText(a, b))
        .map(([key, rule]) => ({scope, part, key: key.trim(), rule})),
    );
  });
}

export function reachesObjects({scope}: {scope: string}): boolean {
  return scope !== namespaceScope;
}

export function reachesNamespaces({scope}: {scope: string}): boolean {
  return scope.split('|').at(-1) === namespaceScope;
}

function placeOf({scope, part, key}: KeyEntry): Partial<Row> {
  return {scope, detail: `${part}=${spaceless(keyPattern(key))}`};
}

export function encodeMetadata(context: EncodeContext): Tables {
  const byRules = enforceBlocks(context.namespace.rules).flatMap(block =>
    keyEntries(block.enforce)
      .filter(({rule}) => block.action === 'allow' && rule.required)
      .map(entry => block.row(placeOf(entry))),
  );
  const byOptions = metadataFields.flatMap(part =>
    Object.entries(context.tenant.spec.namespaceOptions?.requiredMetadata?.[part] ?? {})
      .sort(([a], [b]) => compareText(a, b))
      .map(([key, exp]) =>
        row('namespaceOptions.requiredMetadata', 'allow', {
          scope: namespaceScope,
          detail: `${part}=${spaceless(quotePattern(key))}`,
          ...rowTestsFor({exp}, 'allow', true)[0],
        }),
      ),
  );
  return {
    ...ruleTables(context, {
      name: 'metadata',
      keyed: true,
      rowsOf: (enforce, action) =>
        keyEntries(enforce).flatMap(entry =>
          (entry.rule.values ?? [])
            .flatMap(value => rowTestsFor(value, action, entry.part === 'annotations'))
            .map(comparison => ({...placeOf(entry), ...comparison})),
        ),
    }),
    'required-metadata': [...byRules, ...byOptions],
  };
}

export const requestedKind = `request.kind.group + '/' + request.kind.version + '/' + request.kind.kind`;

export function coversKind(kind: string): string {
  return `(${kind}).matches('^(?:' + ${r.scope} + ')$')`;
}

const rowPart = `${r.detail}.split('=', 2)[0]`;
const rowKey = `${r.detail}.split('=', 2)[1]`;
const coversKey = (key: string): string => `${key}.matches('^(?:' + ${rowKey} + ')$')`;

/** Our marker cannot be forged, and these are the kinds on which we put it inside a namespace. */
export const isRendered = cel`
  request.kind.kind in ['RoleBinding', 'Role', 'ResourceQuota', 'LimitRange', 'NetworkPolicy']
  && '${labelKeys.managedBy}' in ${metadataIn('object', 'labels')}`;

type Scope = {
  kind: string;
  /** The keys whose values are judged. */
  keys(part: MetadataField): string;
  /** Whether the row `r` for a required key is checked. */
  checksRequired: string;
};

function metadataRules(
  mode: Mode,
  {kind, keys, checksRequired}: Scope,
): Pick<ValidatingPolicy, 'variables' | 'findings'> {
  const table = tableFor(mode, 'metadata');
  const candidates = concat(
    ...metadataFields.map(part => {
      const value = `variables.metadata.${part}[?key].orValue('')`;
      return `${keys(part)}.map(key, ${candidate({path: metadataPath(part, 'key'), value, scope: `'${part}'`, detail: 'key'})})`;
    }),
  );
  const {variables, findings} = decide([
    {
      table,
      candidates,
      applies: ({scope, detail}) => `${rowPart} == ${scope} && ${coversKey(detail)}`,
      narrow: coversKind(kind),
    },
  ]);
  const metadata = `{${metadataFields.map(part => `'${part}': dyn(${metadataIn('object', part)})`).join(', ')}}`;

  const report = finding({
    path: `'metadata.' + ${rowPart} + '[' + strings.quote(${rowKey}.replace('\\\\.', '.')) + ']'`,
    value: `size(values) > 0 ? values[0] : ''`,
    field: r.field,
    problem: `size(values) > 0 ? 'is not allowed' : 'must be set'`,
    allowed: `${r.test} == 'unmatched' ? '' : ${r.operand}`,
    table: `'required-metadata'`,
    matched: `''`,
  });
  const values = `variables.metadata[${rowPart}].transformList(key, value, ${coversKey('key')}, string(value))`;
  const required = cel`
    ${rowsFor('required-metadata')}.map(r, ${coversKind(kind)} && ${checksRequired}, ${bind(
      'values',
      values,
      `values.exists(value, ${r.test} == 'unmatched' || ${testHolds('value')}) ? [] : [${report}]`,
    )}).map(found, size(found) > 0, found[0])`;

  return {
    variables: {...variables, metadata},
    findings:
      mode === 'enforce' ? concat(findings, when(hasAnnotation('required-metadata'), required)) : findings,
  };
}

const ownKeys = [
  labelKeys.capsuleTenant,
  labelKeys.promote,
  labelKeys.promoteOwner,
  annotationKeys.bound,
  annotationKeys.boundAsOwner,
];

export function metadataPolicy(mode: Mode): ValidatingPolicy {
  const labels = mode === 'audit' ? [featureLabels.metadata, featureLabels.audit] : [featureLabels.metadata];
  return rulePolicy(mode, {
    topic: 'metadata',
    resources: [resourceRule('*', ['*'])],
    bindings: [{namespaceSelector: hasLabels(...labels)}],
    skip: `${isRendered} || ${onlyBookkeeping}`,
    ...metadataRules(mode, {
      kind: requestedKind,
      keys: part => `variables.metadata.${part}.filter(key, !(key in ${literals(ownKeys)}))`,
      checksRequired: 'true',
    }),
  });
}

/** A Namespace is judged by the rules that arrive with it, and an update only by the keys that it changes. */
export function namespaceMetadataPolicy(mode: Mode): ValidatingPolicy {
  const tables = ['metadata', 'audit-metadata', 'required-metadata'];
  const {variables, findings} = metadataRules(mode, {
    kind: `'${namespaceScope}'`,
    keys: part =>
      `variables.changed.${part}.filter(key, key != '${lastApplied}' && !${isReservedKey('key')})`,
    checksRequired: `(${isCreate} || variables.changed[${rowPart}].exists(key, ${coversKey('key')}))`,
  });
  return rulePolicy(mode, {
    topic: 'namespace-metadata',
    resources: [resourceRule('', ['namespaces', 'namespaces/status', 'namespaces/finalize'], undefined, '*')],
    bindings: [{objectSelector: hasLabels(mode === 'audit' ? featureLabels.audit : labelKeys.tenant)}],
    holder: 'object',
    skip: `!(${tables.map(hasAnnotation).join(' || ')})`,
    variables: {
      changed: changedMetadata,
      ...variables,
    },
    findings,
  });
}
