import {compile} from '../lib/compiler/compile.js';
import {notesOn} from '../lib/features/lint/notes.js';
import {formatSummary, lintSummary, spelledOut} from '../lib/features/lint/summary.js';
import {formatDiagnostic, formatGithubAnnotation} from '../lib/util/diagnostic.js';
import type {Io} from '../lib/util/io.js';
import {type CompileFlags, outputOrReport} from './shared/compile.js';

export type LintOptions = CompileFlags & {output?: 'json' | 'github'};

export async function lint(paths: string[], options: LintOptions, io: Io): Promise<number> {
  const compiled = await compile(paths, {stdin: io.stdin, env: io.env, kubeVersion: options.kubeVersion});
  const {diagnostics, output} = compiled;
  const ok = output !== undefined && !(options.strict && diagnostics.length > 0);
  // Apart from the diagnostics, since scripts take every entry of those for a problem.
  const notes = output && notesOn(output.model);
  const shownNotes = (notes ?? []).map(spelledOut);

  if (options.output === 'json') {
    io.stdout.write(
      `${JSON.stringify({ok, diagnostics, notes, summary: output && lintSummary(output)}, null, 2)}\n`,
    );
  } else if (options.output === 'github') {
    io.stdout.write([...diagnostics, ...shownNotes].map(formatGithubAnnotation).join(''));
  } else {
    const passed = outputOrReport(compiled, options, io);
    if (passed) {
      io.stderr.write(shownNotes.map(formatDiagnostic).join(''));
      io.stdout.write(formatSummary(lintSummary(passed), diagnostics.length));
    }
  }
  return ok ? 0 : 1;
}
