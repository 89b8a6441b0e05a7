// Refuses at render time the rules that would not fit in a Namespace, or under CEL's cost limit.
import type {Diagnostic} from '../diagnostic.js';
import type {StringMap} from '../kube/object.js';
import {annotationBudget} from './guards/namespace.js';
import type {NamespacePlace} from './rows.js';
import {imageParts, imagesPerPart} from './rules/images.js';
import type {Row, Tables} from './table.js';

/** The Pod that every namespace is sure to be able to judge. A larger one may be refused for its cost. */
const pod = {images: imagesPerPart * imageParts, nameLength: 256};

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

function problem({tenant}: NamespacePlace, code: string, message: string, fix: string): Diagnostic {
  return {
    severity: 'error',
    code,
    at: tenant.source.locate(['spec', 'rules']),
    message,
    fix,
    tenant: tenant.name,
  };
}

export function checkLimits(place: NamespacePlace, tables: Tables, annotations: StringMap): Diagnostic[] {
  const where = `namespace "${place.namespace.name}"`;
  const total = (table: string): number => (tables[table] ?? []).reduce((sum, each) => sum + costOf(each), 0);
  // The older lists are judged for all images in one expression.
  const cost = Math.max(
    imagesPerPart * total('images'),
    imagesPerPart * total('audit-images'),
    2 * pod.images * total('registries'),
  );
  const size = Object.entries({...place.namespace.annotations, ...annotations}).reduce(
    (sum, pair) => sum + Buffer.byteLength(JSON.stringify(pair)),
    0,
  );
  const kib = (bytes: number): string => `${Math.ceil(bytes / 1024)} KiB`;

  const diagnostics: Diagnostic[] = [];
  if (cost > expressionBudget) {
    diagnostics.push(
      problem(
        place,
        'rules-too-costly',
        `the image rules of ${where} would take ${Math.ceil((100 * cost) / expressionBudget)}% of what the API server ` +
          `spends on a Pod with ${pod.images} containers and ${pod.nameLength}-character image names`,
        'use fewer or shorter patterns; `exact`, and plain prefixes with their dots escaped, cost the least',
      ),
    );
  }
  if (size > annotationBudget.ours) {
    diagnostics.push(
      problem(
        place,
        'rules-too-large',
        `the rules and annotations of ${where} take ${kib(size)}, and ${kib(annotationBudget.ours)} fit`,
        'replace long lists with a pattern, or give rules a namespaceSelector so that fewer apply here',
      ),
    );
  }
  return diagnostics;
}
