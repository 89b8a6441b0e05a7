import {execFile} from 'node:child_process';
import {readdirSync} from 'node:fs';
import {dirname, join, resolve} from 'node:path';
import {promisify} from 'node:util';
import type {KubeObject} from '../../kube/core/object.js';
import {errorAt, type Position, startOf} from '../../util/diagnostic.js';
import {messageOf} from '../../util/errors.js';
import {type FieldPath, valueAt} from '../../util/field-path.js';
import {addTo} from '../../util/group-by.js';
import type {Io} from '../../util/io.js';
import {shellWord} from '../../util/terminal.js';
import {failed, type InputFile, parseBytes, readFile, tooLarge} from './file.js';
import {limits} from './limits.js';
import type {Documents, Sourced} from './objects.js';
import {lazyPosition} from './positions.js';
import {manifestName} from './walk.js';

const builders = [
  ['kustomize', 'build'],
  ['kubectl', 'kustomize'],
] as const;

function manifestsUnder(folder: string): Sourced<KubeObject>[] {
  try {
    return readdirSync(folder, {withFileTypes: true}).flatMap(entry => {
      const path = join(folder, entry.name);
      if (entry.isDirectory() && !entry.name.startsWith('.')) return manifestsUnder(path);
      return entry.isFile() && manifestName.test(path) ? readFile({path, file: path}).documents : [];
    });
  } catch {
    return [];
  }
}

/** Without the namespace, which an overlay often sets. */
function nameOf({kind, metadata}: KubeObject): string {
  return `${kind}/${metadata.name}`;
}

/** Lines of the built text mean nothing to the author, so point at a manifest that has the same value. */
function withOrigins({documents, diagnostics}: Documents, {path: kustomization}: InputFile): Documents {
  let manifests: Map<string, Sourced<KubeObject>[]> | undefined;
  const originOf = (object: KubeObject, path: FieldPath): Position => {
    if (!manifests) {
      manifests = new Map();
      for (const manifest of manifestsUnder(dirname(kustomization))) {
        addTo(manifests, nameOf(manifest.value), manifest);
      }
    }
    const built = valueAt(object, path);
    const origin = manifests.get(nameOf(object))?.find(({value}) => {
      const written = valueAt(value, path);
      return typeof built === 'object' ? written !== undefined : written === built;
    });
    return origin?.locate(path) ?? startOf(kustomization);
  };
  return {
    documents: documents.map(({value, file}) => ({
      value,
      file,
      locate: path => lazyPosition(() => originOf(value, path)),
    })),
    diagnostics: diagnostics.map(diagnostic => ({...diagnostic, at: startOf(kustomization)})),
  };
}

/** Builds the folder of a kustomization file. */
export async function buildKustomization(input: InputFile, env: Io['env']): Promise<Documents> {
  const folder = dirname(input.path);
  const at = startOf(input.path);
  const options = {
    env,
    encoding: 'buffer',
    maxBuffer: limits.bytes,
    timeout: limits.kustomizeSeconds * 1000,
  } as const;
  for (const [program, verb] of builders) {
    let built;
    try {
      // An absolute path can be taken neither for a flag nor for the address of a repository.
      built = await promisify(execFile)(program, [verb, resolve(folder)], options);
    } catch (error) {
      const {code, killed, stderr} = error as {code?: string; killed?: boolean; stderr?: Buffer};
      if (code === 'ENOENT') continue;
      if (code === 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER') return failed(tooLarge(input.path));
      const said =
        stderr
          ?.toString()
          .trim()
          .replace(/\s*\n\s*/g, ' ') || messageOf(error);
      const reason = killed ? `it took more than ${limits.kustomizeSeconds} seconds` : said;
      const fix = `correct it until this works: ${program} ${verb} ${shellWord(folder)}`;
      return failed(errorAt(at, 'kustomize-failed', `Kustomize cannot build this folder: ${reason}`, fix));
    }
    return withOrigins(parseBytes(built.stdout, input), input);
  }
  const message = 'this folder is built with Kustomize, but neither kustomize nor kubectl is on PATH';
  return failed(errorAt(at, 'kustomize-missing', message, 'install one of them'));
}
