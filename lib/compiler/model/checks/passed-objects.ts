// What the API server would refuse in an object of its own kinds that passes through or is copied, halfway through a sync.
import {decode} from '../../../kube/admission/decode.js';
import {invalidValuesIn, unknownFieldFix} from '../../../kube/admission/validate-object.js';
import {builtInKind, isPolicyOrBinding, type KindInfo, versionOf} from '../../../kube/core/kinds.js';
import type {KubeObject} from '../../../kube/core/object.js';
import type {Diagnostic} from '../../../util/diagnostic.js';
import {type FieldPath, valueAt} from '../../../util/field-path.js';
import {isRecord} from '../../../util/json.js';
import {originOf} from '../../format/copies.js';
import {hasCheckedBody} from '../replication/bodies.js';
import {bareCopy, copiesAndSamples} from '../replication/copies.js';
import type {Copy, LoadedRepository, Model} from '../types.js';
import {FieldReporter} from './field.js';
import {diagnosticsIn} from './slips.js';

/** The minor version of Kubernetes from which it serves a kind by default, where we support an older one. */
function servedSince({kind, group}: KindInfo): number {
  if (kind.startsWith('MutatingAdmissionPolicy')) return 36;
  return group === 'resource.k8s.io' || kind === 'VolumeAttributesClass' ? 34 : 0;
}

function checkObject(object: KubeObject, minor: number, at: FieldReporter): void {
  const {apiVersion, kind} = object;
  const unserved = (fix: string): void =>
    at
      .in('apiVersion')
      .warn(
        'unserved-version',
        `Kubernetes 1.${minor} does not serve a ${kind} as ${apiVersion} by default`,
        fix,
      );
  if (kind === 'PodSecurityPolicy' && /^(policy|extensions)\//.test(apiVersion))
    return unserved('remove it, and label the namespaces for Pod Security');
  const info = builtInKind(object);
  if (!info) return;
  const isPreferred = versionOf(apiVersion) === info.version;
  // Before that release, whoever uses the kind has turned on one of its beta versions.
  if (minor < servedSince(info))
    return isPreferred
      ? unserved('raise kubeVersion in Settings, or write the version that your cluster serves')
      : undefined;
  if (!isPreferred) return apiVersion === 'autoscaling/v1' ? undefined : unserved(`write ${info.apiVersion}`);
  // A policy's fields are checked with its expressions.
  if (isPolicyOrBinding(object)) return;
  // Flux decrypts an object of SOPS, and fills in `${NAME}`, before the server sees it.
  if (isRecord(object['sops'])) return;
  const isFilledIn = (path: FieldPath): boolean => {
    const value = valueAt(object, path);
    return typeof value === 'string' && /\$\{\w/.test(value);
  };

  const {object: decoded, errors, unknownFields} = decode(object);
  const refuse = (path: readonly (string | number)[], problem: string, fix: string): void =>
    at.in(...path).warn('invalid-object', `the API server refuses this ${kind}: ${problem}`, fix);
  for (const path of unknownFields) refuse(path, 'unknown field', unknownFieldFix(object, path));
  for (const {path, message} of errors)
    if (!isFilledIn(path)) refuse(path, message.replace(/^.* must be/, 'it must be'), 'correct the value');
  if (errors.length === 0)
    for (const {path, problem, fix} of invalidValuesIn(decoded))
      if (!isFilledIn(path)) refuse(path, problem, fix);
}

/** The first copy of each item stands for the rest. The kinds that rendering checks field by field are left out. */
export function checkCopiedObjects(model: Model): Diagnostic[] {
  const firsts = new Map<string, Copy>();
  for (const copy of copiesAndSamples(model)) {
    const key = `${originOf(copy.origin.value)} ${copy.path.join()} ${copy.content.kind}`;
    if (!firsts.has(key) && !hasCheckedBody(copy.content)) firsts.set(key, copy);
  }
  return [...firsts.values()].flatMap(copy =>
    FieldReporter.check([], at => checkObject(bareCopy(copy), model.settings.kubeMinor, at)).map(problem => ({
      ...problem,
      // No release has rendered a copy that the server refuses, so this may stop the commit.
      severity: 'error' as const,
      at: copy.origin.locate([...copy.path, ...problem.at]),
      message: `${originOf(copy.origin.value)}: ${problem.message}`,
    })),
  );
}

export function checkPassedObjects({others, settings}: LoadedRepository): Diagnostic[] {
  return diagnosticsIn(others, (object, at) => checkObject(object, settings.kubeMinor, at));
}
