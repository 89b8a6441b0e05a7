// The types that the checker reasons with, and cel-go's rules for when one fits another.

/** A name of one capital letter, perhaps numbered, is a type variable. */
export type Type = {name: string; params: Type[]; nullable?: boolean};

export function type(name: string, ...params: Type[]): Type {
  return {name, params};
}

export const dyn = type('dyn');
export const bool = type('bool');

/** The names that an expression may use as values, as in `type(x) == string`. */
export const typeNames = new Set([
  ...'bool bytes double int list map null_type optional_type string type uint net.IP net.CIDR'.split(' '),
  'google.protobuf.Duration',
  'google.protobuf.Timestamp',
]);

const shortNames: Record<string, string> = {
  duration: 'google.protobuf.Duration',
  timestamp: 'google.protobuf.Timestamp',
  optional: 'optional_type',
};

/** Reads types such as `map<string, list<A>>, int`. */
export function parseTypes(text: string): Type[] {
  const open = [type('')];
  for (const token of text.match(/[\w.]+|[<>]/g) ?? []) {
    const {params} = open.at(-1)!;
    if (token === '<') open.push(params.at(-1)!);
    else if (token === '>') open.pop();
    else params.push(type(shortNames[token] ?? token));
  }
  return open[0]!.params;
}

export function showType({name, params}: Type): string {
  const short = Object.keys(shortNames).find(key => shortNames[key] === name) ?? name;
  return params.length > 0 ? `${short}(${params.map(showType).join(', ')})` : short;
}

export function isVariable({name}: Type): boolean {
  return /^[A-Z]\d*$/.test(name);
}

export function sameType(a: Type, b: Type): boolean {
  return a.name === b.name && a.params.every((param, index) => sameType(param, b.params[index]!));
}

function isNullable({name, nullable}: Type): boolean {
  return (
    nullable || !['bool', 'bytes', 'double', 'int', 'list', 'map', 'string', 'type', 'uint'].includes(name)
  );
}

function isAsGeneral(a: Type, b: Type): boolean {
  if (a.name === 'dyn' || isVariable(a)) return true;
  return a.name === b.name && a.params.every((param, index) => isAsGeneral(param, b.params[index]!));
}

export function mostGeneral(a: Type, b: Type): Type {
  return isAsGeneral(a, b) ? a : b;
}

/** What the type variables of one expression have come to stand for. */
export class Inference {
  private readonly bound = new Map<string, Type>();
  private undo: [string, Type | undefined][] = [];
  private count = 0;

  /** The types, with variables that nothing else uses. */
  fresh(...types: Type[]): Type[] {
    const suffix = ++this.count;
    const rename = (each: Type): Type =>
      isVariable(each) ? type(each.name + suffix) : {...each, params: each.params.map(rename)};
    return types.map(rename);
  }

  /** Whether each type fits its partner. Variables are bound only if all do. */
  fit(given: Type[], wanted: Type[]): boolean {
    this.undo = [];
    if (this.fitAll(given, wanted)) return true;
    for (const [name, before] of this.undo.reverse()) {
      if (before) this.bound.set(name, before);
      else this.bound.delete(name);
    }
    return false;
  }

  /** Fills in the variables. Those still free become `free`, if it is given. */
  resolve(each: Type, free?: Type): Type {
    const bound = this.bound.get(each.name);
    if (bound) return this.resolve(bound, free);
    if (each.params.length > 0)
      return type(each.name, ...each.params.map(param => this.resolve(param, free)));
    return free && isVariable(each) ? free : each;
  }

  private fitAll(given: Type[], wanted: Type[]): boolean {
    return given.length === wanted.length && given.every((each, index) => this.fitOne(each, wanted[index]!));
  }

  private fitOne(a: Type, b: Type): boolean {
    if (isVariable(b)) {
      if (this.bind(b, a)) return true;
      if (this.bound.has(b.name)) return false;
    }
    if (isVariable(a)) return this.bind(a, b);
    if (a.name === 'dyn' || b.name === 'dyn') return true;
    if (a.name === 'null_type') return isNullable(b);
    if (b.name === 'null_type') return isNullable(a);
    return a.name === b.name && this.fitAll(a.params, b.params);
  }

  private bind(variable: Type, to: Type): boolean {
    const before = this.bound.get(variable.name);
    if (sameType(variable, to) || (before && sameType(before, to))) return true;
    if (before && !this.fitOne(to, before)) return false;
    const after = before ? mostGeneral(to, before) : to;
    if (this.occurs(variable, after)) return before !== undefined;
    this.undo.push([variable.name, before]);
    this.bound.set(variable.name, after);
    return true;
  }

  private occurs(variable: Type, within: Type): boolean {
    if (within.name === variable.name) return true;
    const bound = this.bound.get(within.name);
    return (bound ? [bound] : within.params).some(each => this.occurs(variable, each));
  }
}
