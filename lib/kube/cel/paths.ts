// Finds where in the inputs a value came from, by following the expression back.
import {Failure} from './failure.js';
import {
  branchOf,
  definitionOf,
  keptTurnsOf,
  type Local,
  probe,
  type Site,
  type Subexpression,
} from './probe.js';
import {entriesOf, isMap, Optional, type Value} from './values.js';

function extend(path: string | undefined, key: Value | Failure | undefined): string | undefined {
  if (path === undefined) return undefined;
  if (typeof key === 'number') return `${path}[${key}]`;
  if (typeof key !== 'string') return undefined;
  return /^[A-Za-z_]\w*$/.test(key) ? `${path}.${key}` : `${path}[${JSON.stringify(key)}]`;
}

/** The part whose value this one hands on unchanged. */
export function originOf(part: Subexpression): Subexpression {
  const {node, site} = part;
  let next = node.kind === 'conditional' ? branchOf(node, site) : definitionOf(part);
  if (node.kind === 'call' && ['dyn', 'value', 'or', 'orValue', 'optional.of'].includes(node.name)) {
    const first = probe({node: node.args[0]!, site});
    const absent = first instanceof Optional && first.value === undefined;
    next = {node: (absent && node.args[1]) || node.args[0]!, site};
  }
  return next ? originOf(next) : part;
}

/** Such as `object.spec.containers[1].image`. Undefined for a value that the expression computed. */
export function pathOf(part: Subexpression): string | undefined {
  const {node, site} = originOf(part);
  switch (node.kind) {
    case 'name': {
      const local = site.locals.findLast(({name}) => name === node.name);
      if (local) return pathOfLocal(local);
      return Object.hasOwn(site.scope.inputs, node.name) ? node.name : undefined;
    }
    case 'select':
      return extend(pathOf({node: node.operand, site}), node.field);
    case 'index': {
      const key = probe({node: node.index, site});
      const operand = {node: node.operand, site};
      return typeof key === 'number' ? pathOfElement(operand, key) : extend(pathOf(operand), key);
    }
    default:
      return undefined;
  }
}

/** A key of a map has the path of its entry. An index into a list has none. */
export function pathOfLocal({name, macro, index, outer}: Local): string | undefined {
  const range = {node: macro.range, site: outer};
  const value = probe(range);
  if (value instanceof Failure) return undefined;
  if (isMap(value)) return extend(pathOf(range), entriesOf(value)[index]?.[0]);
  if (value instanceof Optional) return pathOf(range);
  return name === macro.names.at(-1) ? pathOfElement(range, index) : undefined;
}

function pathOfElement(list: Subexpression, index: number): string | undefined {
  const {node, site} = originOf(list);
  if (node.kind === 'call' && node.name === '+') {
    const [left, right] = node.args.map(arg => ({node: arg, site})) as [Subexpression, Subexpression];
    const head = probe(left);
    if (!Array.isArray(head)) return undefined;
    return index < head.length ? pathOfElement(left, index) : pathOfElement(right, index - head.length);
  }
  if (node.kind === 'list') {
    const item = node.items.some(({optional}) => optional) ? undefined : node.items[index];
    return item && pathOf({node: item.value, site});
  }
  if (node.kind === 'macro' && ['filter', 'map', 'transformList'].includes(node.name)) {
    const turn: Site | undefined = keptTurnsOf(node, site)[index];
    if (!turn) return undefined;
    return node.name === 'filter' ? pathOfLocal(turn.locals.at(-1)!) : pathOf({node: node.body, site: turn});
  }
  return extend(pathOf({node, site}), index);
}
