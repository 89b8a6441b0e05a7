// The static types that the API server gives to a policy's inputs. All other inputs are `dyn`.
import {messages} from './messages.js';
import {dyn, parseTypes, type, type Type} from './static-types.js';

const inputs = new Map([
  ['request', 'kubernetes.AdmissionRequest'],
  ['namespaceObject', 'kubernetes.Namespace'],
  ['authorizer', 'kubernetes.authorization.Authorizer'],
]);

const strings = (names: string): Record<string, string> =>
  Object.fromEntries(names.split(' ').map(name => [name, 'string']));

const structs: Record<string, Record<string, string>> = {
  'kubernetes.AdmissionRequest': {
    ...strings('subResource requestSubResource name namespace operation'),
    kind: 'kubernetes.GroupVersionKind',
    requestKind: 'kubernetes.GroupVersionKind',
    resource: 'kubernetes.GroupVersionResource',
    requestResource: 'kubernetes.GroupVersionResource',
    userInfo: 'kubernetes.UserInfo',
    dryRun: 'bool',
    options: 'dyn',
  },
  'kubernetes.GroupVersionKind': strings('group version kind'),
  'kubernetes.GroupVersionResource': strings('group version resource'),
  'kubernetes.UserInfo': {
    ...strings('username uid'),
    groups: 'list<string>',
    extra: 'map<string, list<string>>',
  },
  'kubernetes.Namespace': {
    metadata: 'kubernetes.NamespaceMetadata',
    spec: 'kubernetes.NamespaceSpec',
    status: 'kubernetes.NamespaceStatus',
  },
  'kubernetes.NamespaceMetadata': {
    ...strings('name generateName namespace UID resourceVersion'),
    labels: 'map<string, string>',
    annotations: 'map<string, string>',
    creationTimestamp: 'timestamp',
    deletionTimestamp: 'timestamp',
    deletionGracePeriodSeconds: 'int',
    generation: 'int',
    finalizers: 'list<string>',
  },
  'kubernetes.NamespaceSpec': {finalizers: 'list<string>'},
  'kubernetes.NamespaceStatus': {phase: 'string', conditions: 'list<kubernetes.NamespaceCondition>'},
  'kubernetes.NamespaceCondition': {
    ...strings('status type message reason'),
    lastTransitionTime: 'timestamp',
  },
  'kubernetes.authorization.Authorizer': {requestResource: 'kubernetes.authorization.ResourceCheck'},
  JSONPatch: {...strings('op path from'), value: 'dyn'},
};

export function inputType(name: string): Type {
  return type(inputs.get(name) ?? 'dyn');
}

/** `Object`, `Object.spec` and so on, whose fields the server does not check. */
function isObjectType(name: string): boolean {
  return name === 'Object' || name.startsWith('Object.');
}

export function fieldType(struct: string, field: string): Type | undefined {
  return isObjectType(struct) ? dyn : declared(structs[struct] ?? {}, field);
}

/** The type of a literal such as `JSONPatch{...}`, and those of the fields that it may set. */
export function literalType(
  name: string,
): {type: Type; field: (field: string) => Type | undefined} | undefined {
  const message = messages.get(name);
  if (message) return {type: message.type, field: field => declared(message.fields, field)};
  return name === 'JSONPatch' || isObjectType(name)
    ? {type: type(name), field: field => fieldType(name, field)}
    : undefined;
}

function declared(fields: Record<string, string>, field: string): Type | undefined {
  return Object.hasOwn(fields, field) ? parseTypes(fields[field]!)[0] : undefined;
}

const kept = new Set(
  parseTypes('bool bytes double duration int null_type string timestamp uint list map').map(({name}) => name),
);

/** The type of `variables.x`, given that of its expression. The server forgets all but the plain types. */
export function variableType({name, params}: Type): Type {
  return kept.has(name) ? type(name, ...params.map(variableType)) : dyn;
}
