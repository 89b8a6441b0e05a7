// Types an expression as the server does. That finds what it would refuse, and which overload a call
// resolves to, on which the runtime cost depends.
import {Fault, type Node, type NodeOf, variableName} from './ast.js';
import {fieldType, inputType, literalType} from './declarations.js';
import {asFailure} from './failure.js';
import {functions} from './library/index.js';
import {checkTemplate} from './library/interpolation.js';
import {
  choosing,
  indexing,
  merging,
  optionalIndexing,
  type Signature,
  sorting,
  unwrapping,
} from './signatures.js';
import {
  bool,
  dyn,
  Inference,
  isVariable,
  mostGeneral,
  sameType,
  showType,
  type,
  type Type,
  typeNames,
} from './static-types.js';
import {typeOf} from './values.js';

/** Something that not every policy may use. `since` is the first minor version that accepts it. */
export type Use = {name: string; at: number; input?: boolean; since?: number; mutation?: boolean};
export type TypeCheckResult = {type: Type; faults: Fault[]; uses: Use[]};

type Locals = ReadonlyMap<string, Type>;

export function typeCheck(root: Node, variables: ReadonlyMap<string, Type>): TypeCheckResult {
  return new Checker(variables).whole(root);
}

class Checker {
  private readonly inference = new Inference();
  private readonly faults: Fault[] = [];
  private readonly uses: Use[] = [];
  /** The elements, keys or values of each literal, which must come to one type. */
  private readonly alike: [Node, Type][][] = [];
  private readonly itemTypes = new Map<Node, Type[]>();
  private insideFormat = 0;

  constructor(private readonly variables: ReadonlyMap<string, Type>) {}

  whole(root: Node): TypeCheckResult {
    const result = this.visit(root, new Map());
    // After another fault, `dyn` stands in for the types that we lack, and would raise false alarms.
    for (const group of this.faults.length > 0 ? [] : this.alike) {
      const types = group.map(([, each]) => this.inference.resolve(each, dyn));
      const odd = types.findIndex(each => !sameType(each, types[0]!));
      if (odd < 0) continue;
      const mix = `${showType(types[0]!)} and ${showType(types[odd]!)}`;
      const message = `a literal cannot mix ${mix}; convert one, or wrap each in dyn()`;
      this.faults.push(new Fault('literal', message, group[odd]![0].start));
    }
    return {type: this.inference.resolve(result, dyn), faults: this.faults, uses: this.uses};
  }

  private fault(code: Fault['code'], message: string, {at}: Node): Type {
    this.faults.push(new Fault(code, message, at));
    return dyn;
  }

  private show(each: Type): string {
    return showType(this.inference.resolve(each, dyn));
  }

  private expect(node: Node, given: Type, wanted: Type): void {
    if (this.inference.fit([wanted], [given])) return;
    this.fault('type', `expected ${this.show(wanted)}, but found ${this.show(given)}`, node);
  }

  private visit(node: Node, locals: Locals): Type {
    const visit = (child: Node): Type => this.visit(child, locals);
    const item = ({value, optional}: {value: Node; optional: boolean}): [Node, Type] => [
      value,
      optional ? this.optionalEntry(value, visit(value), node.kind === 'struct') : visit(value),
    ];

    switch (node.kind) {
      case 'literal':
        return type(typeOf(node.value));
      case 'name':
        if (locals.has(node.name)) return locals.get(node.name)!;
        if (typeNames.has(node.name)) return type('type');
        this.uses.push({name: node.name, at: node.at, input: true});
        return inputType(node.name);
      case 'select':
        return this.select(node, locals);
      case 'has':
        this.select(node, locals);
        return bool;
      case 'index': {
        const choices = node.optional ? optionalIndexing : indexing;
        return this.apply(node, '[]', choices, [visit(node.operand), visit(node.index)]).type;
      }
      case 'list': {
        const items = node.items.map(item);
        this.itemTypes.set(
          node,
          items.map(([, each]) => each),
        );
        return type('list', this.join(items));
      }
      case 'map':
        return type(
          'map',
          this.join(node.entries.map(({key}) => [key, visit(key)])),
          this.join(node.entries.map(item)),
        );
      case 'struct':
        return this.struct(
          node,
          node.entries.map(entry => item(entry)[1]),
        );
      case 'and':
      case 'or':
        for (const term of node.terms) this.expect(term, visit(term), bool);
        return bool;
      case 'conditional':
        return this.apply(node, '?:', choosing, [node.condition, node.then, node.otherwise].map(visit)).type;
      case 'call':
        return this.call(node, locals);
      case 'macro':
        return this.macro(node, locals);
    }
  }

  private select(node: NodeOf<'select' | 'has'>, locals: Locals): Type {
    const optional = node.kind === 'select' && node.optional;
    if (variableName(node, [...locals.keys()]) !== undefined) {
      const found = this.variables.get(node.field);
      if (found) return optional ? type('optional_type', found) : found;
      return this.fault(
        'unknown-variable',
        `no variable '${node.field}' is declared before this expression`,
        node,
      );
    }

    const operand = this.inference.resolve(this.visit(node.operand, locals));
    const wrapped = operand.name === 'optional_type';
    const target = wrapped ? operand.params[0]! : operand;
    let result = target.name === 'map' ? target.params[1] : fieldType(target.name, node.field);
    if (target.name === 'dyn' || (isVariable(target) && this.inference.fit([dyn], [target]))) result = dyn;
    if (!result) return this.fault('type', `${this.show(target)} has no field '${node.field}'`, node);
    return wrapped || optional ? type('optional_type', result) : result;
  }

  private struct(node: NodeOf<'struct'>, given: Type[]): Type {
    const literal = literalType(node.type);
    if (!literal) return this.fault('unknown-function', `unknown type '${node.type}'`, node);
    this.uses.push({
      name: `${node.type}{}`,
      at: node.at,
      mutation: literal.type.name === node.type && !typeNames.has(node.type),
    });
    node.entries.forEach(({key, value}, index) => {
      const wanted = literal.field(key);
      if (wanted) this.expect(value, given[index]!, wanted);
      else this.fault('type', `${node.type} has no field '${key}'`, value);
    });
    return literal.type;
  }

  private optionalEntry(node: Node, given: Type, inStruct: boolean): Type {
    // The server's check of list and map literals panics on this, and drops the connection.
    if (this.inference.resolve(given).name === 'dyn' && this.insideFormat === 0 && !inStruct) {
      this.fault('literal', "an entry with '?' cannot be dyn; add .or(optional.none())", node);
    }
    return this.apply(node, '?', unwrapping, [given]).type;
  }

  private join(items: [Node, Type][]): Type {
    if (items.length === 0) return this.inference.fresh(type('A'))[0]!;
    if (this.insideFormat === 0) this.alike.push(items);
    return items
      .map(([, each]) => each)
      .reduce((a, b) => (this.inference.fit([a], [b]) ? mostGeneral(a, b) : dyn));
  }

  private call(node: NodeOf<'call'>, locals: Locals): Type {
    const exempt = Number(node.name === 'format');
    this.insideFormat += exempt;
    const args = node.args.map(arg => this.visit(arg, locals));
    this.insideFormat -= exempt;
    if (exempt) this.template(node);

    const declared = functions.get(node.name);
    if (!declared) return this.fault('unknown-function', `unknown function '${node.name}'`, node);
    const choices = declared.filter(({method}) => method === node.method);
    if (choices.length === 0) {
      const form = node.method ? `${node.name}(x)` : `x.${node.name}()`;
      return this.fault('type', `'${node.name}' is called as ${form}`, node);
    }
    const {type: result, fitting} = this.apply(node, node.name, choices, args);
    node.overloads = fitting;
    if (fitting.length > 0) {
      const since = Math.min(...fitting.map(each => each.since));
      this.uses.push({name: `${node.name}()`, at: node.at, since, mutation: fitting[0]!.mutation});
    }
    return result;
  }

  private template(node: NodeOf<'call'>): void {
    const [template, list] = node.args;
    const types = list && this.itemTypes.get(list)?.map(each => this.inference.resolve(each, dyn).name);
    if (!types || template?.kind !== 'literal' || typeof template.value !== 'string') return;
    try {
      checkTemplate(template.value, types);
    } catch (thrown) {
      this.fault('literal', `invalid argument to format(): ${asFailure(thrown).message}`, node);
    }
  }

  /** Picks the signatures that fit. Where they differ in their result, it is `dyn`. */
  private apply<T extends Signature>(
    node: Node,
    name: string,
    choices: T[],
    args: Type[],
  ): {type: Type; fitting: T[]} {
    let common: Type | undefined;
    const fitting = choices.filter(choice => {
      const [result, ...params] = this.inference.fresh(choice.result, ...choice.params);
      if (!this.inference.fit(args, params)) return false;
      const resolved = this.inference.resolve(result!);
      common = !common || sameType(common, resolved) ? resolved : dyn;
      return true;
    });
    common ??= this.fault(
      'type',
      `'${name}' cannot be applied to (${args.map(arg => this.show(arg)).join(', ')})`,
      node,
    );
    return {type: common, fitting};
  }

  private macro(node: NodeOf<'macro'>, outer: Locals): Type {
    const {name, names} = node;
    const since = names.length === 2 ? 33 : name === 'sortBy' ? 35 : undefined;
    if (since) this.uses.push({name: `${name}(${names.join(', ')}, ...)`, at: node.at, since});

    const range = this.inference.resolve(this.visit(node.range, outer));
    const bound = this.bindings(node, range);
    const locals = new Map([...outer, ...names.map((each, index) => [each, bound[index]!] as const)]);
    if (node.filter) this.expect(node.filter, this.visit(node.filter, locals), bool);
    const body = this.visit(node.body, locals);

    switch (name) {
      case 'all':
      case 'exists':
      case 'existsOne':
      case 'filter':
        this.expect(node.body, body, bool);
        return name === 'filter' ? type('list', bound[0]!) : bool;
      case 'map':
      case 'transformList':
        return type('list', body);
      case 'transformMap':
        return type('map', bound[0]!, body);
      case 'transformMapEntry':
        return this.apply(node.body, name, merging, [body]).type;
      case 'optMap':
        return type('optional_type', body);
      case 'optFlatMap':
        return this.apply(node.body, name, choosing, [
          bool,
          body,
          ...this.inference.fresh(type('optional_type', type('A'))),
        ]).type;
      case 'sortBy': {
        const sorted = this.apply(node, name, sorting, [range, type('list', body)]);
        node.typed = sorted.fitting.length === 1;
        return sorted.type;
      }
    }
  }

  /** The types of a macro's variables. */
  private bindings(node: NodeOf<'macro'>, range: Type): Type[] {
    if (node.name === 'optMap' || node.name === 'optFlatMap') {
      return [this.apply(node, node.name, unwrapping, [range]).type];
    }
    if (range.name === 'map') return range.params;
    if (range.name === 'list') return node.names.length === 2 ? [type('int'), ...range.params] : range.params;
    if (range.name === 'dyn' || isVariable(range)) this.inference.fit([dyn], [range]);
    else this.fault('type', `${node.name}() needs a list or a map, but found ${this.show(range)}`, node);
    return [dyn, dyn];
  }
}
