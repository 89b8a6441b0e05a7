// Runs any part of an expression on its own, as it ran within the whole.
import {type Node, type NodeOf, variableName} from './ast.js';
import {iterate} from './compile-macro.js';
import {compileNode} from './compile.js';
import {asFailure, Failure} from './failure.js';
import type {Run} from './frame.js';
import {resetSteps} from './limits.js';
import type {Scope} from './scope.js';
import {isMap, Optional, type Value} from './values.js';

/** A macro's variable. `index` is the element's place in the macro's range, which ran at `outer`. */
export type Local = {name: string; value: Value; macro: NodeOf<'macro'>; index: number; outer: Site};

/** Where a part runs: in which expression, reached through which variables and elements. */
export type Site = {scope: Scope; source: string; locals: Local[]; variables: string[]};

export type Subexpression = {node: Node; site: Site};

const compiled = new WeakMap<Node, Run>();

export function probe({node, site}: Subexpression): Value | Failure {
  resetSteps();
  let run = compiled.get(node);
  if (!run)
    compiled.set(node, (run = compileNode(node, {locals: site.locals.map(({name}) => name), faults: []})));
  const frame = {scope: site.scope, slots: site.locals.map(({value}) => value), cost: 0};
  try {
    return run(frame);
  } catch (thrown) {
    return asFailure(thrown);
  } finally {
    site.scope.cost += frame.cost;
  }
}

/** The expression behind `variables.x`, if the part is that. */
export function definitionOf({node, site}: Subexpression): Subexpression | undefined {
  const name =
    node.kind === 'select'
      ? variableName(
          node,
          site.locals.map(local => local.name),
        )
      : undefined;
  const program = name === undefined ? undefined : site.scope.environment.variables.get(name);
  if (!name || !program?.code || program.faults.length > 0) return undefined;
  return {
    node: program.code.root,
    site: {...site, source: program.source, locals: [], variables: [...site.variables, name]},
  };
}

/** The branch of `?:` that runs, unless the condition fails. */
export function branchOf(node: NodeOf<'conditional'>, site: Site): Subexpression | undefined {
  const condition = probe({node: node.condition, site});
  return typeof condition === 'boolean' ? {node: condition ? node.then : node.otherwise, site} : undefined;
}

/** One site for each turn of a macro. */
export function turnsOf(macro: NodeOf<'macro'>, outer: Site): Site[] {
  const range = probe({node: macro.range, site: outer});
  if (range instanceof Failure) return [];
  const items = range instanceof Optional ? (range.value === undefined ? [] : [range.value]) : range;
  if (!Array.isArray(items) && !isMap(items)) return [];

  const columns = iterate(items, macro.names.length);
  return columns[0].map((_, index) => {
    const bound = macro.names.map((name, column) => ({
      name,
      value: columns[column]![index]!,
      macro,
      index,
      outer,
    }));
    return {...outer, locals: [...outer.locals, ...bound]};
  });
}

/** The turns that add an element to the result of `filter`, `map` or `transformList`. */
export function keptTurnsOf(macro: NodeOf<'macro'>, outer: Site): Site[] {
  const test = testOf(macro);
  return turnsOf(macro, outer).filter(site => !test || probe({node: test, site}) === true);
}

export function testOf(macro: NodeOf<'macro'>): Node | undefined {
  return macro.name === 'filter' ? macro.body : macro.filter;
}
