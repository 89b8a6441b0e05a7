// The types of a kubeconfig's fields, so that a wrong one is named before it can trip the code that uses it.
import {isRecord} from '../../util/json.js';

/** A list is written as its one item, and `*` stands for any key. */
type Shape = 'text' | 'any' | [Shape] | {[key: string]: Shape};

const texts = (...keys: string[]): Record<string, Shape> =>
  Object.fromEntries(keys.map(key => [key, 'text']));

const shapes: Record<'cluster' | 'user' | 'context', Shape> = {
  context: texts('cluster', 'user', 'namespace'),
  cluster: {
    ...texts('server', 'certificate-authority', 'certificate-authority-data', 'tls-server-name', 'proxy-url'),
    extensions: [{name: 'text'}],
  },
  user: {
    ...texts('token', 'tokenFile', 'username', 'password', 'as', 'as-uid'),
    ...texts('client-certificate', 'client-certificate-data', 'client-key', 'client-key-data'),
    'as-groups': ['text'],
    'as-user-extra': {'*': ['text']},
    exec: {...texts('command', 'installHint'), args: ['text'], env: [texts('name', 'value')]},
    'auth-provider': {name: 'text', config: {'*': 'text'}},
  },
};

/** A copy of the entry with no nulls, and with text wherever text belongs. Throws for a field of another type. */
export function shaped<T>(kind: keyof typeof shapes, entry: unknown): T {
  return conform(entry, shapes[kind], kind) as T;
}

function conform(value: unknown, shape: Shape, path: string): unknown {
  if (shape === 'any') return value;
  if (shape === 'text') {
    if (typeof value === 'object' && value !== null) throw new Error(`${path} is not text`);
    return String(value ?? '');
  }
  if (Array.isArray(shape)) {
    if (!Array.isArray(value)) throw new Error(`${path} is not a list`);
    return value.map((item, index) => conform(item, shape[0], `${path}[${index}]`));
  }
  const record = value ?? {};
  if (!isRecord(record)) throw new Error(`${path} is not a mapping`);
  const shapeOf = (key: string): Shape => (Object.hasOwn(shape, key) ? shape[key] : shape['*']) ?? 'any';
  return Object.fromEntries(
    Object.entries(record)
      .filter(([, item]) => item !== null)
      .map(([key, item]) => [key, conform(item, shapeOf(key), `${path}.${key}`)]),
  );
}
