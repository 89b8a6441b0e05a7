import {commitEdit, type Committed, type GitOptions} from '../../lib/features/edit/commit.js';
import type {Editor} from '../../lib/features/edit/edit.js';
import {namespaceEditor, type NewNamespace} from '../../lib/features/edit/namespace.js';
import {type AccountToEdit, demotionEditor, promotionEditor} from '../../lib/features/edit/promotion.js';
import {paintDiff, unifiedDiff} from '../../lib/features/plan/diff.js';
import {formatPlanText} from '../../lib/features/plan/format-text.js';
import {formatDiagnostic} from '../../lib/util/diagnostic.js';
import {Refusal} from '../../lib/util/errors.js';
import type {Io} from '../../lib/util/io.js';
import {painter, printable, shellWord} from '../../lib/util/terminal.js';
import {plural} from '../../lib/util/text.js';
import {printNotes} from './notes.js';

export type PromotionOptions = GitOptions & AccountToEdit;
export type NamespaceOptions = GitOptions & NewNamespace;

export function promoteInGit(options: PromotionOptions, io: Io): Promise<number> {
  return editInGit(promotionEditor(options), options, io);
}

export function demoteInGit(options: PromotionOptions, io: Io): Promise<number> {
  return editInGit(demotionEditor(options), options, io);
}

export function createNamespaceInGit(options: NamespaceOptions, io: Io): Promise<number> {
  return editInGit(namespaceEditor(options), options, io);
}

export async function editInGit(editor: Editor, options: GitOptions, io: Io): Promise<number> {
  const outcome = await commitEdit(editor, options, io);
  const say = (line: string): void => void io.stdout.write(`${printable(line)}\n`);

  io.stderr.write(outcome.diagnostics.map(formatDiagnostic).join(''));
  if (outcome.uncommitted.length > 0)
    printNotes(
      'note',
      [`${plural(outcome.uncommitted.length, 'file')} with uncommitted changes left out`],
      io,
    );
  if (outcome.caveat) printNotes('note', [outcome.caveat], io);

  if (outcome.result === 'invalid') {
    throw outcome.when === 'before'
      ? new Refusal('the last commit has errors, so nothing was changed', 'commit a fix for them first')
      : new Refusal('the change would bring the errors above, so nothing was committed');
  }
  if (outcome.result === 'needless') {
    say(`Nothing to commit: ${outcome.reason}.`);
    if (outcome.pushed) say(`Pushed branch ${outcome.pushed.branch} to ${outcome.pushed.remote}.`);
    return 0;
  }

  const paint = painter(io.stdout, io.env);
  io.stdout.write(`Once merged and synced:\n\n${formatPlanText(outcome.plan, {paint, summary: false})}\n`);
  if (outcome.committed) {
    const files = outcome.changes.map(({path}) => path);
    closingLines(outcome.committed, files, options).forEach(say);
  } else {
    for (const {path, before, after} of outcome.changes)
      io.stdout.write(paintDiff(unifiedDiff(path, before, after), paint));
    io.stdout.write('\nNothing was committed (dry run).\n');
  }
  return 0;
}

function closingLines({commit, branch, remote}: Committed, files: string[], {git}: GitOptions): string[] {
  const done = `Committed ${files.join(' and ')} as ${commit.slice(0, 7)} on branch ${branch.name}`;
  if (remote) return [`${done}, and pushed it to ${remote}.`];
  if (branch.checkedOut) return [`${done}.`];
  return [
    `${done}. Your checkout is as it was.`,
    `Run this again with --push to send it for review, or merge it: git -C ${shellWord(git)} merge ${shellWord(branch.name)}`,
  ];
}
