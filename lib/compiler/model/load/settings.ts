import {Refusal} from '../../../util/errors.js';
import {nearest} from '../../../util/spelling.js';
import {orList, quoted} from '../../../util/text.js';
import {checkExempt} from '../checks/exempt.js';
import type {FieldReporter} from '../checks/field.js';
import {checkDnsLabel, checkDnsSubdomain} from '../checks/names.js';
import {checkTenantResourceKind} from '../checks/replication.js';
import {checkWaiver} from '../checks/support.js';
import type {SettingsSpec} from '../generated/types.js';
import {minorServing} from '../mutation.js';
import {noteCodes} from '../note-codes.js';
import type {Settings} from '../types.js';

const defaultMinor = 36;
const oldestMinor = 33;

/** Takes what clusters report too: `v1.35.2-eks-1a2b`, `1.35+`. */
function minorOf(version: string): number | undefined {
  const minor = /^v?1\.(\d{1,3})(?:[.+-].*)?$/.exec(version.trim())?.[1];
  return minor === undefined ? undefined : Number(minor);
}

function versionProblem(version: string): [message: string, fix: string] | undefined {
  const minor = minorOf(version);
  if (minor === undefined)
    return [`${quoted(version)} is not a Kubernetes version`, `write it like "1.${defaultMinor}"`];
  if (minor < oldestMinor)
    return [`Kubernetes ${version} is too old for the admission policies`, `use 1.${oldestMinor} or later`];
  return undefined;
}

/** Fills in the defaults. Throws if `kubeVersion`, which comes from outside the repository, is no use. */
export function settingsOf(spec: SettingsSpec = {}, kubeVersion?: string, apiVersions?: string[]): Settings {
  const problem = kubeVersion ? versionProblem(kubeVersion) : undefined;
  if (problem) throw new Refusal(...problem);
  const stated = minorOf(kubeVersion || (spec.kubeVersion ?? '')) ?? defaultMinor;
  const kubeMinor = apiVersions ? minorServing(apiVersions, stated) : stated;
  return {
    unmatched: 'deny',
    sharedNamespaces: [],
    clusterDefaults: {},
    ignore: [],
    ...spec,
    ...(spec.exempt && {exempt: spec.exempt.filter(Boolean)}),
    waive: spec.waive?.filter(Boolean) ?? [],
    webhook: {enabled: false, ...spec.webhook},
    kubeVersion: `1.${kubeMinor}`,
    kubeMinor,
  };
}

/** Not an error, since the code may be that of a later release. */
function checkNoteCode(code: string, at: FieldReporter): void {
  if (noteCodes.some(known => known === code)) return;
  at.warn(
    'no-effect',
    `no note has the code ${quoted(code)}, and errors and warnings cannot be silenced`,
    `write ${nearest(code, noteCodes) ?? orList(noteCodes)}`,
  );
}

export function checkSettings(spec: SettingsSpec, at: FieldReporter): void {
  const problem = spec.kubeVersion === undefined ? undefined : versionProblem(spec.kubeVersion);
  if (problem) at.in('kubeVersion').error('kube-version', ...problem);
  at.each(spec, 'sharedNamespaces', checkDnsLabel);
  at.each(spec, 'exempt', checkExempt);
  at.each(spec, 'waive', checkWaiver);
  at.each(spec, 'tenantResourceKinds', checkTenantResourceKind);
  at.each(spec, 'silence', checkNoteCode);
  for (const [field, name] of Object.entries(spec.clusterDefaults ?? {}))
    checkDnsSubdomain(name, at.in('clusterDefaults', field));
  at.in('webhook').with(spec.webhook, 'url', (text, at) => {
    const url = URL.canParse(text) ? new URL(text) : undefined;
    if (url?.protocol === 'https:' && !url.username && !url.search && !url.hash) return;
    at.error(
      'invalid-value',
      'the API server cannot call this address',
      'write https://HOST:PORT, with no user, query or fragment',
    );
  });
  at.in('webhook').with(spec.webhook, 'image', (image, at) => {
    if (!/^[\w][\w.:/@+-]*$/.test(image))
      at.error(
        'invalid-value',
        `${quoted(image)} is not an image`,
        'write it like registry.example/capsule-webhook:1.0',
      );
  });
}
