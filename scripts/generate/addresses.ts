// Keeps the files that users copy in step with the address and the version in package.json.
import {readFileSync} from 'node:fs';
import type {ProjectAddress} from '../../lib/util/project-address.js';
import manifest from '../../package.json' with {type: 'json'};

export function addressedFiles({image, slug}: ProjectAddress): Record<string, string> {
  const sidecar = {image: `${image}:${manifest.version}`};
  // With no address there is no default: the workflow runs the code that it checks out.
  const variable = (name: string, value: string): string =>
    `\${{ vars.CAPSULE_GITOPS_${name}${slug ? ` || '${value}'` : ''} }}`;
  const checkout = {
    repository: variable('REPOSITORY', slug ?? ''),
    ref: variable('REF', `v${manifest.version}`),
  };
  return Object.fromEntries([
    withValues('plugin/helm-values.yaml', sidecar),
    withValues('plugin/repo-server-patch.yaml', sidecar),
    withValues('examples/.github/workflows/tenants.yaml', checkout),
  ]);
}

/** A file with a new value for the first line that sets each key. */
function withValues(path: string, values: Record<string, string>): [string, string] {
  let text = readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8').replaceAll('\r\n', '\n');
  for (const [key, value] of Object.entries(values)) {
    const line = new RegExp(`(?<=^ *${key}: ).*`, 'm');
    if (!line.test(text)) throw new Error(`${path} no longer sets ${key}`);
    text = text.replace(line, () => value);
  }
  return [path, text];
}
