// Whether a folder is ours. Argo CD asks this about every Application, so it looks at text and parses nothing.
import {existsSync, readdirSync, readFileSync, statSync} from 'node:fs';
import {join} from 'node:path';
import {renderedHeader} from '../../compiler/format/names.js';
import {limits} from '../../compiler/source/limits.js';
import {kustomizationNames, manifestName} from '../../compiler/source/walk.js';
import type {Io} from '../../util/io.js';

const settings = /capsule-gitops\/v\d/;
const capsuleObject = /capsule\.clastix\.io\/v\d/;
const tenant = /\bkind["']?\s*:\s*["']?Tenant\b/;

/** A file that shows the folder to hold Tenants. A broken one counts, so that its error reaches the user. */
export async function discover(
  folder: string,
  {stdin, env}: Pick<Io, 'stdin' | 'env'>,
): Promise<string | undefined> {
  // Set only if the Application asks for a plugin. Otherwise a match takes it from Helm, Kustomize or plain YAML.
  const asked = env['ARGOCD_APP_PARAMETERS'] !== undefined;
  if (!asked && existsSync(join(folder, 'Chart.yaml'))) return undefined;

  for (const file of manifestsUnder(folder)) {
    // Without its zero bytes, UTF-16 reads as ASCII.
    const text = readFileSync(file, 'latin1').replaceAll('\0', '');
    if (text.startsWith(renderedHeader)) continue;
    if (settings.test(text) || (capsuleObject.test(text) && (asked || tenant.test(text)))) return file;
  }

  // An overlay may take all its Tenants from outside its folder.
  const kustomization = kustomizationNames.find(name => existsSync(join(folder, name)));
  if (!asked || !kustomization) return undefined;
  const {documents, diagnostics} = await (
    await import('../../compiler/source/read.js')
  ).readDocuments([folder], {stdin, env});
  const isOurs =
    documents.length === 0
      ? diagnostics.length > 0
      : documents.some(({value}) => capsuleObject.test(value.apiVersion));
  return isOurs ? kustomization : undefined;
}

function* manifestsUnder(folder: string): Generator<string> {
  for (const entry of readdirSync(folder, {withFileTypes: true})) {
    const path = join(folder, entry.name);
    if (entry.name.startsWith('.')) continue;
    if (entry.isDirectory()) yield* manifestsUnder(path);
    else if (manifestName.test(entry.name) && existsSync(path)) {
      const stats = statSync(path);
      if (stats.isFile() && stats.size <= limits.bytes) yield path;
    }
  }
}
