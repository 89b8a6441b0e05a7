import test from 'ava';
import fc from 'fast-check';
import {createScope, evaluate} from '../../../kube/cel/scope.js';
import {encodeAnnotations} from '../../format/namespace-data.js';
import {patternProblem} from '../../model/pattern.js';
import {ruleKinds} from '../../model/rule-kinds/index.js';
import {renderValidatingPolicy} from '../render-policy.js';
import {encodeImageIndex} from './image-index.js';
import {podsPolicy} from './pods.js';

const {variables} = (renderValidatingPolicy(podsPolicy('enforce'))[0] as any).spec;

function rowsOf(blocks: object[]) {
  const rules = blocks.map((enforce, index) => ({index, rule: {enforce}}));
  return ruleKinds['workloads.registries'].encode({
    model: {settings: {unmatched: 'deny'}},
    tenant: {spec: {}},
    namespace: {rules},
  } as any)['images']!;
}

function ask(expression: string, stored: Record<string, string>, image: string): unknown {
  const annotations = {'capsule-gitops/format': '1', ...stored};
  const object = {spec: {containers: [{image, imagePullPolicy: 'Never'}]}};
  const outcome = evaluate(
    expression,
    createScope({object, oldObject: null, namespaceObject: {metadata: {annotations}}}, variables),
  );
  return outcome.kind === 'value' ? outcome.value : outcome;
}

const block = (action: string, entry: object, targets: string[] = []) => ({
  action,
  workloads: {targets, registries: [entry]},
});

test('indexes an allowed prefix with the exceptions that later rules make to it', t => {
  const rows = rowsOf([
    block('deny', {exp: 'overridden'}),
    block('allow', {exp: 'harbor.example/.*'}),
    block('deny', {exp: 'harbor.example/customer/.*'}),
    block('allow', {exp: String.raw`harbor\.example/(a|b)/v\d+`, policy: ['Always']}),
  ]);
  t.deepEqual(encodeImageIndex(rows), {
    'image-prefixes': ['harbor.example/'],
    'image-exceptions': ['harbor.example/', 'example/customer/'],
  });
});

test('the index admits nothing that the table refuses', t => {
  const joined = (pieces: string[]) =>
    fc.array(fc.constantFrom(...pieces), {maxLength: 4}).map(parts => parts.join(''));
  const starts = fc.constantFrom(
    'a/',
    'a.b/',
    'a.b/a/',
    'docker.io/',
    'docker.io/a/',
    'index.docker.io/',
    'A/',
    'a',
  );
  const image = fc.tuple(starts, joined(['a', 'b', '/', '.', ':'])).map(parts => parts.join(''));
  const syntax = [
    'a',
    'b',
    '/',
    '.',
    '\\.',
    '.*',
    '?',
    '*',
    '{0}',
    '|',
    '(a|b)',
    '[(]',
    '[)]',
    '(?i)',
    '^',
    '$',
    'io/',
    'library/',
  ];
  const entry = fc.oneof(
    joined(syntax)
      .filter(exp => exp !== '' && !patternProblem(exp))
      .map(exp => ({exp})),
    image.map(name => ({exact: [name]})),
  );
  const later = fc
    .tuple(
      fc.constantFrom('deny', 'deny', 'allow'),
      entry,
      fc.constantFrom({}, {}, {}, {negate: true}, {policy: ['Always']}),
    )
    .map(([action, each, extra]) => block(action, {...each, ...extra}));
  const allowed = fc
    .tuple(starts, fc.constantFrom<string[][]>([], [], ['pod/volumes']))
    .map(([start, targets]) => block('allow', {exp: `${start}.*`}, targets));

  let covered = 0;
  fc.assert(
    fc.property(
      fc.array(fc.oneof(allowed, later), {minLength: 2, maxLength: 4}),
      fc.array(image, {minLength: 6, maxLength: 6}),
      (blocks, images) => {
        const rows = rowsOf(blocks);
        const index = encodeAnnotations({}, encodeImageIndex(rows));
        const admitted = images.filter(name => ask('variables.indexAdmits', index, name) === true);
        covered += admitted.length;
        return admitted.every(
          name => ask('size(variables.findings)', encodeAnnotations({images: rows}, {}), name) === 0,
        );
      },
    ),
    {seed: 11, numRuns: 3000},
  );
  t.true(covered > 500, `${covered}`);
});
