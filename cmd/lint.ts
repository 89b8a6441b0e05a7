import {compile} from '../lib/compile.js';
import {formatGithubAnnotation} from '../lib/diagnostic.js';
import type {Io} from '../lib/io.js';
import {formatSummary, summaryOf} from '../lib/lint.js';
import {type CompileFlags, outputOrReport} from './compile.js';

export type LintOptions = CompileFlags & {output?: 'json' | 'github'};

export async function lint(paths: string[], options: LintOptions, io: Io): Promise<number> {
  const compiled = await compile(paths, {stdin: io.stdin, env: io.env, kubeVersion: options.kubeVersion});
  const {diagnostics, output} = compiled;
  const ok = output !== undefined && !(options.strict && diagnostics.length > 0);

  if (options.output === 'json') {
    io.stdout.write(`${JSON.stringify({ok, diagnostics, summary: output && summaryOf(output)}, null, 2)}\n`);
  } else if (options.output === 'github') {
    io.stdout.write(diagnostics.map(formatGithubAnnotation).join(''));
  } else {
    const passed = outputOrReport(compiled, options, io);
    if (passed) io.stdout.write(formatSummary(summaryOf(passed), diagnostics.length));
  }
  return ok ? 0 : 1;
}
