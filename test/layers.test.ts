import test from 'ava';
import {ESLint} from 'eslint';
import {projectRoot} from './support/cli.js';

const eslint = new ESLint({
  cwd: projectRoot,
  // These rules need no types, and building the project's would take most of a minute.
  ruleFilter: ({ruleId}) => ruleId.includes('no-restricted'),
  overrideConfig: {languageOptions: {parserOptions: {projectService: false}}},
});

async function isRefused(filePath: string, text: string) {
  const [{messages}] = await eslint.lintText(text, {filePath});
  return messages.some(({ruleId}) => ruleId?.includes('no-restricted'));
}

const imports = [
  ['lib/kube/core/x.ts', '../../util/text.js', false],
  ['lib/kube/core/x.ts', '../../compiler/format/keys.js', true],
  ['lib/compiler/policies/x.ts', '../model/types.js', false],
  ['lib/compiler/model/x.ts', '../policies/cel.js', true],
  ['lib/compiler/render/x.ts', '../../kube/client/client.js', true],
  ['lib/features/explain-deny/x.ts', '../check/check.js', false],
  ['lib/features/check/x.ts', '../explain-deny/input.js', true],
  ['lib/webhook/x.ts', '../features/apply/apply.js', true],
  ['lib/tenancy/x.ts', '../../cmd/apply.js', true],
] as const;

for (const [file, target, refused] of imports) {
  test(`${file} ${refused ? 'may not' : 'may'} import ${target}`, async t => {
    t.is(await isRefused(file, `import type {X} from '${target}';`), refused);
    t.is(await isRefused(file, `await import('${target}');`), refused);
  });
}

test('a stored key is spelled out only in the format', async t => {
  const text = "export const key = 'capsule-gitops/new';";
  t.true(await isRefused('lib/features/apply/x.ts', text));
  t.false(await isRefused('lib/compiler/format/x.ts', text));
});
