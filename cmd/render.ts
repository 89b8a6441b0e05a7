import {isAbsolute, relative, sep} from 'node:path';
import type {Writable} from 'node:stream';
import {compile, type CompileOptions, type Output} from '../lib/compiler/compile.js';
import {jsonList} from '../lib/compiler/render/json.js';
import {concerns, type Parts, partsOf} from '../lib/compiler/render/parts.js';
import {allObjects, type Rendering} from '../lib/compiler/render/render.js';
import {Refusal} from '../lib/util/errors.js';
import type {Io} from '../lib/util/io.js';
import {printable} from '../lib/util/terminal.js';
import {plural} from '../lib/util/text.js';
import {yamlStream} from '../lib/util/yaml-writer.js';
import {type CompileFlags, outputOrReport} from './shared/compile.js';
import {writeOutputDir} from './shared/output-dir.js';

export type RenderOptions = CompileFlags &
  Parts & {output?: string | undefined; outputDir?: string | undefined};

/** What only the Argo CD plugin sets. */
type PluginOptions = Pick<CompileOptions, 'apiVersions'> & {extend?: (output: Output) => Rendering};

export async function render(
  paths: string[],
  options: RenderOptions & PluginOptions,
  io: Io,
): Promise<number> {
  const {outputDir, kubeVersion, apiVersions, extend} = options;
  if (outputDir !== undefined) checkOutputDir(outputDir, paths, options);

  const compiled = await compile(paths, {stdin: io.stdin, env: io.env, kubeVersion, apiVersions});
  const diagnostics = compiled.diagnostics.filter(diagnostic => concerns(diagnostic, options));
  // Before any warning is printed, so that an unknown tenant is the first thing that Argo CD shows.
  const chosen = compiled.output && partsOf(extend?.(compiled.output) ?? compiled.output, options);
  if (!outputOrReport({...compiled, diagnostics}, options, io) || !chosen) return 1;

  if (outputDir === undefined) {
    await writeAll(io.stdout, (options.output === 'json' ? jsonList : yamlStream)(allObjects(chosen)));
  } else {
    const {written, unchanged, removed} = writeOutputDir(outputDir, chosen, options);
    io.stderr.write(
      `${printable(outputDir)}: ${plural(written, 'file')} written, ${unchanged} unchanged, ${removed} removed\n`,
    );
  }
  return 0;
}

function checkOutputDir(folder: string, paths: string[], {output}: RenderOptions): void {
  if (folder === '') throw new Refusal('--output-dir is empty', 'name a folder');
  if (output === 'json')
    throw new Refusal('--output-dir writes YAML, and cannot be combined with -o json', 'drop one of them');
  for (const path of paths.filter(path => path !== '-')) {
    const inner = relative(path, folder);
    // This also lets `..` pass. Folders whose name starts with a dot are never read.
    if (isAbsolute(inner) || inner.split(sep).some(name => name.startsWith('.'))) continue;
    throw new Refusal(
      `--output-dir ${folder} lies in ${path}, so the next run would read the output as input`,
      'name a folder outside it, or one whose name starts with a dot',
    );
  }
}

/** Waits for the reader, so that a large output is never all in memory, and stops when the reader has gone. */
async function writeAll(stream: Writable, pieces: Iterable<string>): Promise<void> {
  const write = (text: string): Promise<unknown> => new Promise(done => stream.write(text, done));
  let batch = '';
  for (const piece of pieces) {
    batch += piece;
    if (batch.length < 2 ** 18) continue;
    if (await write(batch)) return;
    batch = '';
  }
  await write(batch);
}
