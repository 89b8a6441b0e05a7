import {compile, type Compiled, type CompileOptions, type Output} from '../../lib/compiler/compile.js';
import {formatDiagnostic, hasErrors} from '../../lib/util/diagnostic.js';
import type {Io} from '../../lib/util/io.js';
import {plural} from '../../lib/util/text.js';

export type CompileFlags = Pick<CompileOptions, 'kubeVersion' | 'liveDefaults'> & {
  strict?: boolean | undefined;
};

/** Compiles, and prints every problem to stderr. Undefined if the command must stop, with exit code 1. */
export async function compileOrReport(
  paths: string[],
  options: CompileFlags,
  io: Io,
): Promise<Output | undefined> {
  const {kubeVersion, liveDefaults} = options;
  const compiled = await compile(paths, {stdin: io.stdin, env: io.env, kubeVersion, liveDefaults});
  return outputOrReport(compiled, options, io);
}

/** Errors come first, since Argo CD shows only the start of stderr. */
export function outputOrReport(
  {diagnostics, output}: Compiled,
  {strict}: CompileFlags,
  io: Io,
): Output | undefined {
  const errors = diagnostics.filter(({severity}) => severity === 'error');
  const warnings = diagnostics.filter(({severity}) => severity === 'warning');
  if (diagnostics.length > 0) io.stderr.write([...errors, ...warnings].map(formatDiagnostic).join(''));

  if (hasErrors(diagnostics)) {
    io.stderr.write(`Stopped by ${plural(errors.length, 'error')}.\n`);
    return undefined;
  }
  if (strict && warnings.length > 0) {
    io.stderr.write(`Stopped by ${plural(warnings.length, 'warning')}, since strict is set.\n`);
    return undefined;
  }
  return output;
}
