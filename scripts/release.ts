// Builds the self-contained executables, their archives and the krew manifest.
import {createHash} from 'node:crypto';
import {copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {Command, Option} from 'commander';
import {collect} from '../cmd/shared/flags.js';
import {Refusal} from '../lib/util/errors.js';
import type {PluginName} from '../lib/util/plugin-name.js';
import {addressOf, type ProjectAddress} from '../lib/util/project-address.js';
import {exitWith} from '../test/control-plane/build.js';
import {writeArchive} from './release/archive.js';
import {bundle, type Bundle, writeExecutable} from './release/executable.js';
import {krewManifest} from './release/krew.js';
import {
  archiveOf,
  executableOf,
  nameOf,
  type Platform,
  platformNamed,
  platforms,
} from './release/platforms.js';
import {nodeLicense} from './release/tools.js';

type Options = {platform?: string[]; out: string; archive: boolean; manifestOnly?: boolean};

async function release({platform: names, out, archive, manifestOnly}: Options): Promise<void> {
  const address = addressOf(process.env);
  const chosen = names ? [...new Set(names)].map(platformNamed) : platforms;
  if (!manifestOnly) {
    const program = await bundle();
    for (const platform of chosen) {
      const folder = join(out, nameOf(platform));
      await writeFolder(platform, program, folder);
      if (archive) writeArchive(folder, executableOf(platform), join(out, archiveOf(platform)));
      console.log(archive ? join(out, archiveOf(platform)) : join(folder, executableOf(platform)));
    }
  }
  if (archive) writeManifest(chosen, out, address);
}

async function writeFolder(platform: Platform, program: Bundle, folder: string): Promise<void> {
  rmSync(folder, {recursive: true, force: true});
  mkdirSync(folder, {recursive: true});
  await writeExecutable(platform, program, join(folder, executableOf(platform)));
  copyFileSync('LICENSE', join(folder, 'LICENSE'));
  writeFileSync(join(folder, 'LICENSE-node.txt'), nodeLicense(platform));
  writeFileSync(join(folder, 'LICENSES.txt'), program.licenses);
}

function writeManifest(chosen: Platform[], out: string, address: ProjectAddress): void {
  const archives = chosen.map(platform => {
    const file = join(out, archiveOf(platform));
    if (!existsSync(file))
      throw new Refusal(`${file} is missing`, `build it with --platform ${nameOf(platform)}`);
    return {platform, sha256: createHash('sha256').update(readFileSync(file)).digest('hex')};
  });
  const sums = archives.map(({platform, sha256}) => `${sha256}  ${archiveOf(platform)}\n`);
  writeFileSync(join(out, 'SHA256SUMS'), sums.join(''));

  // krew wants the file named after the plugin. The one at the top never lists only some platforms.
  const files: [string, PluginName][] = [
    [join(out, 'capsule.yaml'), 'capsule'],
    [join(out, 'capsule-gitops.yaml'), 'capsule-gitops'],
  ];
  if (chosen.length === platforms.length) files.push(['krew-manifest.yaml', 'capsule']);
  for (const [file, name] of files) {
    writeFileSync(file, krewManifest(archives, address, name));
    console.log(file);
  }
}

await new Command('npm run release --')
  .option('--platform <os-arch>', `only this one of ${platforms.map(nameOf).join(', ')}; repeatable`, collect)
  .option('--out <folder>', 'where to write', 'release')
  .option('--no-archive', 'stop at the executables')
  .addOption(
    new Option('--manifest-only', 'build nothing, and sum the archives that are there').conflicts('archive'),
  )
  .action(release)
  .parseAsync()
  .catch(exitWith);
