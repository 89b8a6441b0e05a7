// Finds at render time the rules that would not fit under CEL's cost limit.
import type {Diagnostic} from '../../util/diagnostic.js';
import type {TableName, Tables} from '../format/namespace-data.js';
import type {Row} from '../format/rule-table.js';
import type {NamespaceContext} from '../model/rule-kinds/rows.js';
import {largestIngress, largestMetadata, largestPod as pod} from './limits.js';
import {imagesPerBatch} from './rules/images.js';

/** Of the 1,000,000 that one expression may cost, leaving room for the work that does not depend on the rows. */
const expressionBudget = 950_000;

/** An upper bound on what a row's test costs for one value of this length, by cel-go's cost model. */
function testCost({test, operand}: Pick<Row, 'test' | 'operand'>, valueLength: number): number {
  const text = Math.ceil((valueLength + 1) / 10);
  const length = Buffer.byteLength(operand);
  if (/(matches|finds)$/.test(test)) return text * Math.ceil((length + 6) / 4) + length;
  return test.endsWith('contains') ? text * Math.ceil(length / 10) : text + length;
}

/** The same for a whole row and one image. */
function costOf(row: Row): number {
  const once = testCost(row, pod.nameLength + 'docker.io/library/'.length);
  const seesFullName = (row.action === 'allow') === row.test.startsWith('not-');
  // A refusal also lists the row among what is allowed.
  return 150 + (seesFullName ? 2 : 1) * (once + 40) + Buffer.byteLength(row.operand);
}

function totalCost(tables: Tables, names: TableName[], cost: (row: Row) => number): number {
  return names.flatMap(name => tables[name] ?? []).reduce((sum, row) => sum + cost(row), 0);
}

export function checkRuleCost(context: NamespaceContext, tables: Tables): Diagnostic[] {
  const mostOf = (policies: TableName[][], cost: (row: Row) => number): number =>
    Math.max(...policies.map(names => totalCost(tables, names, cost)));
  const {hostnames, nameLength} = largestIngress;
  const {keys, keyLength, valueLength} = largestMetadata;
  const forHostnames = mostOf(
    [['hostnames', 'allowed-hostnames', 'wildcards'], ['audit-hostnames']],
    row => hostnames * (70 + testCost(row, nameLength)),
  );
  const forMetadata = mostOf([['metadata'], ['audit-metadata'], ['required-metadata']], row => {
    // A value is tested only if the row covers its key, and a row that is no pattern covers one.
    const covered = /[*+?|[(]/.test(row.detail) ? keys : 1;
    return (
      keys * (30 + testCost({test: 'matches', operand: row.detail}, keyLength)) +
      covered * (50 + testCost(row, valueLength))
    );
  });
  return [
    ...checkImageRuleCost(context, tables),
    ...warnOfCost(
      context,
      forHostnames,
      'hostname',
      `an object with ${hostnames} hostnames of ${nameLength} characters`,
    ),
    ...warnOfCost(context, forMetadata, 'metadata', `an object with ${keys} labels and annotations`),
  ];
}

/** Only a warning, since such rules have always rendered, and they do judge smaller objects. */
function warnOfCost(
  {tenant, namespace}: NamespaceContext,
  cost: number,
  rules: string,
  object: string,
): Diagnostic[] {
  if (cost <= expressionBudget) return [];
  return [
    {
      severity: 'warning',
      code: 'rules-costly',
      at: tenant.source.locate(['spec', 'rules']),
      message:
        `the ${rules} rules of namespace "${namespace.name}" would take ${Math.ceil((100 * cost) / expressionBudget)}% ` +
        `of what the API server spends on ${object}, so a large one may be refused though it breaks no rule`,
      fix: 'use fewer or shorter patterns, or give rules a namespaceSelector so that fewer apply here',
      tenant: tenant.name,
    },
  ];
}

function checkImageRuleCost({tenant, namespace}: NamespaceContext, tables: Tables): Diagnostic[] {
  const total = (table: TableName): number => totalCost(tables, [table], costOf);
  // The older lists are judged for all images in one expression.
  const cost = Math.max(
    imagesPerBatch * total('images'),
    imagesPerBatch * total('audit-images'),
    2 * pod.images * total('registries'),
  );
  if (cost <= expressionBudget) return [];
  return [
    {
      severity: 'error',
      code: 'rules-too-costly',
      at: tenant.source.locate(['spec', 'rules']),
      message:
        `the image rules of namespace "${namespace.name}" would take ${Math.ceil((100 * cost) / expressionBudget)}% ` +
        `of what the API server spends on a Pod with ${pod.images} containers and ${pod.nameLength}-character image names`,
      fix: 'use fewer or shorter patterns; `exact`, and plain prefixes with their dots escaped, cost the least',
      tenant: tenant.name,
    },
  ];
}
