import {CannotTell} from '../errors.js';
import {isRecord, withSortedKeys} from '../json.js';
import type {Operand, Step, TemplateNode} from './parse.js';

/** As in kubectl, a missing key prints nothing. `escape` is applied to the data, and not to the template's own text. */
export function printTemplate(
  nodes: TemplateNode[],
  root: unknown,
  escape = (text: string): string => text,
): string {
  const print = (nodes: TemplateNode[], current: unknown): string =>
    nodes
      .map(node => {
        if ('text' in node) return node.text;
        const {steps, fromRoot, body} = node;
        const found = follow(steps, [fromRoot ? root : current]);
        if (body) return found.map(each => print(body, each)).join('');
        return found
          .map(each => escape(typeof each === 'string' ? each : JSON.stringify(withSortedKeys(each))))
          .join(' ');
      })
      .join('');
  return print(nodes, root);
}

function follow(steps: Step[], values: unknown[]): unknown[] {
  return steps.reduce(
    (found, step) =>
      // kubectl gives all values of the first choice before any of the second.
      step.type === 'union'
        ? step.choices.flatMap(choice => follow(choice, found))
        : found.flatMap(value => take(step, value)),
    values,
  );
}

const childrenOf = (value: unknown): unknown[] =>
  typeof value === 'object' && value !== null ? Object.values(value) : [];

function take(step: Exclude<Step, {type: 'union'}>, value: unknown): unknown[] {
  if (step.type === 'field')
    return isRecord(value) && Object.hasOwn(value, step.name) ? [value[step.name]] : [];
  if (step.type === 'wildcard') return childrenOf(value);
  if (step.type === 'descend') {
    const children = childrenOf(value);
    return children.length > 0 ? [value, ...children.flatMap(child => take(step, child))] : [];
  }
  if (value === null) return [];
  if (!Array.isArray(value))
    throw new CannotTell('the jsonpath template indexes or filters something that is no list');
  if (step.type === 'filter') return value.filter(item => passes(step, item));
  if (step.type === 'slice')
    return value.slice(step.start, step.end).filter((_, index) => index % step.step === 0);
  if (step.index >= value.length || step.index < -value.length)
    throw new CannotTell(`the jsonpath template asks for item ${step.index} of a list of ${value.length}`);
  return [value.at(step.index)];
}

function passes({left, operator, right}: Extract<Step, {type: 'filter'}>, item: unknown): boolean {
  const valuesOf = (operand: Operand): unknown[] =>
    'literal' in operand ? [operand.literal] : follow(operand.steps, [item]);
  const [[a], [b]] = [valuesOf(left), right ? valuesOf(right) : []];
  if (!operator) return a !== undefined;
  if (a === undefined || b === undefined) return false;
  if (operator === '==' || operator === '!=') return (a === b) === (operator === '==');
  if (typeof a !== typeof b || (typeof a !== 'number' && typeof a !== 'string'))
    throw new CannotTell(
      `the jsonpath template compares ${JSON.stringify(a)} with ${JSON.stringify(b)}, which have no order`,
    );
  return a === b ? operator.endsWith('=') : a < (b as typeof a) === operator.startsWith('<');
}
