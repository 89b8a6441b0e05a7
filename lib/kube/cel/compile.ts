// Turns a checked tree into closures. The costs added here are those of cel-go's runtime tracker.
import type {Node, NodeOf} from './ast.js';
import {compileAccess} from './compile-access.js';
import {compileCall} from './compile-call.js';
import {compileMacro} from './compile-macro.js';
import {absorb, cannotTell, fail, type Failure} from './failure.js';
import {type CompileContext, type CompiledNode, constant, type Frame, type Run} from './frame.js';
import {messages} from './messages.js';
import {typeNames} from './static-types.js';
import {asBool, KeyedMap, known, Optional, Struct, typeOf, TypeValue, type Value} from './values.js';

/** A chain such as `a.b[0]` costs 1 a step, and `start` to begin: 0 as an index or a branch of `?:`. */
export function compileNode(node: Node, context: CompileContext, start = 1): CompiledNode {
  switch (node.kind) {
    case 'literal':
      return constant(node.value);
    case 'name':
      return compileName(node.name, context, start);
    case 'select':
    case 'index':
    case 'has':
      return compileAccess(node, context, start, compileNode);
    case 'list':
    case 'map':
    case 'struct':
      return compileAggregate(node, context);
    case 'and':
    case 'or':
      return compileLogic(
        node.terms.map(term => compileNode(term, context)),
        node.kind === 'or',
      );
    case 'conditional': {
      const condition = compileNode(node.condition, context);
      const then = compileNode(node.then, context, 0);
      const otherwise = compileNode(node.otherwise, context, 0);
      return frame => (asBool(condition(frame)) ? then(frame) : otherwise(frame));
    }
    case 'call':
      return compileCall(
        node,
        node.args.map(arg => compileNode(arg, context)),
        context.faults,
      );
    case 'macro': {
      const inner = {...context, locals: [...context.locals, ...node.names]};
      return compileMacro(node, {
        slot: context.locals.length,
        range: compileNode(node.range, context),
        filter: node.filter && compileNode(node.filter, inner),
        body: compileNode(node.body, inner),
      });
    }
  }
}

function compileName(name: string, {locals}: CompileContext, cost: number): CompiledNode {
  const slot = locals.lastIndexOf(name);
  if (slot >= 0) return frame => ((frame.cost += cost), known(frame.slots[slot]!));
  if (typeNames.has(name)) return constant(new TypeValue(name));
  if (name === 'variables') return () => cannotTell("'variables' is supported only as variables.NAME");
  return frame => ((frame.cost += cost), frame.scope.input(name));
}

function compileLogic(terms: Run[], decisive: boolean): Run {
  return frame => {
    let failure: Failure | undefined;
    for (const term of terms) {
      try {
        if (asBool(term(frame)) === decisive) return decisive;
      } catch (thrown) {
        failure = absorb(failure, thrown);
      }
    }
    if (failure) throw failure;
    return !decisive;
  };
}

const creationCosts = {list: 10, map: 30, struct: 40};

function compileAggregate(node: NodeOf<'list' | 'map' | 'struct'>, context: CompileContext): CompiledNode {
  const entries: {key?: Node | string; value: Node; optional: boolean}[] =
    node.kind === 'list' ? node.items : node.entries;
  const parts = entries.map(({key = '', value, optional}) => ({
    key: typeof key === 'string' ? constant(key) : compileNode(key, context),
    value: compileNode(value, context),
    optional,
  }));

  const run = (frame: Frame): Value => {
    frame.cost += creationCosts[node.kind];
    const made = node.kind === 'list' ? ([] as Value[]) : new KeyedMap();
    for (const part of parts) {
      const key = part.key(frame);
      const value = part.optional ? unwrap(part.value(frame)) : part.value(frame);
      if (Array.isArray(made)) {
        if (value !== undefined) made.push(value);
      } else if (value === undefined) made.delete(key);
      else made.set(key, value);
    }
    if (node.kind !== 'struct' || Array.isArray(made)) return made;
    const fields = Object.fromEntries(made.entries.values());
    const message = messages.get(node.type);
    return message ? message.make(fields) : new Struct(node.type, fields);
  };

  const fixed = parts.every(part => 'constant' in part.key && 'constant' in part.value && !part.optional);
  return fixed && node.kind !== 'struct' ? constant(run({cost: 0} as Frame)) : run;
}

function unwrap(value: Value): Value | undefined {
  return value instanceof Optional
    ? value.value
    : fail(`cannot initialize optional entry from ${typeOf(value)}`);
}
