import {statSync} from 'node:fs';
import {join, relative, sep} from 'node:path';
import {compile, type Compiled, type Output} from '../../compiler/compile.js';
import * as branches from '../../compiler/source/git-branch.js';
import {type Revision, withRevision} from '../../compiler/source/git-revision.js';
import {type Checkout, findCommit, openCheckout, pathInCheckout} from '../../compiler/source/git.js';
import type {Diagnostic} from '../../util/diagnostic.js';
import {Refusal} from '../../util/errors.js';
import type {Io} from '../../util/io.js';
import {formatPlanText} from '../plan/format-text.js';
import {planOf} from '../plan/plan.js';
import {stateOfRevision} from '../plan/state.js';
import type {Plan} from '../plan/types.js';
import {Draft, type FileChange} from './draft.js';
import type {Edit, Editor} from './edit.js';
import {verifyEdit} from './verify.js';

export type GitOptions = {
  git: string;
  branch?: string;
  push?: boolean;
  dryRun?: boolean;
  kubeVersion?: string;
};

export type EditResult = {
  /** Errors, or the warnings that the edit brings. */
  diagnostics: Diagnostic[];
  caveat?: string;
} & (
  | {result: 'invalid'; when: 'before' | 'after'}
  | {result: 'needless'; reason: string; pushed?: {branch: string; remote: string}}
  | {result: 'edited'; plan: Plan; changes: FileChange[]; committed?: Committed}
);

export type Committed = {commit: string; branch: branches.Branch; remote?: string};

type Job = {checkout: Checkout; options: GitOptions; io: Io; branch?: branches.Branch; remote?: string};

/**
 * Makes an edit on a temporary copy of the last commit, and moves a branch only once all else has worked.
 * So the user's files and index are never read into the commit, and a failure has nothing to undo.
 */
export async function commitEdit(
  editor: Editor,
  options: GitOptions,
  io: Io,
): Promise<EditResult & {uncommitted: string[]}> {
  const checkout = await openCheckout(options.git, io.env);
  const path = pathInCheckout(checkout, options.git);
  const branch =
    options.branch === undefined ? undefined : await branches.namedBranch(checkout, options.branch);
  const parent = branch?.tip ?? (await findCommit(checkout, 'HEAD'));
  if (parent === undefined) throw new Refusal('the repository has no commit yet', 'commit the tenants first');
  const remote = options.push ? await branches.pushRemote(checkout, branch?.name) : undefined;
  const uncommitted = await branches.uncommittedFiles(checkout, [path]);

  const steps = relative('.', checkout.root);
  return withRevision(
    checkout,
    {commit: parent, paths: [path], label: steps && steps + sep},
    async revision => {
      const draft = new Draft(revision.root, join(revision.root, path));
      if (!statSync(draft.folder, {throwIfNoEntry: false})?.isDirectory())
        throw new Refusal(
          `the last commit holds no folder ${options.git}`,
          'name the folder of the tenants, once it is committed',
        );
      const outcome = await editRevision({checkout, options, io, branch, remote}, revision, draft, editor);
      return {...outcome, uncommitted, diagnostics: outcome.diagnostics.map(revision.relocate)};
    },
  );
}

async function editRevision(job: Job, revision: Revision, draft: Draft, editor: Editor): Promise<EditResult> {
  const {options, io, checkout, branch, remote} = job;
  const read = (): Promise<Compiled> =>
    compile([draft.folder], {stdin: io.stdin, env: io.env, kubeVersion: options.kubeVersion});
  const before = await read();
  if (!before.output) return {result: 'invalid', when: 'before', diagnostics: errorsIn(before)};

  const edit = editor(before.output.model, draft);
  if ('needless' in edit) {
    const outcome: EditResult = {
      result: 'needless',
      reason: edit.needless,
      caveat: edit.caveat,
      diagnostics: [],
    };
    if (!branch?.tip || !remote || options.dryRun) return outcome;
    await branches.push(checkout, remote, branch.tip, branch.name);
    return {...outcome, pushed: {branch: branch.name, remote}};
  }

  const after = await firstThatWorks(edit, draft, before.output, read);
  if (!after.output) return {result: 'invalid', when: 'after', diagnostics: errorsIn(after)};

  const known = new Set(before.diagnostics.map(({message}) => message));
  const plan = planOf(stateOfRevision(before.output), stateOfRevision(after.output));
  const changes = draft.changes();
  return {
    result: 'edited',
    caveat: edit.caveat,
    plan,
    changes,
    committed: options.dryRun ? undefined : await commit(job, revision, edit, changes, plan),
    diagnostics: after.diagnostics.filter(({message}) => !known.has(message)),
  };
}

function errorsIn({diagnostics}: Compiled): Diagnostic[] {
  return diagnostics.filter(({severity}) => severity === 'error');
}

async function firstThatWorks(
  edit: Edit,
  draft: Draft,
  before: Output,
  read: () => Promise<Compiled>,
): Promise<Compiled> {
  for (const [index, attempt] of edit.attempts.entries()) {
    draft.undo();
    attempt();
    const after = await read();
    const fault = after.output && verifyEdit(edit, before.model, after.output.model);
    if (after.output && !fault) return after;
    if (index < edit.attempts.length - 1) continue;
    if (!fault) return after;
    const files = draft.changes().map(({path}) => join(draft.root, path));
    throw new Refusal(
      `${fault}${files.length > 0 ? `, if made in ${files.join(' and ')}` : ''}`,
      'make this change by hand: a YAML anchor, a Kustomize patch or an ignore pattern is in the way',
    );
  }
  throw new Error('an edit has no attempt');
}

async function commit(
  job: Job,
  revision: Revision,
  edit: Edit,
  changes: FileChange[],
  plan: Plan,
): Promise<Committed> {
  const {checkout, remote} = job;
  const files = changes.map(({path}) => path);
  const [busy] = job.branch?.checkedOut ? await branches.uncommittedFiles(checkout, files) : [];
  if (busy !== undefined)
    throw new Refusal(
      `${join(revision.root, busy)} has uncommitted changes`,
      'commit or stash them, or drop --branch',
    );

  const tree = await branches.writeTree(revision, files);
  // Git refuses some names with dots, and a branch is a file.
  const stem = edit.branch.replaceAll('.', '-').slice(0, 100);
  const branch = job.branch ?? (await branches.branchFor(checkout, stem, tree, revision.commit));
  const earlier = job.branch ? undefined : branch.tip;
  const message = `${edit.subject}\n\n${formatPlanText(plan, {summary: false})}`;
  const made = earlier ?? (await branches.commitTree(checkout, tree, revision.commit, message));

  if (remote) await branches.push(checkout, remote, made, branch.name);
  if (!earlier) await branches.advance(checkout, branch, made);
  return {commit: made, branch, remote};
}
