// Older versions to v1beta2. They kept in annotations what the version after them has as a field.
import type {KubeObject, StringMap} from '../../../kube/core/object.js';
import {type FieldPath, valueAt} from '../../../util/field-path.js';
import {nearest} from '../../../util/spelling.js';
import {quoted} from '../../../util/text.js';
import type {FieldReporter} from '../checks/field.js';
import type {OwnerSpec, ProxySettings} from '../generated/types.js';

type Move = {from: FieldPath; to: FieldPath};

const move = (from: string, to: string): Move => ({from: from.split('.'), to: to.split('.')});

/** Both paths start inside `spec`. */
export const movesFromV1alpha1: Move[] = [
  {from: ['owner'], to: ['owners', 0]},
  move('namespaceQuota', 'namespaceOptions.quota'),
  move('namespacesMetadata', 'namespaceOptions.additionalMetadata'),
  move('servicesMetadata', 'serviceOptions.additionalMetadata'),
  ...['namespaceOptions', 'serviceOptions'].flatMap(options => [
    move(`${options}.additionalMetadata.additionalLabels`, `${options}.additionalMetadata.labels`),
    move(`${options}.additionalMetadata.additionalAnnotations`, `${options}.additionalMetadata.annotations`),
  ]),
  move('ingressClasses', 'ingressOptions.allowedClasses'),
  move('ingressHostnames', 'ingressOptions.allowedHostnames'),
  move('externalServiceIPs', 'serviceOptions.externalIPs'),
  ...['networkPolicies', 'limitRanges', 'resourceQuotas'].map(field => move(field, `${field}.items`)),
];

type Read = (text: string, at: FieldReporter) => unknown;

const asText: Read = text => text;
const asList = (text: string): string[] =>
  text
    .split(',')
    .map(item => item.trim())
    .filter(Boolean);
const asBoolean: Read = (text, at) => {
  if (/^(?:1|t|true)$/i.test(text)) return true;
  if (/^(?:0|f|false)$/i.test(text)) return false;
  return at.error('invalid-value', `${quoted(text)} is neither true nor false`, 'write "true" or "false"');
};
const oneOf =
  (...values: string[]): Read =>
  (text, at) =>
    values.includes(text)
      ? text
      : at.error(
          'invalid-value',
          `${quoted(text)} is not allowed here`,
          `write ${nearest(text, values) ?? `one of ${values.join(', ')}`}`,
        );

const capsule = 'capsule.clastix.io';
type Annotations = Record<string, [field: string, read: Read]>;

const forbidden = (what: string, holder: string): Annotations => ({
  [`${capsule}/forbidden-${what}-labels`]: [`${holder}.forbiddenLabels.denied`, asList],
  [`${capsule}/forbidden-${what}-labels-regexp`]: [`${holder}.forbiddenLabels.deniedRegex`, asText],
  [`${capsule}/forbidden-${what}-annotations`]: [`${holder}.forbiddenAnnotations.denied`, asList],
  [`${capsule}/forbidden-${what}-annotations-regexp`]: [`${holder}.forbiddenAnnotations.deniedRegex`, asText],
});

const ofV1alpha1: Annotations = {
  [`${capsule}/resource-quota-scope`]: ['resourceQuotas.scope', oneOf('Tenant', 'Namespace')],
  [`${capsule}/allowed-image-pull-policy`]: [
    'imagePullPolicies',
    (text, at) => asList(text).map(item => oneOf('Always', 'Never', 'IfNotPresent')(item, at)),
  ],
  [`priorityclass.${capsule}/allowed`]: ['priorityClasses.allowed', asList],
  [`priorityclass.${capsule}/allowed-regex`]: ['priorityClasses.allowedRegex', asText],
  [`${capsule}/enable-node-ports`]: ['serviceOptions.allowedServices.nodePort', asBoolean],
  [`${capsule}/enable-external-name`]: ['serviceOptions.allowedServices.externalName', asBoolean],
  [`${capsule}/enable-loadbalancer-service`]: ['serviceOptions.allowedServices.loadBalancer', asBoolean],
  [`ingress.${capsule}/hostname-collision-scope`]: [
    'ingressOptions.hostnameCollisionScope',
    oneOf('Cluster', 'Tenant', 'Namespace', 'Disabled'),
  ],
};

const ofV1beta1: Annotations = {
  ...forbidden('namespace', 'namespaceOptions'),
  [`${capsule}/deny-wildcard`]: ['ingressOptions.allowWildcardHostnames', (text, at) => !asBoolean(text, at)],
  [`${capsule}/cordon`]: ['cordoned', asBoolean],
  [`${capsule}/protected`]: ['preventDeletion', () => true],
};

const rolesPrefix = `clusterrolenames.${capsule}/`;
const ownersPrefix = `owners.${capsule}/`;

/** A document under conversion. It is changed in place, and remembers where each field came from. */
class Conversion {
  readonly moves: Move[] = [];
  readonly annotations: StringMap;

  constructor(
    readonly object: KubeObject,
    readonly at: FieldReporter,
  ) {
    this.annotations = object.metadata.annotations ?? {};
  }

  get owners(): OwnerSpec[] {
    return (valueAt(this.object, ['spec', 'owners']) ?? []) as OwnerSpec[];
  }

  set(to: FieldPath, value: unknown, from: FieldPath): void {
    const path = ['spec', ...to];
    let holder: Record<string | number, unknown> = this.object;
    for (const [depth, key] of path.slice(0, -1).entries()) {
      holder = (holder[key] ??= typeof path[depth + 1] === 'number' ? [] : {}) as typeof holder;
    }
    holder[path.at(-1) ?? ''] = value;
    this.moves.push({from, to: path});
  }

  take(path: FieldPath): unknown {
    const value = valueAt(this.object, path);
    if (value !== undefined)
      Reflect.deleteProperty(valueAt(this.object, path.slice(0, -1)) as object, path.at(-1) ?? '');
    return value;
  }

  /** Removes an annotation, and hands its text to `use` if it was there. */
  annotation(key: string, use: (text: string, from: FieldPath) => void): void {
    const from = ['metadata', 'annotations', key];
    const text = this.take(from);
    if (typeof text === 'string') use(text, from);
  }

  fields(annotations: Annotations): void {
    for (const [key, [field, read]] of Object.entries(annotations)) {
      this.annotation(key, (text, from) => {
        const value = read(text, this.at.in(...from));
        if (value !== undefined) this.set(field.split('.'), value, from);
      });
    }
  }
}

function fromV1alpha1(conversion: Conversion): void {
  for (const {from, to} of movesFromV1alpha1) {
    const value = conversion.take(['spec', ...from]);
    if (value !== undefined) conversion.set(to, value, ['spec', ...from]);
  }
  conversion.fields(ofV1alpha1);
  for (const kind of ['User', 'Group', 'ServiceAccount']) {
    conversion.annotation(ownersPrefix + kind.toLowerCase(), (text, from) => {
      for (const name of asList(text))
        conversion.set(['owners', conversion.owners.length], {kind, name}, from);
    });
  }

  const kinds = {
    node: 'Nodes',
    storageclass: 'StorageClasses',
    ingressclass: 'IngressClasses',
    priorityclass: 'PriorityClasses',
  } as const;
  const operations = {listing: 'List', update: 'Update', deletion: 'Delete'} as const;
  for (const [what, kind] of Object.entries(kinds)) {
    for (const [verb, operation] of Object.entries(operations)) {
      conversion.annotation(`${capsule}/enable-${what}-${verb}`, (text, from) => {
        for (const [index, owner] of conversion.owners.entries()) {
          if (!asList(text).includes(owner.name)) continue;
          const settings: ProxySettings = owner.proxySettings ?? [];
          if (settings.at(-1)?.kind !== kind) settings.push({kind, operations: []});
          settings.at(-1)?.operations.push(operation);
          conversion.set(['owners', index, 'proxySettings'], settings, from);
        }
      });
    }
  }
}

function fromV1beta1(conversion: Conversion): void {
  const cordonLabel = ['metadata', 'labels', `${capsule}/cordon`];
  conversion.fields(ofV1beta1);
  if (conversion.take(cordonLabel) === 'enabled') conversion.set(['cordoned'], true, cordonLabel);

  for (const key of Object.keys(conversion.annotations)
    .filter(key => key.startsWith(rolesPrefix))
    .sort()) {
    conversion.annotation(key, (text, from) => {
      const who = key.slice(rolesPrefix.length).replaceAll('__AT__', '@');
      const at = conversion.at.in(...from);
      let found = false;
      conversion.owners.forEach(({kind, name, clusterRoles}, index) => {
        if (who !== String(index) && who !== `${kind}.${name}`.toLowerCase()) return;
        found = true;
        if (clusterRoles)
          at.error(
            'invalid-value',
            `another annotation gives the roles of ${quoted(name)} too`,
            'remove one of them',
          );
        conversion.set(['owners', index, 'clusterRoles'], asList(text), from);
      });
      // The owner that it was meant for would keep the default, which is admin.
      if (!found)
        at.error(
          'invalid-value',
          'it names no owner',
          'end the key with the index of an owner, or with kind.name in lower case',
        );
    });
  }
}

function warnOfLeftovers({annotations, at, object}: Conversion): void {
  for (const key of Object.keys(annotations)) {
    if (!key.includes(capsule)) continue;
    const field = key.startsWith(rolesPrefix)
      ? 'owners[].clusterRoles'
      : key.startsWith(ownersPrefix)
        ? 'owners'
        : (ofV1alpha1[key] ?? ofV1beta1[key])?.[0];
    if (field)
      at.in('metadata', 'annotations', key).warn(
        'no-effect',
        'only an older version of the Tenant reads this',
        `set spec.${field}`,
      );
  }
  if (object.metadata.labels?.[`${capsule}/cordon`] === 'enabled') {
    at.in('metadata', 'labels', `${capsule}/cordon`).warn(
      'no-effect',
      'only an older version of the Tenant reads this',
      'set spec.cordoned',
    );
  }
}

/** Converts a Capsule object in place. It returns a function from a path in the result to where that was written. */
export function convert(object: KubeObject, at: FieldReporter): (path: FieldPath) => FieldPath {
  const conversion = new Conversion(object, at);
  const version = object.apiVersion.slice(capsule.length + 1);
  if (object.kind === 'Tenant') {
    if (version === 'v1alpha1') fromV1alpha1(conversion);
    if (version !== 'v1beta2') fromV1beta1(conversion);
    warnOfLeftovers(conversion);
  } else if (object.kind === 'CapsuleConfiguration' && version === 'v1alpha1') {
    conversion.fields(forbidden('node', 'nodeMetadata'));
    conversion.take(['spec', 'allowIngressHostnameCollision']);
    conversion.take(['spec', 'allowTenantIngressHostnamesCollision']);
  }
  if (Object.keys(conversion.annotations).length === 0) delete object.metadata.annotations;
  object.apiVersion = `${capsule}/v1beta2`;
  object['spec'] ??= {};

  const undo = (path: FieldPath, {from, to}: Move): FieldPath =>
    to.every((key, depth) => key === path[depth]) ? [...from, ...path.slice(to.length)] : path;
  const {moves} = conversion;
  return path => moves.reduceRight(undo, path);
}
