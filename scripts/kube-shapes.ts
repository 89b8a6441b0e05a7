// Reads the Go types of Kubernetes' API into the table of lib/kube/admission/shapes.ts.
import {readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import type {GoField, Shapes} from '../lib/kube/admission/shapes.js';

const opaque: Record<string, string> = {
  string: 'string',
  bool: 'bool',
  int: 'int',
  int32: 'int',
  int64: 'int',
  '[]byte': 'string',
  'types.UID': 'string',
  'resource.Quantity': 'quantity',
  'intstr.IntOrString': 'intOrString',
  'meta/v1.Time': 'time',
  'meta/v1.MicroTime': 'time',
  'meta/v1.Duration': 'string',
  'meta/v1.FieldsV1': 'any',
  'runtime.RawExtension': 'any',
};

type GoPackage = {source: string; imports: Map<string, string>};

/** `folderOf` finds the source of a package such as `core/v1`. `roots` are names such as `core/v1.Pod`. */
export function readShapes(folderOf: (name: string) => string, roots: string[]): Shapes {
  const packages = new Map<string, GoPackage>();
  const shapes: Shapes = {};

  function packageNamed(name: string): GoPackage {
    const known = packages.get(name);
    if (known) return known;
    const files = readdirSync(folderOf(name)).filter(file => /^(?!.*(_test|generated)).*\.go$/.test(file));
    const source = files.map(file => readFileSync(join(folderOf(name), file), 'utf8')).join('\n');
    const imports = new Map<string, string>();
    for (const [, alias, path = ''] of source.matchAll(/^(?:import |\t)(?:(\w+) )?"(k8s\.io\/.+)"$/gm)) {
      const parts = path.split('/');
      const last = parts.at(-1) ?? '';
      imports.set(alias ?? last, /^v\d/.test(last) ? parts.slice(-2).join('/') : last);
    }
    packages.set(name, {source, imports});
    return {source, imports};
  }

  function typeOf(goType: string, within: string): string {
    if (opaque[goType]) return opaque[goType];
    const [, wrapper, inner] = /^(\*|\[\]|map\[.+?\])(.+)$/.exec(goType) ?? [];
    if (inner) return `${wrapper === '*' ? '' : wrapper === '[]' ? '[]' : '{}'}${typeOf(inner, within)}`;
    const [alias = '', name] = goType.split('.');
    return named(name ? `${packageNamed(within).imports.get(alias)}.${name}` : `${within}.${goType}`);
  }

  function named(id: string): string {
    if (opaque[id] ?? shapes[id]) return opaque[id] ?? id;
    const [within = '', name] = id.split('.');
    const declaration = new RegExp(`^type ${name} (?:struct ?\\{(?:\\}|([^]*?)^\\})|(?:= )?(\\S+))`, 'm');
    const match = declaration.exec(packageNamed(within).source);
    if (!match) throw new Error(`no declaration of ${id}`);
    if (match[2]) return typeOf(match[2], within);
    Object.assign((shapes[id] = {}), fieldsOf(match[1] ?? '', within));
    return id;
  }

  function isAtomic(id: string): boolean {
    const [within = '', name] = id.split('.');
    const marked = new RegExp(`^// \\+structType=atomic\\n(?://.*\\n)*type ${name} struct`, 'm');
    return id in shapes && marked.test(packageNamed(within).source);
  }

  function fieldsOf(body: string, within: string): Record<string, GoField> {
    const fields: Record<string, GoField> = {};
    const pattern = /((?:^\s*\/\/.*\n)*)^\t(?:\w+ +)?(\S+) +`.*?json:"([^",]*)([^"]*)"/gm;
    for (const [, comment = '', goType = '', name, options = ''] of body.matchAll(pattern)) {
      if (name === '-') continue;
      const type = typeOf(goType, within);
      if (name) fields[name] = {type, ...emptiness(goType, type, options), ...markers(comment, type)};
      else Object.assign(fields, shapes[type]);
    }
    return fields;
  }

  function emptiness(goType: string, type: string, options: string): Partial<GoField> {
    const omitted = options.includes('omit');
    if (goType.startsWith('*')) return {empty: omitted ? 'kept' : 'null'};
    const isStruct = type in shapes || ['quantity', 'intOrString', 'time'].includes(type);
    return !omitted || (isStruct && !options.includes('omitzero')) ? {empty: 'filled'} : {};
  }

  function markers(comment: string, type: string): Partial<GoField> {
    const values = (marker: string): string[] =>
      [...comment.matchAll(new RegExp(`// \\+${marker}=(.+)`, 'g'))].map(([, value = '']) => value.trim());
    const [fallback] = values('default').filter(value => !value.startsWith('ref('));
    const [listType] = values('listType');
    const atomic = [...values('mapType'), ...values('structType')].includes('atomic') || isAtomic(type);
    return {
      ...(fallback && {default: JSON.parse(fallback) as unknown}),
      ...(listType === 'map' && {mergeKeys: values('listMapKey')}),
      ...(listType === 'set' && {mergeKeys: []}),
      ...(atomic && {atomic}),
    };
  }

  roots.forEach(named);
  return shapes;
}
