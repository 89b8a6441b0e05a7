// The types of the syntax that is not a call: indexing, `?:`, optional entries and macros.
import {overload, type Overload, sortable} from './library/overload.js';

export type Signature = Pick<Overload, 'params' | 'result'>;

const signatures = (...texts: string[]): Signature[] => texts.map(text => overload(text, () => null));
const onOptionals = ['_(optional<list<V>>, int): optional<V>', '_(optional<map<K, V>>, K): optional<V>'];
export const indexing = signatures('_(list<V>, int): V', '_(map<K, V>, K): V', ...onOptionals);
export const optionalIndexing = signatures(
  '_(list<V>, int): optional<V>',
  '_(map<K, V>, K): optional<V>',
  ...onOptionals,
);
export const choosing = signatures('_(bool, A, A): A');
export const unwrapping = signatures('_(optional<V>): V');
export const merging = signatures('_(map<K, V>): map<K, V>');
export const sorting = signatures(...sortable.map(key => `_(list<V>, list<${key}>): list<V>`));
