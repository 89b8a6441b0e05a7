// Refuses at render time the rules that would not fit under CEL's cost limit.
import type {Diagnostic} from '../../util/diagnostic.js';
import type {TableName, Tables} from '../format/namespace-data.js';
import type {Row} from '../format/rule-table.js';
import type {NamespaceContext} from '../model/rule-kinds/rows.js';
import {imageBatches, imagesPerBatch} from './rules/images.js';

/** The Pod that every namespace is sure to be able to judge. A larger one may be refused for its cost. */
const pod = {images: imagesPerBatch * imageBatches, nameLength: 256};

/** Of the 1,000,000 that one expression may cost, leaving room for the work that does not depend on the rows. */
const expressionBudget = 950_000;

/** An upper bound on what one row costs for one image, by cel-go's cost model. */
function costOf({action, test, operand}: Row): number {
  const text = Math.ceil((pod.nameLength + 'docker.io/library/'.length + 1) / 10);
  const length = Buffer.byteLength(operand);
  const once = /(matches|finds)$/.test(test)
    ? text * Math.ceil((length + 6) / 4) + length
    : test.endsWith('contains')
      ? text * Math.ceil(length / 10)
      : text + length;
  const seesFullName = (action === 'allow') === test.startsWith('not-');
  // A refusal also lists the row among what is allowed.
  return 150 + (seesFullName ? 2 : 1) * (once + 40) + length;
}

export function checkImageRuleCost({tenant, namespace}: NamespaceContext, tables: Tables): Diagnostic[] {
  const total = (table: TableName): number =>
    (tables[table] ?? []).reduce((sum, each) => sum + costOf(each), 0);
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
