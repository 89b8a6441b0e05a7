// Bundles the entry points into dist/. Each command is a chunk of its own, loaded when it is asked for.
import {chmod, readdir, rm} from 'node:fs/promises';
import {build} from 'esbuild';
import manifest from '../package.json' with {type: 'json'};

const sources = await readdir('cmd');
const programs = Object.keys(manifest.bin).filter(name => sources.includes(`${name}.ts`));

await rm('dist', {recursive: true, force: true});
await build({
  entryPoints: programs.map(name => `cmd/${name}.ts`),
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // Bundled CommonJS dependencies call `require` for Node's own modules.
  banner: {
    js: "import {createRequire as __require$} from 'node:module'; const require = __require$(import.meta.url);",
  },
  logLevel: 'warning',
});
await Promise.all(programs.map(name => chmod(`dist/${name}.js`, 0o755)));
