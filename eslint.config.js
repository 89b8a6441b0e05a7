import js from '@eslint/js';
import {defineConfig} from 'eslint/config';
import {createNodeResolver, importX} from 'eslint-plugin-import-x';
import {readdirSync} from 'node:fs';
import tseslint from 'typescript-eslint';

const tests = ['**/*.test.ts', 'test/cluster/**/*.ts', 'test/support/**/*.ts'];

/** For a folder, what each of its entries may import from the others. One that is not listed may import none. */
const layers = {
  '.': {cmd: ['lib']},
  lib: {
    'index.ts': ['api-types.ts', 'features', 'compiler', 'kube', 'util'],
    'api-types.ts': ['util'],
    features: ['tenancy', 'compiler', 'kube', 'util'],
    webhook: ['tenancy', 'compiler', 'kube', 'util'],
    tenancy: ['compiler', 'kube', 'util'],
    compiler: ['kube', 'util'],
    kube: ['util'],
  },
  'lib/kube': {admission: ['cel', 'core'], cel: ['core'], client: ['core']},
  'lib/compiler': {
    'compile.ts': ['render', 'policies', 'model', 'source', 'format'],
    render: ['policies', 'model', 'source', 'format'],
    policies: ['model', 'source', 'format'],
    model: ['template', 'source', 'format'],
    template: ['source'],
  },
  'lib/features': {
    'explain-deny': ['check'],
    plan: ['apply'],
    migrate: ['apply', 'plan'],
    doctor: ['apply', 'migrate'],
    edit: ['plan', 'promote'],
    cordon: ['apply'],
    revoke: ['apply'],
    describe: ['list'],
    list: ['promote'],
  },
};

const entriesOf = folder =>
  folder === '.' ? ['cmd', 'lib', 'scripts', 'test'] : readdirSync(`${import.meta.dirname}/${folder}`);

const zones = [
  ...Object.entries(layers).flatMap(([folder, allowed]) =>
    entriesOf(folder).map(entry => ({
      target: `${folder}/${entry}`,
      from: entriesOf(folder)
        .filter(other => other !== entry && !allowed[entry]?.includes(other))
        .map(other => `${folder}/${other}`),
      message: 'Imports run one way: see docs/architecture.md.',
    })),
  ),
  {target: 'lib/compiler', from: 'lib/kube/client', message: 'The compiler uses no network.'},
].filter(({from}) => from.length > 0);

export default defineConfig(
  {ignores: ['dist', 'release', '**/generated']},
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', {ignoreRestSiblings: true, argsIgnorePattern: '^_'}],
    },
  },
  {
    files: ['**/*.ts'],
    ignores: tests,
    languageOptions: {parserOptions: {projectService: true, tsconfigRootDir: import.meta.dirname}},
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', {allowExpressions: true}],
      '@typescript-eslint/await-thenable': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
    },
  },
  {
    files: ['{cmd,lib}/**/*.ts'],
    ignores: tests,
    plugins: {'import-x': importX},
    // An import names the .js file that a .ts file compiles to.
    settings: {'import-x/resolver-next': [createNodeResolver({extensionAlias: {'.js': ['.ts', '.js']}})]},
    rules: {'import-x/no-restricted-paths': ['error', {basePath: import.meta.dirname, zones}]},
  },
  {
    files: ['{cmd,lib}/**/*.ts'],
    ignores: [...tests, 'lib/compiler/format/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: String.raw`Literal[value=/^capsule-gitops\u002F/], TemplateElement[value.raw=/^capsule-gitops\u002F/]`,
          message: 'Stored keys are declared in lib/compiler/format.',
        },
        {
          selector: 'ObjectExpression > SpreadElement > ObjectExpression',
          message: 'List these properties directly.',
        },
      ],
    },
  },
  {files: tests, rules: {'@typescript-eslint/no-explicit-any': 'off'}},
);
