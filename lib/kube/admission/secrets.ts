// A policy's message, an error or a trace could quote a Secret. None of them leaves here with its values.
import {isRecord} from '../../util/json.js';
import type {Cause, Seen} from '../cel/types.js';
import type {KubeObject, StringMap} from '../core/object.js';

const hidden = '(hidden)';

/** `kubectl apply` copies the whole manifest here. */
const lastApplied = 'kubectl.kubernetes.io/last-applied-configuration';

export function isSecret(object: KubeObject | undefined): object is KubeObject {
  // One with a slip in its version holds the same values.
  return object?.kind === 'Secret' && !String(object.apiVersion).includes('/');
}

/** A Secret with a placeholder for each value. Any other object is returned as it is. */
export function withoutSecrets(object: KubeObject): KubeObject {
  if (!isSecret(object as KubeObject | undefined)) return object;
  const copy = {...object, metadata: {...object.metadata}};
  const masked: Record<string, unknown> = copy;
  for (const name of ['data', 'stringData']) {
    const values = object[name];
    if (isRecord(values)) masked[name] = Object.fromEntries(Object.keys(values).map(key => [key, hidden]));
  }
  const {annotations} = copy.metadata;
  if (annotations?.[lastApplied])
    copy.metadata.annotations = {...annotations, [lastApplied]: hidden} as StringMap;
  return copy;
}

/** An error may quote any part of a value, so nothing is left but the expression that failed. */
export function hideError(text: string): string {
  return text.replace(/(resulted in error: |JSON Patch: )[^]*/, `$1${hidden}`);
}

export function hideCause({outcome, seen, elements, ...rest}: Cause): Cause {
  const isPublic = (path = ''): boolean =>
    /^(request|namespaceObject|(object|oldObject|params)\.(type|metadata\.(name|labels)))/.test(path);
  // A path may hold a value too, where one was used as a key.
  const hide = ({text, value, path}: Seen): Seen => ({
    text,
    value: value === undefined || isPublic(path) ? value : hidden,
  });
  let shown = outcome;
  if (outcome.kind === 'error') shown = {...outcome, message: hidden};
  if (outcome.kind === 'value' && outcome.type !== 'bool') shown = {...outcome, value: hidden};
  return {...rest, outcome: shown, seen: seen.map(hide), elements: elements.map(hide)};
}
