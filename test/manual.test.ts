import {existsSync} from 'node:fs';
import {join, posix} from 'node:path';
import test from 'ava';
import type {Command} from 'commander';
import {createProgram} from '../cmd/declare/kubectl-capsule.js';
import {run} from '../cmd/shared/run.js';
import {projectRoot} from './support/cli.js';
import {pages, readPage} from './support/manual.js';

/** The anchors that GitHub gives a page's headings. A repeated one gets a number. */
function anchorsOf(page: string): string[] {
  const slugs = [...readPage(page).prose.matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replaceAll(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter(other => other === slug).length;
    return earlier === 0 ? slug : `${slug}-${earlier}`;
  });
}

function linksOf(page: string): string[] {
  const text = readPage(page).prose.replaceAll(/`[^`\n]*`/g, '');
  return [...text.matchAll(/\]\(([^)\s]+)\)/g)].map(([, link]) => link).filter(link => !/^\w+:/.test(link));
}

function resolves(page: string, link: string): boolean {
  const [path, anchor] = link.split('#');
  const target = path ? posix.join(posix.dirname(page), path) : page;
  return existsSync(join(projectRoot, target)) && (!anchor || anchorsOf(target).includes(anchor));
}

/** The arguments of each `kubectl capsule` that a page's code blocks tell the reader to type. */
function commandsOf(page: string): string[][] {
  return readPage(page)
    .blocks.flatMap(({language, code}) => {
      const lines = code.replaceAll('\\\n', '').split('\n');
      return language === 'sh' ? lines : lines.filter(line => line.startsWith('$ '));
    })
    .map(line => line.replace(/(^| )# .*/, ''))
    .flatMap(line => [...line.matchAll(/kubectl capsule ((?:"[^"]*"|'[^']*'|(?!\d>)[^|&;<>])*)/g)])
    .map(([, rest]) => rest.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [])
    .map(words => words.map(word => word.replaceAll(/["']/g, '')));
}

/** What the real parser objects to. No command runs. */
async function usageError(args: string[]): Promise<string | undefined> {
  let output = '';
  const sink = {write: (text: string) => (output += text)};
  const inert = (context): Command => {
    const program = createProgram(context);
    for (const command of program.commands) command.action(() => {});
    return program;
  };
  const code = await run(inert, args, {stdout: sink, stderr: sink, env: {}} as never);
  return code === 0 ? undefined : `kubectl capsule ${args.join(' ')}: ${output}`;
}

for (const page of pages) {
  test(`${page} links only to files and headings that exist`, t => {
    t.deepEqual(
      linksOf(page).filter(link => !resolves(page, link)),
      [],
    );
  });

  test(`${page} shows only real commands and flags`, async t => {
    t.deepEqual((await Promise.all(commandsOf(page).map(usageError))).filter(Boolean), []);
  });
}

test('a missing page or heading is noticed', t => {
  t.true(linksOf('docs/getting-started.md').includes('install.md'));
  t.true(resolves('docs/api.md', 'install.md#with-npm'));
  t.false(resolves('docs/api.md', 'install.md#with-yarn'));
  t.false(resolves('docs/api.md', 'installing.md'));
});

test('an unknown command, flag or format is noticed', async t => {
  t.deepEqual(commandsOf('docs/getting-started.md').at(0), ['lint', 'tenants']);
  t.is(commandsOf('docs/getting-started.md').at(-1)?.[0], 'explain-deny');
  t.regex((await usageError(['lnit', 'tenants'])) ?? '', /unknown command/);
  t.regex((await usageError(['lint', 'tenants', '--yes'])) ?? '', /unknown option/);
  t.regex((await usageError(['lint', 'tenants', '-o', 'wide'])) ?? '', /Allowed choices/);
});

test('the summary of each command starts with a capital', t => {
  const {commands} = createProgram({io: process, finish() {}});
  const summaries = commands.map(command => command.summary() || command.description());
  t.deepEqual(
    summaries.filter(summary => /^[a-z]/.test(summary)),
    [],
  );
});
