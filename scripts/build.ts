// Bundles the programs and the API into dist/. Each command is a chunk of its own, loaded when it is asked for.
// With --types it also writes the API's declarations, which only a package needs.
import {chmod, rm, writeFile} from 'node:fs/promises';
import {build} from 'esbuild';
import manifest from '../package.json' with {type: 'json'};
import {filledCelLayouts} from './build/cel-layouts.js';
import {bundledLicenses} from './build/licenses.js';

const programs = Object.keys(manifest.bin);

await rm('dist', {recursive: true, force: true});
const {metafile} = await build({
  entryPoints: [...programs.map(name => `cmd/${name}.ts`), 'lib/index.ts'],
  outdir: 'dist',
  entryNames: '[name]',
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
  // The package's build for Node is CommonJS, which is larger and slower to start than the same code as ES modules.
  alias: {yaml: './node_modules/yaml/browser/index.js'},
  plugins: [filledCelLayouts],
  metafile: true,
  logLevel: 'warning',
});
await Promise.all(programs.map(name => chmod(`dist/${name}.js`, 0o755)));
await writeFile('dist/LICENSES.txt', bundledLicenses(metafile));

if (process.argv.includes('--types'))
  (await import('./build/declarations.js')).writeDeclarations('lib', 'index.ts', 'dist/types');
