import test from 'ava';
import fc from 'fast-check';
import {parsers} from 'prettier/plugins/markdown';
import {printable} from '../../util/terminal.js';
import {unifiedDiff} from './diff.js';
import {formatMarkdown} from './format-markdown.js';
import {formatPlanText} from './format-text.js';
import type {Plan} from './types.js';

/** The text in every place where a user's can stand. */
function planWith(text: string): Plan {
  const subject = {kind: 'User', name: text};
  const fields = [{field: text, before: text, after: [text], starts: [text]}];
  const objects = [
    {
      change: 'changed' as const,
      apiVersion: 'v1',
      kind: text,
      namespace: text,
      name: text,
      written: true,
      fields,
    },
  ];
  const access = [
    {
      change: 'gains' as const,
      subject: {kind: `x${text}`, name: text},
      roles: [text, text],
      namespaces: [text],
    },
  ];
  return {
    changed: true,
    shared: {access, settings: fields, objects},
    tenants: [
      {
        name: text,
        change: 'changed',
        owners: [{change: 'loses', subject}],
        access,
        promotions: [
          {
            change: 'gains',
            kind: 'rules',
            roles: [text],
            selector: text,
            sources: [text],
            namespaces: [text],
          },
        ],
        namespaces: [
          {name: text, change: 'moved-in', from: text},
          {name: text, change: 'left-behind', pruned: [{kind: text, name: text}]},
        ],
        rules: fields,
        quotas: [{field: text, resource: text, before: text, namespaces: [text]}],
        objects,
        live: {
          refused: [{kind: text, namespace: text, name: text, reasons: [text], already: false}],
          overQuota: [{namespace: text, quota: text, resource: text, used: text, hard: text}],
          outsideSubjects: [
            {namespace: text, binding: text, subject: {kind: text, name: text}, role: text, home: text},
          ],
          selectedLabels: [{namespace: text, label: text, reader: text}],
          stillGranted: [{namespace: text, binding: text, subject, role: text}],
        },
      },
    ],
  };
}

const tricks = [
  '`',
  '```',
  '\n',
  '\r',
  '\n\n# ',
  ' ',
  '\t',
  '\\',
  '|',
  '*',
  '_',
  '<!--',
  '</details>',
  '[a](b)',
  '@all',
  '&amp;',
  '$',
  '\u001b[2J',
  '\u009b',
  '\u202e',
  '\u2028',
  '\0',
];
const texts = fc
  .string({
    unit: fc.oneof(fc.constantFrom(...tricks), fc.string({unit: 'binary', maxLength: 1})),
    minLength: 1,
  })
  .filter(Boolean);

function parse(text: string) {
  const markdown = formatMarkdown(planWith(text), unifiedDiff(text, undefined, text));
  const nodes = (node: any): any[] => [node, ...(node.children ?? []).flatMap(nodes)];
  return Promise.resolve(parsers.markdown.parse(markdown, {} as any)).then(nodes);
}

test('any text comes through Markdown as code, and changes nothing around it', async t => {
  const shape = (nodes: any[]) => nodes.map(({type, value}) => (/code/i.test(type) ? type : [type, value]));
  const plain = shape(await parse('x'));
  const property = fc.asyncProperty(texts, async text => {
    const nodes = await parse(text);
    t.deepEqual(shape(nodes), plain, JSON.stringify(text));
    if (printable(text).trim() !== '')
      t.is(nodes.filter(({type}) => type === 'inlineCode')[1].value, printable(text));
  });
  await fc.assert(property, {seed: 1, numRuns: 150});
});

test('any text comes through the terminal with no control character and no line of its own', t => {
  const lines = formatPlanText(planWith('x')).split('\n').length;
  const property = fc.property(texts, text => {
    const output = formatPlanText(planWith(text));
    t.is(output.split('\n').length, lines);
    t.true(output.includes(`User ${printable(text)} is no longer`));
    t.notRegex(
      (output + unifiedDiff(text, text, `${text}.`)).replace(/[\n\t]/g, ''),
      /[\p{Cc}\u2028\u202e]/u,
    );
  });
  fc.assert(property, {seed: 1, numRuns: 300});
});
