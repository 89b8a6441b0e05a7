// A slip in a Pod Security label turns the protection off, or makes the server refuse the Namespace.
import type {MetadataField} from '../../../kube/core/object.js';
import {nearest} from '../../../util/spelling.js';
import {orList, quoted} from '../../../util/text.js';
import {type FieldReporter, isTemplate} from './field.js';

const domain = 'pod-security.kubernetes.io';
export const enforceLabel = `${domain}/enforce`;

const modes = ['enforce', 'audit', 'warn'].flatMap(mode => [mode, `${mode}-version`]);
const levels = ['privileged', 'baseline', 'restricted'];

/** The mode that a key is meant to set, if it is one of Pod Security's or close to one. */
function modeMeantBy(key: string): string | undefined {
  const [, prefix = '', name = ''] = /^(.*)[/.]([^/.]*)$/.exec(key) ?? [];
  const isOurs = /^pod-?security(\.admission)?\.(kubernetes|k8s)(\.io)?$/i.test(prefix);
  if (!isOurs && !nearest(prefix, [domain])) return undefined;
  return nearest(name, modes) ?? modes.find(mode => name.toLowerCase().startsWith(mode)) ?? 'enforce';
}

/** One label or annotation that is meant for a Namespace. */
export function checkPodSecurityEntry(
  metadataField: MetadataField,
  key: string,
  value: string,
  at: FieldReporter,
): void {
  const mode = isTemplate(key) ? undefined : modeMeantBy(key);
  if (!mode) return;
  const label = `${domain}/${mode}`;
  if (key !== label || metadataField !== 'labels') {
    const what = key === label ? 'reads only labels' : `does not read ${quoted(key)}`;
    return at.warn(
      'pod-security-label',
      `Pod Security ${what}, so this sets nothing`,
      `write the label ${label}`,
    );
  }
  const isVersion = mode.endsWith('-version');
  if (isTemplate(value) || (isVersion ? /^(latest|v1\.(0|[1-9]\d*))$/.test(value) : levels.includes(value)))
    return;
  const meant = isVersion
    ? `v1.${/1\.(\d+)/.exec(value)?.[1] ?? 'MINOR'} or latest`
    : (nearest(value, levels) ?? orList(levels));
  at.warn(
    'pod-security-label',
    `the API server refuses a Namespace with ${quoted(value)} here`,
    `write ${meant}`,
  );
}
