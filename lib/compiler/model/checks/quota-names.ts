// The API server takes any name with a "/" in a quota, and counts nothing under most of them.
import {builtInKinds, kindNamed, mayBeCustomGroup} from '../../../kube/core/kinds.js';
import {nearest} from '../../../util/spelling.js';
import type {FieldReporter} from './field.js';

const classDomain = 'storageclass.storage.k8s.io';
const ofClasses = ['requests.storage', 'persistentvolumeclaims'];
const countNames = builtInKinds
  .filter(({namespaced}) => namespaced)
  .map(({resource, group}) => (group ? `${resource}.${group}` : resource));

function countFix(counted: string): string | undefined {
  const [word = '', ...rest] = counted.split('.');
  if (countNames.includes(counted) || mayBeCustomGroup(rest.join('.'))) return undefined;
  const info = kindNamed(word);
  if (info && !info.namespaced) return `remove it: a ${info.kind} is in no namespace`;
  const meant = info ? [info.resource, info.group].filter(Boolean).join('.') : nearest(counted, countNames);
  return meant ? `write count/${meant}` : 'write count/RESOURCE.GROUP, as "kubectl api-resources" names them';
}

/** The way out, if nothing is counted under this name. */
function fixFor(name: string): string | undefined {
  const [, prefix, rest = ''] = /^([^/]*)\/(.*)$/.exec(name) ?? [];
  if (prefix === undefined) return undefined;
  if (prefix === 'count') return countFix(rest);
  if (nearest(prefix, ['count'])) return countFix(rest) ?? `write count/${rest}`;
  if (/^(requests|limits)$/.test(prefix)) return `write ${prefix}.${rest}`;

  const storageClass = /^(.+?)\.storage-?class(?:es)?\b/.exec(prefix)?.[1];
  if (storageClass) {
    const resource = nearest(rest, ofClasses) ?? (rest.includes('storage') ? ofClasses[0] : ofClasses[1]);
    const meant = `${storageClass}.${classDomain}/${resource}`;
    return meant === name ? undefined : `write ${meant}`;
  }
  // Devices have a quota of their own, and OpenShift counts its kinds under its domain.
  if (/^requests\.|\.deviceclass\.resource\.k8s\.io$|(^|\.)openshift\.io$/.test(prefix)) return undefined;
  return `write requests.${name.replace(/^(limits?|request)\./, '')}`;
}

export function checkQuotaName(name: string, at: FieldReporter): void {
  const fix = fixFor(name);
  if (fix) at.warn('counts-nothing', 'Kubernetes counts nothing under this name, so it limits nothing', fix);
}
