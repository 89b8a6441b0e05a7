// The expressions in testdata/cel, each followed by an indented line with the API server's answer.
import {readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import {checkExpression} from '../../lib/kube/cel/check.js';
import {authorizer} from '../../lib/kube/cel/library/authorizer.js';
import {createScope, evaluate} from '../../lib/kube/cel/scope.js';
import {projectRoot} from './cli.js';

const folder = join(projectRoot, 'testdata/cel');

export const topics = readdirSync(folder).map(name => {
  const file = join(folder, name);
  const entries = [...readFileSync(file, 'utf8').matchAll(/^(\S.*)\n(?: {2}(.*)\n)?/gm)];
  const cases = entries.map(([, expression, recorded]) => ({expression, recorded}));
  return {name: name.replace('.txt', ''), file, cases};
});

export const object = {
  apiVersion: 'example.com/v1',
  kind: 'Sample',
  metadata: {name: 'sample', namespace: 'default'},
  spec: {
    count: 3,
    ratio: 1.5,
    text: 'Hello',
    long: 'The quick brown fox jumps over the lazy dog',
    address: '10.100.100.100',
    namespace: 'a',
    nothing: null,
    words: ['a', 'b', 'c'],
    labels: {a: 'x', b: 'y'},
    items: [
      {n: 2, name: 'a'},
      {n: 1, name: 'b'},
    ],
  },
};

export const variables = [
  {name: 'count', expression: 'object.spec.count'},
  {name: 'words', expression: 'object.spec.words.map(w, string(w))'},
  {name: 'maybe', expression: "optional.of('a')"},
  {name: 'wrapped', expression: 'object.spec.?labels'},
  {name: 'broken', expression: 'object.spec.none'},
];

const inputs = {
  object,
  request: {
    operation: 'CREATE',
    kind: {kind: 'Sample'},
    resource: {resource: 'samples'},
    userInfo: {groups: ['system:masters']},
  },
  namespaceObject: {metadata: {name: 'default', labels: {'kubernetes.io/metadata.name': 'default'}}},
  authorizer: authorizer(({serviceAccount}) => ({allowed: !serviceAccount}), {resource: 'samples'}),
};

export function scopeWith(extra = {}) {
  return createScope({...inputs, object: {...object, ...extra}}, variables);
}

/** An expression for the type and value of another, as one line of text. */
export function shown(expression: string): string {
  const text = "type(value) == bytes ? 'bytes [%x]'.format([value]) : '%s %s'.format([type(value), [value]])";
  return `[dyn(${expression}\n)].map(value, ${text})[0]`;
}

/** Our answer in the form of the recorded ones: `refused`, `error: MESSAGE` or `TYPE [VALUE] costs N`. */
export function ourAnswer(expression: string): string {
  if (checkExpression(expression, {inputs: Object.keys(inputs), variables}).length > 0) return 'refused';
  const outcome = evaluate(expression, scopeWith());
  if (outcome.kind === 'error') return `error: ${outcome.message}`;
  const text = evaluate(shown(expression), scopeWith());
  if (text.kind === 'unknown') return `unknown: ${text.reason}`;

  // The server limits each variable apart, so only the expression's own cost can be observed there.
  const warm = scopeWith();
  evaluate(expression, warm);
  return `${text.kind === 'value' ? text.value : 'unprintable'} costs ${evaluate(expression, warm).cost}`;
}

/** Drops the wording of an error, except for the common ones that users will search for. */
export function comparable(answer: string): string {
  const common =
    /^error: (no such key|index out|division|modulus|integer over|operation can|composited|type conv)/;
  return answer.startsWith('error: ') && !common.test(answer) ? 'error' : answer;
}
