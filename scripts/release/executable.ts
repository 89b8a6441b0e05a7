// `kubectl capsule` as one file: a copy of Node with the bundle injected.
import {execFileSync} from 'node:child_process';
import {chmodSync, copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {createRequire} from 'node:module';
import {tmpdir} from 'node:os';
import {basename, join} from 'node:path';
import {build} from 'esbuild';
import {filledCelLayouts} from '../build/cel-layouts.js';
import {bundledLicenses} from '../build/licenses.js';
import {signedAdHoc} from './mach-o.js';
import {hostPlatform, type Platform} from './platforms.js';
import {nodeBinary, postjectModule} from './tools.js';

export type Bundle = {code: Uint8Array; licenses: string};

type Postject = {inject(file: string, resource: string, data: Buffer, options: object): Promise<void>};

/** One CommonJS script. What a command imports on demand is in it too, but is initialised only then. */
export async function bundle(): Promise<Bundle> {
  const {outputFiles, metafile} = await build({
    entryPoints: ['cmd/kubectl-capsule.ts'],
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node24',
    // `import()` does not work from a code cache.
    supported: {'dynamic-import': false},
    // Node copies the whole text at each start. Names stay, for stack traces.
    minifyWhitespace: true,
    legalComments: 'none',
    write: false,
    plugins: [filledCelLayouts],
    metafile: true,
    logLevel: 'warning',
  });
  return {code: Buffer.concat(outputFiles.map(file => file.contents)), licenses: bundledLicenses(metafile)};
}

export async function writeExecutable(platform: Platform, {code}: Bundle, file: string): Promise<void> {
  const blob = blobFor(platform, code);
  copyFileSync(nodeBinary(platform, platform.node), file);
  chmodSync(file, 0o755);
  const {inject} = createRequire(import.meta.url)(postjectModule()) as Postject;
  await inject(file, 'NODE_SEA_BLOB', blob, {
    sentinelFuse: 'NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2',
    machoSegmentName: 'NODE_SEA',
  });

  // Injecting drops Node's signature, and macOS on arm64 kills a program that has none.
  if (platform.os !== 'darwin') return;
  if (process.platform === 'darwin') execFileSync('codesign', ['--force', '--sign', '-', file]);
  else writeFileSync(file, signedAdHoc(readFileSync(file), basename(file)));
}

/** Only the version of Node that will run a blob can write it. */
function blobFor(platform: Platform, code: Uint8Array): Buffer {
  const host = hostPlatform();
  // The paths are relative because the blob records them.
  const config = {
    main: 'kubectl-capsule.js',
    output: 'blob',
    disableExperimentalSEAWarning: true,
    // A code cache holds only on the platform that made it.
    useCodeCache: platform === host,
    execArgv: ['--no-deprecation'],
    // NODE_OPTIONS is meant for the user's own Node programs, and V8 flags in it would void the cache.
    execArgvExtension: 'none',
  };
  const cwd = mkdtempSync(join(tmpdir(), 'capsule-release-'));
  try {
    writeFileSync(join(cwd, config.main), code);
    writeFileSync(join(cwd, 'config.json'), JSON.stringify(config));
    // Without a seed, each run would write another code cache. The executable does not inherit it.
    const args = ['--random-seed=1', '--experimental-sea-config', 'config.json'];
    const env = {...process.env, NODE_OPTIONS: ''};
    execFileSync(nodeBinary(host, platform.node), args, {cwd, env, stdio: 'pipe'});
    return readFileSync(join(cwd, config.output));
  } finally {
    rmSync(cwd, {recursive: true, force: true});
  }
}
