import {childrenOf, type Node, type NodeOf} from './ast.js';
import {Failure} from './failure.js';
import {overCostLimit} from './limits.js';
import {originOf, pathOf, pathOfLocal} from './paths.js';
import {
  branchOf,
  definitionOf,
  keptTurnsOf,
  probe,
  type Site,
  type Subexpression,
  testOf,
  turnsOf,
} from './probe.js';
import {evalResultOf, evaluate, Scope} from './scope.js';
import {typeNames} from './static-types.js';
import type {Cause, Seen} from './types.js';
import {known, Optional, type Value} from './values.js';

const mostCauses = 100;

/**
 * The smallest parts that decided an expression, whether it came out false, true or failed. Where
 * several would each have decided it alone, as in `a && b` with both false, all are given, up to 100.
 */
export function trace(expression: string, {inputs, environment}: Scope): Cause[] {
  // A scope of our own, so that tracing leaves the caller's costs as they are.
  const scope = new Scope(inputs, environment);
  const {code, faults} = environment.program(expression);
  if (!code || faults.length > 0) {
    return [{text: expression, outcome: evaluate(expression, scope), seen: [], elements: [], variables: []}];
  }

  const causes: Cause[] = [];
  for (const part of smallestParts({
    node: code.root,
    site: {scope, source: expression, locals: [], variables: []},
  })) {
    if (causes.push(describe(part)) === mostCauses) break;
  }
  return causes;
}

function* smallestParts(part: Subexpression): Generator<Subexpression> {
  const result = probe(part);
  const inner =
    result instanceof Failure
      ? result === overCostLimit || (result.fatal && result.kind === 'unknown')
        ? []
        : failingParts(part, result)
      : decidingParts(part, result);
  if (inner.length === 0) yield part;
  for (const each of inner) yield* smallestParts(each);
}

function decidingParts(part: Subexpression, result: Value): Subexpression[] {
  const {node, site} = part;
  if (typeof result !== 'boolean') return [];
  const agrees = (each: Subexpression): boolean => probe(each) === result;

  switch (node.kind) {
    case 'and':
    case 'or':
      return node.terms.map(term => ({node: term, site})).filter(agrees);
    case 'conditional': {
      const branch = branchOf(node, site)!;
      return [branch.node.kind === 'literal' ? {node: node.condition, site} : branch];
    }
    case 'macro':
      // A search that found nothing has no element to blame, and reads best as a whole.
      if (node.name !== (result ? 'exists' : 'all')) return [];
      return turnsOf(node, site)
        .map(turn => ({node: node.body, site: turn}))
        .filter(agrees);
    case 'call':
      return node.name === '!' ? [{node: node.args[0]!, site}] : offendersOf(node, site);
    default:
      return [definitionOf(part) ?? []].flat();
  }
}

/** `list.filter(x, bad).size() == 0` is another way to write `all`: the elements that it kept decide. */
function offendersOf({name, args: [left, right]}: NodeOf<'call'>, site: Site): Subexpression[] {
  if (!['==', '!=', '>'].includes(name) || !left || !right) return [];
  const counted =
    left.kind === 'call' && left.name === 'size' && right.kind === 'literal' && right.value === 0;
  if (!counted && !(right.kind === 'list' && right.items.length === 0)) return [];

  const list = originOf({node: counted ? left.args[0]! : left, site});
  const test = list.node.kind === 'macro' && testOf(list.node);
  return test
    ? keptTurnsOf(list.node as NodeOf<'macro'>, list.site).map(turn => ({node: test, site: turn}))
    : [];
}

function failingParts(part: Subexpression, {kind}: Failure): Subexpression[] {
  const {node, site} = part;
  const fails = (each: Subexpression): boolean => {
    const result = probe(each);
    return result instanceof Failure && result.kind === kind;
  };
  const definition = definitionOf(part);
  if (definition) return [definition];
  if (node.kind === 'conditional')
    return [branchOf(node, site) ?? {node: node.condition, site}].filter(fails);

  if (node.kind === 'macro' && !fails({node: node.range, site})) {
    const steps = turnsOf(node, site).map(turn => ({
      node: node.filter && probe({node: node.filter, site: turn}) !== true ? node.filter : node.body,
      site: turn,
    }));
    return steps.filter(fails);
  }
  const children =
    node.kind === 'macro' ? [node.range] : childrenOf(node).filter(child => !isVariablesName(child));
  const failing = children.map(child => ({node: child, site})).filter(fails);
  return node.kind === 'and' || node.kind === 'or' ? failing : failing.slice(0, 1);
}

function isVariablesName(node: Node): boolean {
  return node.kind === 'name' && node.name === 'variables';
}

function describe(part: Subexpression): Cause {
  const {node, site} = part;
  const seen = operandsOf(node).map(operand => {
    const each = {node: operand, site};
    return see(textOf(each), probe(each), pathOf(each), site.scope);
  });
  return {
    text: textOf(part),
    outcome: evalResultOf(site.scope, () => {
      const result = probe(part);
      if (result instanceof Failure) throw result;
      return result;
    }),
    seen: seen.filter(
      (each, index) =>
        seen.findIndex(({text, path}) => (path ?? text) === (each.path ?? each.text)) === index,
    ),
    elements: site.locals.map(local => see(local.name, local.value, pathOfLocal(local), site.scope)),
    variables: site.variables,
  };
}

function textOf({node, site}: Subexpression): string {
  return site.source.slice(node.start, node.end);
}

function see(text: string, result: Value | Failure, path: string | undefined, scope: Scope): Seen {
  const absent = result instanceof Failure || (result instanceof Optional && result.value === undefined);
  const outcome = absent ? undefined : evalResultOf(scope, () => known(result));
  return {text, ...(outcome?.kind === 'value' && {value: outcome.value}), ...(path && {path})};
}

/** What a part looked at: its operands that are not constant, and the fields that those read. */
function operandsOf(node: Node): Node[] {
  if (isReference(node) || node.kind === 'has') return referencesIn(node, []);
  const direct = node.kind === 'macro' ? [node.range] : childrenOf(node);
  return [...direct.filter(child => referencesIn(child, []).length > 0), ...referencesIn(node, [])];
}

function isReference({kind}: Node): boolean {
  return kind === 'name' || kind === 'select' || kind === 'index';
}

function mentions(node: Node, names: string[]): boolean {
  return node.kind === 'name'
    ? names.includes(node.name)
    : childrenOf(node).some(child => mentions(child, names));
}

/** The longest chains such as `a.b[0]` that need none of the `hidden` variables of inner macros. */
function referencesIn(node: Node, hidden: string[]): Node[] {
  if (node.kind === 'has') {
    const {start, end} = node.selection;
    return referencesIn({...node, kind: 'select', optional: false, start, end}, hidden);
  }
  if (node.kind === 'name' && (typeNames.has(node.name) || node.name === 'authorizer')) return [];
  if (isReference(node) && !mentions(node, hidden)) return [node];
  return childrenOf(node).flatMap(child =>
    referencesIn(child, node.kind === 'macro' && child !== node.range ? [...hidden, ...node.names] : hidden),
  );
}
