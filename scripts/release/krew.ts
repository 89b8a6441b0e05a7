import {stringify} from 'yaml';
import type {PluginName} from '../../lib/util/plugin-name.js';
import type {ProjectAddress} from '../../lib/util/project-address.js';
import manifest from '../../package.json' with {type: 'json'};
import {archiveOf, executableOf, type Platform} from './platforms.js';

export type Summed = {platform: Platform; sha256: string};

const description = `Compiles Capsule Tenants kept in Git into RoleBindings, quotas and admission
policies that the API server enforces alone. Administrators render, review and
apply tenants. Owners list their namespaces, promote ServiceAccounts and learn
why a request was refused. Independent of Project Capsule.
`;

export function krewManifest(
  archives: Summed[],
  {url, slug}: ProjectAddress,
  name: PluginName = 'capsule',
): string {
  const version = `v${manifest.version}`;
  const plugin = {
    apiVersion: 'krew.googlecontainertools.github.com/v1alpha2',
    kind: 'Plugin',
    metadata: {name},
    spec: {
      version,
      homepage: url,
      shortDescription: 'Share a cluster between teams, from Git',
      description,
      caveats: `For shell completion, run this once:\n  kubectl ${name} completion\n`,
      platforms: archives.map(({platform, sha256}) => ({
        selector: {matchLabels: {os: platform.os, arch: platform.arch}},
        uri: `${url}/releases/download/${version}/${archiveOf(platform)}`,
        sha256,
        bin: executableOf(platform),
      })),
    },
  };
  const notes = [
    'Written by `npm run release`, for the archives of that run. Do not edit.',
    ...(slug ? [] : ['The address is a placeholder: nothing is published. See docs/install.md.']),
  ];
  return notes.map(note => `# ${note}\n`).join('') + stringify(plugin, {lineWidth: 0, version: '1.1'});
}
