// The part of the server's own validation that templates most often trip: a value that is there, and wrong.
import {type FieldPath, parsePath, valueAt} from '../../util/field-path.js';
import {nearest} from '../../util/spelling.js';
import {quoted} from '../../util/text.js';
import {builtInKind} from '../core/kinds.js';
import {isDnsLabel, isDnsSubdomain, isLabelValue, isQualifiedName} from '../core/names.js';
import type {KubeObject} from '../core/object.js';
import {containersOf} from '../core/pod.js';
import {selects} from '../core/selector.js';
import type {LabelSelector, ObjectMeta, PodSpec, Service} from '../core/types.js';
import {goTypeOf, own, shapes} from './shapes.js';

export type InvalidValue = {path: FieldPath; problem: string; fix: string};

const labelRule = 'use at most 63 lower-case letters, digits and inner "-"';
const subdomainNamed =
  /^(ConfigMap|Secret|ServiceAccount|Pod|PersistentVolumeClaim|Deployment|ReplicaSet|DaemonSet|Job|CronJob|Ingress|NetworkPolicy|ResourceQuota|LimitRange|HorizontalPodAutoscaler|\w+Class)$/;

/** The longest name of each kind whose controller puts it into a label or a host name. */
const longestNames: Record<string, number> = {Job: 63, CronJob: 52};

/** The object has been decoded, so its fields have their types. */
export function* invalidValuesIn(object: KubeObject): Generator<InvalidValue> {
  const {kind, metadata} = object;
  yield* invalidLabels(metadata, ['metadata']);
  if (!builtInKind(object)) return;
  yield* invalidName(kind, metadata.name);
  if (kind === 'Service') yield* invalidServicePorts(object as Service);
  if (kind === 'Pod') yield* invalidPodSpec(object, []);

  const holder = kind === 'CronJob' ? ['spec', 'jobTemplate', 'spec'] : ['spec'];
  const path = [...holder, 'template'];
  const template = valueAt(object, path) as Partial<KubeObject> | undefined;
  if (!template) return;
  yield* invalidLabels(template.metadata, [...path, 'metadata']);
  yield* invalidPodSpec(template, path, valueAt(object, ['spec', 'volumeClaimTemplates']) as KubeObject[]);
  const restartPolicy = valueAt(template, ['spec', 'restartPolicy']);
  if (object.apiVersion === 'apps/v1' && typeof restartPolicy === 'string' && restartPolicy !== 'Always') {
    const problem = `the Pods of a ${kind} always restart`;
    yield {path: [...path, 'spec', 'restartPolicy'], problem, fix: 'leave it out, or use a Job'};
  }
  const selector = valueAt(object, ['spec', 'selector']) as LabelSelector | undefined;
  if (object.apiVersion === 'apps/v1' && selector && !selects(selector, template.metadata?.labels)) {
    const problem = "the selector does not match the template's labels";
    yield {
      path: [...path, 'metadata', 'labels'],
      problem,
      fix: 'give the template every label of the selector',
    };
  }
}

/** A field that the server needs and the object lacks. A sketch that is written to try a policy often leaves these out. */
export function* missingValuesIn(object: KubeObject): Generator<InvalidValue> {
  const {apiVersion, kind} = object;
  if (!builtInKind(object)) return;
  if (
    apiVersion === 'apps/v1' &&
    valueAt(object, ['spec', 'template']) &&
    !valueAt(object, ['spec', 'selector'])
  ) {
    const problem = `the server refuses a ${kind} with no selector`;
    yield {path: ['spec', 'selector'], problem, fix: "give it the template's labels, under matchLabels"};
  }
  if (apiVersion !== 'batch/v1') return;
  const path = [
    'spec',
    ...(kind === 'CronJob' ? ['jobTemplate', 'spec'] : []),
    'template',
    'spec',
    'restartPolicy',
  ];
  if (!/^(Never|OnFailure)$/.test(String(valueAt(object, path)))) {
    const problem = `the server refuses a ${kind} whose Pods always restart, as they do by default`;
    yield {path, problem, fix: 'set it to Never or OnFailure'};
  }
}

function* invalidName(kind: string, name: string | undefined): Generator<InvalidValue> {
  if (!name) return;
  const common = {path: ['metadata', 'name'], problem: `${quoted(name)} is not a valid name`};
  const most = own(longestNames, kind) ?? 253;
  if (/^(Service|Namespace|StatefulSet)$/.test(kind) && !isDnsLabel(name)) yield {...common, fix: labelRule};
  else if (subdomainNamed.test(kind) && (!isDnsSubdomain(name) || name.length > most))
    yield {...common, fix: `use at most ${most} lower-case letters, digits and inner "-" or "."`};
}

function* invalidLabels(metadata: Partial<ObjectMeta> | undefined, at: FieldPath): Generator<InvalidValue> {
  const fix = 'use at most 63 letters, digits and inner "-", "_" or "."';
  for (const [key, value] of Object.entries(metadata?.labels ?? {})) {
    const path = [...at, 'labels', key];
    if (!isQualifiedName(key)) yield {path, problem: `${quoted(key)} is not a valid key`, fix};
    if (!isLabelValue(value)) yield {path, problem: `${quoted(value)} is not a valid label value`, fix};
  }
}

function* invalidPortNumber(port: number | undefined, path: FieldPath): Generator<InvalidValue> {
  if (port && (port < 0 || port > 65_535))
    yield {path, problem: `${port} is not a valid port`, fix: 'use a number from 1 to 65535'};
}

function* invalidServicePorts({spec: {ports = []}}: Service): Generator<InvalidValue> {
  for (const [index, {name, port}] of ports.entries()) {
    yield* invalidPortNumber(port, ['spec', 'ports', index, 'port']);
    const path = ['spec', 'ports', index, 'name'];
    if (name && !isDnsLabel(name))
      yield {path, problem: `${quoted(name)} is not a valid name`, fix: labelRule};
    else if (ports.length > 1 && (!name || ports.findIndex(each => each.name === name) < index))
      yield {path, problem: 'each of several ports needs a name of its own', fix: 'name this port'};
  }
}

function* invalidPodSpec(
  pod: Partial<KubeObject>,
  at: FieldPath,
  claims: KubeObject[] = [],
): Generator<InvalidValue> {
  const spec = (pod['spec'] ?? {}) as PodSpec;
  const volumes = [...(spec.volumes ?? []), ...claims.map(({metadata}) => metadata)].map(each => each?.name);
  const names = new Set<string>();
  for (const {container, path: written} of containersOf(spec)) {
    const {name, ports = [], volumeMounts = []} = container;
    const path = (...rest: FieldPath): FieldPath => [...at, ...parsePath(written), ...rest];
    if (name && !isDnsLabel(name))
      yield {path: path('name'), problem: `${quoted(name)} is not a valid name`, fix: labelRule};
    if (name && names.has(name))
      yield {path: path('name'), problem: `two containers are named ${quoted(name)}`, fix: 'rename one'};
    names.add(name);
    for (const [index, port] of ports.entries()) {
      if (!port.name || (port.name.length <= 15 && isDnsLabel(port.name))) continue;
      const problem = `${quoted(port.name)} is not a valid name for a port`;
      yield {path: path('ports', index, 'name'), problem, fix: labelRule.replace('63', '15')};
    }
    for (const [index, mount] of volumeMounts.entries()) {
      if (volumes.includes(mount.name)) continue;
      const problem = `no volume is named ${quoted(mount.name)}`;
      yield {path: path('volumeMounts', index, 'name'), problem, fix: 'add the volume, or remove the mount'};
    }
  }
}

/** The way out of a field that the object's kind does not have. */
export function unknownFieldFix(object: KubeObject, path: FieldPath): string {
  const parent = path
    .slice(0, -1)
    .reduce<string>(
      (type, key) =>
        /^(\[\]|\{\})/.test(type) ? type.slice(2) : (own(shapes[type], String(key))?.type ?? ''),
      goTypeOf(object),
    );
  const meant = builtInKind(object) && nearest(String(path.at(-1)), Object.keys(shapes[parent] ?? {}));
  return meant ? `write ${meant}` : 'check its spelling and its indentation, or remove it';
}
