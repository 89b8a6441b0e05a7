// Guesses at values that would pass. A guess may be wrong: only one that `firstVerifiedFix` confirms is shown.
import {distance} from 'fastest-levenshtein';
import {readList} from '../../../compiler/format/namespace-data.js';
import {type Row, ruleIndexOf} from '../../../compiler/format/rule-table.js';
import {isPseudoPath, type Violation} from '../../../compiler/policies/violations.js';
import type {LimitRangeReason, PodSecurityReason} from '../../../kube/admission/types.js';
import type {Json} from '../../../kube/cel/types.js';
import {selects} from '../../../kube/core/selector.js';
import {ifKnown} from '../../../util/errors.js';
import {formatPath, parsePath, valueAt} from '../../../util/field-path.js';
import {imageFixes} from './image-fixes.js';
import {listingRows, namesKey, type RuleViolation} from './rule-trace.js';
import {advice, type Fix, type RuleStep} from './types.js';
import {type CandidateFix, setFieldFix} from './verify-fix.js';

/** Fields without which the object is still valid. */
const optional = /^metadata\.|(priorityClass|runtimeClass|storageClass|scheduler)Name$|externalIPs\[\d+\]$/;

export function ruleFixes(ruleViolation: RuleViolation): CandidateFix[] {
  const {violation: found, namespace, admission} = ruleViolation;
  const {code, path, value, table} = found;
  const suggested = found.suggested?.split(' ').filter(Boolean) ?? [];
  const stated = (at: string): Json | undefined =>
    valueAt(admission.verdict.object, parsePath(at)) as Json | undefined;

  if (table.endsWith('-keys')) return [setFieldFix(formatPath([...parsePath(path), value]), undefined)];
  if (table === 'node-selector')
    return found.suggested === undefined ? [] : [setFieldFix(path, found.suggested)];
  if (code === 'resource-policy') {
    const request = stated(path.replace('.limits.', '.requests.'));
    return [...suggested, ...(request ? [request] : []), undefined].map(each => setFieldFix(path, each));
  }
  if (code === 'pull-policy-not-allowed') {
    const field = path.replace(/\.reference$/, '.pullPolicy').replace(/\.image$/, '.imagePullPolicy');
    return suggested.map(policy => setFieldFix(field, policy));
  }
  // The class follows from the resources, and an ExternalName Service has no other type to take.
  if (path === 'status.qosClass' || value === 'ExternalName') return [];
  // These paths name no single field to set.
  if (isPseudoPath(path) || /\[\]|hosts$|hostnames$/.test(path)) return [];
  if (path === 'spec.type') {
    const ports = (stated('spec.ports') ?? []) as unknown[];
    const dropped = [
      'externalTrafficPolicy',
      'loadBalancerSourceRanges',
      ...ports.map((_, i) => `ports[${i}].nodePort`),
    ];
    return [setFieldFix(path, 'ClusterIP', ...dropped.map(field => ({path: `spec.${field}`})))];
  }

  const isMetadata = table.endsWith('metadata');
  const rows = [table, ...(table === 'required-metadata' ? ['metadata' as const] : [])]
    .flatMap(name => listingRows(namespace, name))
    .filter(
      row => row.action === 'allow' && !row.test.startsWith('not-') && (!isMetadata || namesKey(row, path)),
    );
  if (isImageViolation(found))
    return imageFixes(path, value, rows, (row, word) => samplesOf(row, found, word));
  const word = value.split('.')[0]?.replace('*', '') || 'app';
  const values = [...new Set(rows.flatMap(row => samplesOf(row, found, word)))]
    .sort((a, b) => distance(a, value) - distance(b, value))
    .slice(0, 5);
  if (table === 'required-metadata' && values.length === 0) values.push('example');
  const candidates = values.map(each => setFieldFix(path, table === 'node-ports' ? Number(each) : each));
  return [...candidates, ...(value && optional.test(path) ? [setFieldFix(path, undefined)] : [])];
}

export function isImageViolation({table, code}: Violation): boolean {
  return (table === 'images' || table === 'registries') && code !== 'pull-policy-not-allowed';
}

/** Values that a row allows, with `word` in place of its wildcard. */
function samplesOf({test, operand}: Row, {table, path}: Violation, word: string): string[] {
  const samples = (): string[] => {
    if (test === 'is') return operand.split(' ');
    if (test === 'starts-with' || test === 'contains') return [operand + word];
    if (test === 'between') return operand.split('-');
    if (test === 'within') return [/Ranges|ranges/.test(path) ? operand : operand.replace(/\/.*/, '')];
    const text = operand
      .replace(/^\^|\$$/g, '')
      .replace(/\((?:\?:)?([^|()]*)[^()]*\)\??/g, '$1')
      .replace(/(?<!\\)(\.|\[[^\]]*\]|\\w)[*+]/g, () => word)
      .replace(/\\([./-])/g, '$1');
    return /^[\w./:@-]+$/.test(text) ? [text] : [];
  };
  return samples().map(each => (table === 'registries' ? `${each}/${word}` : each));
}

/** The tenant's other namespaces in which a rule allows the value. */
export function otherNamespaceFixes(
  {namespace, admission: {state, tenant, request}}: RuleViolation,
  steps: RuleStep[],
): CandidateFix[] {
  if (request.operation !== 'CREATE' || !request.object.metadata.namespace) return [];
  return steps
    .filter(({wouldMatch, narrowedBy}) => wouldMatch && narrowedBy === 'namespaceSelector')
    .flatMap(({field}) => {
      const selector = tenant?.spec.rules?.[ruleIndexOf(field) ?? -1]?.namespaceSelector;
      return readList(namespace, 'tenant-namespaces')
        .filter(name => selects(selector, ifKnown(() => state.get('Namespace', name))?.metadata.labels))
        .map(name => ({
          text: `use it in ${name}, where ${field} applies`,
          changes: [{path: 'metadata.namespace', value: name}],
        }));
    });
}

export function limitRangeFixes({path, value, limit, bound}: LimitRangeReason): CandidateFix[] {
  if (path.includes('[*]')) return [];
  const other = path.replace(/\.(limits|requests)\./, side =>
    side === '.limits.' ? '.requests.' : '.limits.',
  );
  if (bound === 'maxLimitRequestRatio') return value ? [setFieldFix(other, value)] : [];
  const both = setFieldFix(path, limit, {path: other, value: limit});
  return [
    setFieldFix(path, limit),
    {...both, text: `${both.text}, and ${other.replace(/.*resources\./, '')} too`},
  ];
}

export function podSecurityFixes({path, fix}: PodSecurityReason): CandidateFix[] {
  // A sysctl is no entry without its name.
  return fix && !path.endsWith('.hostPath') ? [setFieldFix(path.replace(/\.name$/, ''), fix.value)] : [];
}

/** For a check that no single value passes. */
export function podSecurityWayOut({check}: PodSecurityReason, path: string): Fix {
  if (check === 'hostPort')
    return advice('do without hostNetwork, which makes each containerPort a hostPort');
  return advice(
    check.includes('volume') ? `use a claim or an emptyDir in place of ${path}` : `change ${path}`,
  );
}
