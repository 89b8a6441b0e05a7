import {isVariable, parseTypes, type Type} from '../static-types.js';
import {typeOf, type Value} from '../values.js';

type Traits = {
  /** The first minor version of Kubernetes that accepts it in a new policy. */
  since: number;
  /** The cost of a call, if not 1. */
  cost?: (...args: never[]) => number;
  /** The cost instead, if static types leave the server a single overload. */
  costIfResolved?: (...args: never[]) => number;
  /** Fails if the server would refuse these literal arguments. The others are undefined. */
  checkLiterals?: (args: (Value | undefined)[]) => void;
  /** Whether it exists only in mutating policies. */
  mutation?: boolean;
  /** Whether the server has one implementation for all overloads, which goes by the runtime types. */
  shared?: boolean;
};

export type Overload = Traits & {
  name: string;
  method: boolean;
  params: Type[];
  result: Type;
  /** For each argument, the runtime type that it must have, if any. */
  guards: (string | undefined)[];
  /** The same for the first element of a list, which is all that the server looks at. */
  elementGuards: (string | undefined)[];
  run: (...args: never[]) => Value;
};

export const sortable = ['int', 'uint', 'double', 'bool', 'duration', 'timestamp', 'string', 'bytes'];

/** `signature` reads `name(int, string): bool`. A leading dot makes a method of the first parameter. */
export function overload(signature: string, run: Overload['run'], traits: Partial<Traits> = {}): Overload {
  const [, dot, name, list, result] = /^(\.?)([^(]+)\((.*)\): (.+)$/.exec(signature)!;
  const params = parseTypes(list!);
  return {
    since: 0,
    ...traits,
    name: name!,
    method: dot === '.',
    params,
    result: parseTypes(result!)[0]!,
    guards: params.map(guardOf),
    elementGuards: params.map(param => (param.name === 'list' ? guardOf(param.params[0]!) : undefined)),
    run,
  };
}

export function withTraits(traits: Partial<Traits>, overloads: Overload[]): Overload[] {
  return overloads.map(each => ({...each, ...traits}));
}

export function accepts({guards, elementGuards}: Overload, values: Value[]): boolean {
  for (let index = 0; index < guards.length; index++) {
    if (guards[index] === undefined) continue;
    if (typeOf(values[index]!) !== guards[index]) return false;
    const first = elementGuards[index] === undefined ? undefined : (values[index] as Value[])[0];
    if (first !== undefined && typeOf(first) !== elementGuards[index]) return false;
  }
  return true;
}

function guardOf(param: Type): string | undefined {
  return param.name === 'dyn' || isVariable(param) ? undefined : param.name;
}
