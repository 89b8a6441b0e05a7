import {compile} from '../lib/compiler/compile.js';
import {formatSummary, lintSummary} from '../lib/features/lint/summary.js';
import {formatGithubAnnotation} from '../lib/util/diagnostic.js';
import type {Io} from '../lib/util/io.js';
import {type CompileFlags, outputOrReport} from './shared/compile.js';

export type LintOptions = CompileFlags & {output?: 'json' | 'github'};

export async function lint(paths: string[], options: LintOptions, io: Io): Promise<number> {
  const compiled = await compile(paths, {stdin: io.stdin, env: io.env, kubeVersion: options.kubeVersion});
  const {diagnostics, output} = compiled;
  const ok = output !== undefined && !(options.strict && diagnostics.length > 0);

  if (options.output === 'json') {
    io.stdout.write(
      `${JSON.stringify({ok, diagnostics, summary: output && lintSummary(output)}, null, 2)}\n`,
    );
  } else if (options.output === 'github') {
    io.stdout.write(diagnostics.map(formatGithubAnnotation).join(''));
  } else {
    const passed = outputOrReport(compiled, options, io);
    if (passed) io.stdout.write(formatSummary(lintSummary(passed), diagnostics.length));
  }
  return ok ? 0 : 1;
}
