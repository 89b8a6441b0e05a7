import test from 'ava';
import {scopeWith} from '../../../test/support/cel-cases.js';
import {randomExpressions} from '../../../test/support/cel-random.js';
import {createScope, unknownValue} from './scope.js';
import {trace} from './trace.js';

const object = {
  metadata: {
    name: 'api',
    uid: unknownValue('the server assigns it'),
    labels: {'app.io/tier': 'db', env: 'dev'},
  },
  spec: {
    replicas: 9,
    containers: [
      {name: 'a', image: 'quay.io/a', securityContext: {privileged: false}},
      {name: 'b', image: 'evil.io/b'},
    ],
    initContainers: [{name: 'c', image: 'evil.io/c', securityContext: {privileged: true}}],
  },
};
const variables = [
  {name: 'all', expression: 'object.spec.containers + object.spec.?initContainers.orValue([])'},
  {name: 'images', expression: 'variables.all.map(c, c.image)'},
  {name: 'small', expression: 'object.spec.replicas <= params.most'},
  {name: 'foreign', expression: "variables.all.filter(c, !c.image.startsWith('quay.io/'))"},
  {name: 'broken', expression: 'object.spec.nope + 1'},
];
const scope = () => createScope({object, params: {most: 5, registries: ['quay.io/']}}, variables);

/** Each cause as `text: what it saw`, with a path where there is one. */
function summary(expression) {
  return trace(expression, scope()).map(({text, seen}) => {
    const values = seen.map(each => `${each.path ?? each.text}=${JSON.stringify(each.value)}`);
    return `${text}: ${values.join(' ')}`;
  });
}

const cases = {
  'gives each false term of &&': [
    "object.spec.replicas < 3 && true && (object.metadata.name == 'x')",
    'object.spec.replicas < 3: object.spec.replicas=9',
    `object.metadata.name == 'x': object.metadata.name="api"`,
  ],
  'leaves out a term that its guard protects': [
    'has(object.spec.nope) && object.spec.nope > 1',
    'has(object.spec.nope): object.spec.nope=undefined',
  ],
  'gives every alternative of ||, through !': [
    '!has(object.spec.replicas) || object.spec.replicas == 1',
    'has(object.spec.replicas): object.spec.replicas=9',
    'object.spec.replicas == 1: object.spec.replicas=9',
  ],
  'follows the branch that ran': [
    'has(object.spec) ? object.spec.replicas == 1 : true',
    'object.spec.replicas == 1: object.spec.replicas=9',
  ],
  'blames the condition for a literal branch': [
    'object.spec.replicas > 1 ? false : true',
    'object.spec.replicas > 1: object.spec.replicas=9',
  ],
  'keeps paths through concatenation and map': [
    'variables.images.all(i, params.registries.exists(r, i.startsWith(r)))',
    'params.registries.exists(r, i.startsWith(r)): params.registries=["quay.io/"] object.spec.containers[1].image="evil.io/b"',
    'params.registries.exists(r, i.startsWith(r)): params.registries=["quay.io/"] object.spec.initContainers[0].image="evil.io/c"',
  ],
  'finds the element that a negated exists found': [
    '!variables.all.exists(c, c.?securityContext.privileged.orValue(false) == true)',
    'c.?securityContext.privileged.orValue(false) == true: object.spec.initContainers[0].securityContext.privileged=true',
  ],
  'reads an empty filter as all': [
    'size(variables.foreign) == 0',
    `c.image.startsWith('quay.io/'): object.spec.containers[1].image="evil.io/b"`,
    `c.image.startsWith('quay.io/'): object.spec.initContainers[0].image="evil.io/c"`,
  ],
  'quotes a key that is no name': [
    "object.metadata.labels.all(k, v, v != 'db')",
    `v != 'db': object.metadata.labels["app.io/tier"]="db"`,
  ],
  'shows a computed operand and what it read': [
    'size(object.metadata.name) > 5',
    'size(object.metadata.name) > 5: size(object.metadata.name)=3 object.metadata.name="api"',
  ],
  'finds the absent field behind an error': [
    'object.spec.containers.all(c, !c.securityContext.privileged)',
    'c.securityContext: object.spec.containers[1].securityContext=undefined',
  ],
  'finds an error inside a variable': [
    'variables.broken > 1',
    'object.spec.nope: object.spec.nope=undefined',
  ],
  'finds the unknown input': [
    "object.metadata.uid == 'x'",
    'object.metadata.uid: object.metadata.uid=undefined',
  ],
};

for (const [name, [expression, ...expected]] of Object.entries(cases)) {
  test(name, t => {
    t.deepEqual(summary(expression), expected);
  });
}

test('names the variables and elements on the way', t => {
  t.like(trace('variables.small', scope()), [
    {text: 'object.spec.replicas <= params.most', outcome: {value: false}, variables: ['small']},
  ]);
  t.deepEqual(trace("object.spec.containers.all(c, c.name == 'a')", scope())[0].elements, [
    {text: 'c', value: object.spec.containers[1], path: 'object.spec.containers[1]'},
  ]);
});

test('gives the whole expression if it does not compile or costs too much', t => {
  t.like(trace('1 +', scope()), [{text: '1 +', outcome: {kind: 'error', stage: 'compile'}}]);
  const costly = 'lists.range(2000).all(a, lists.range(2000).all(b, true))';
  t.like(trace(costly, scope()), [{text: costly, outcome: {kind: 'error'}}]);
});

test('stops at 100 causes', t => {
  t.is(trace('lists.range(500).all(n, n < 0)', scope()).length, 100);
});

test('finds a cause in every random expression', t => {
  for (const expression of randomExpressions(500))
    t.true(trace(expression, scopeWith()).length > 0, expression);
});
