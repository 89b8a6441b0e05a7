import {quoted} from '../../util/text.js';
import {badValue, lineAndColumn, TemplateError, TemplateProblem} from './errors.js';
import {checkLength, Steps} from './limits.js';
import {printed} from './print.js';
import type {Action, Call, Expression, Statement, Template} from './syntax.js';
import {type Piece, Text} from './text.js';
import {available, entryOf, isMap, isNil, isTrue, keysOf, typeName} from './values.js';

export type TemplateOptions = {
  /** Go's `missingkey`. Below a missing key `zero` fails, and `invalid` gives no value again. */
  missingKey: 'zero' | 'error' | 'invalid';
  /** Called once for each `{{ }}` that prints `<no value>`. */
  onMissing?(line: number, column: number): void;
  /** For a result that is not YAML: refuses to print a missing value, a list or a map, and prints numbers as JSON. */
  scalarsOnly?: boolean;
};

/** A stretch of the output from `start` on. It has a piece if the `{{ }}` at `at` printed it. */
export type Span = {start: number; at: number; piece?: Piece};
export type Output = {text: string; spans: Span[]};

type Jump = 'break' | 'continue' | undefined;

/** What Go's text/template prints. Throws `TemplateError`. */
export function executeTemplate(template: Template, data: unknown, options: TemplateOptions): string {
  return outputOf(template, data, options).text;
}

/** The text, and where each stretch of it came from. */
export function outputOf(template: Template, data: unknown, options: TemplateOptions): Output {
  const run = new Run(template, data ?? undefined, options);
  try {
    run.statements(template.body, available(data ?? undefined));
    return run.output;
  } catch (error) {
    throw error instanceof TemplateProblem ? new TemplateError(error, template.text, run.at) : error;
  }
}

/** The steps that it takes to read or to make a value, so that long strings cannot hide work. */
function weight(value: unknown): number {
  if (typeof value === 'string') return value.length >> 8;
  return value instanceof Text ? (value.flat.length >> 8) + (value.pieces.length >> 3) : 0;
}

class Run {
  readonly output: Output = {text: '', spans: []};
  /** The offset of what is being evaluated, for an error. */
  at = 0;
  private readonly steps = new Steps();
  private readonly variables: unknown[];
  private readonly missing = new Set<number>();

  constructor(
    private readonly template: Template,
    data: unknown,
    private readonly options: TemplateOptions,
  ) {
    this.variables = [data];
  }

  statements(list: readonly Statement[], dot: unknown): Jump {
    for (const statement of list) {
      const jump = this.statement(statement, dot);
      if (jump) return jump;
    }
    return undefined;
  }

  private statement(statement: Statement, dot: unknown): Jump {
    this.at = statement.at;
    this.steps.take(1);
    switch (statement.type) {
      case 'text':
        return void this.write(statement.text);
      case 'action': {
        const value = this.action(statement, dot);
        return statement.places.length === 0 ? void this.print(value) : undefined;
      }
      case 'if':
      case 'with':
        for (const branch of statement.branches) {
          const value = this.action(branch, dot);
          if (isTrue(value, this.steps))
            return this.statements(branch.body, statement.type === 'with' ? value : dot);
        }
        return this.statements(statement.otherwise, dot);
      case 'range':
        return this.range(statement, dot);
      default:
        return statement.type;
    }
  }

  private action({at, value, places}: Action, dot: unknown): unknown {
    const result = this.evaluate(value, dot);
    for (const place of places) this.variables[place] = result;
    this.at = at;
    return result;
  }

  private range(range: Statement & {type: 'range'}, dot: unknown): Jump {
    const value = this.action(range, dot) ?? [];
    const keys = isMap(value) ? keysOf(value, this.steps) : undefined;
    const counts = Number.isInteger(value) && range.places.length < 2;
    if (!keys && !counts && !Array.isArray(value)) {
      throw badValue(
        `range cannot go through ${typeName(value)}${Number.isInteger(value) ? ' with two variables' : ''}`,
        'give it a list or a map',
      );
    }
    const length = counts ? Number(value) : (keys ?? (value as unknown[])).length;
    for (let index = 0; index < length; index++) {
      this.at = range.at;
      this.steps.take(1);
      const key = keys?.[index] ?? index;
      const item = counts ? index : available((value as Record<string | number, unknown>)[key]);
      for (const [position, place] of range.places.entries())
        this.variables[place] = position < range.places.length - 1 ? key : item;
      if (this.statements(range.body, item) === 'break') break;
    }
    // In Go a break in the else part ends this range, while a continue there reaches the one around it.
    return length <= 0 && this.statements(range.otherwise, dot) === 'continue' ? 'continue' : undefined;
  }

  private evaluate(expression: Expression, dot: unknown): unknown {
    this.steps.take(1);
    switch (expression.type) {
      case 'constant':
        return expression.value;
      case 'dot':
        return dot;
      case 'variable':
        return this.variables[expression.place];
      case 'fields':
        return this.fields(expression, dot);
      case 'call':
        return this.call(expression, dot, false);
      case 'pipeline': {
        let value = this.evaluate(expression.first, dot) ?? undefined;
        for (const call of expression.calls) value = this.call(call, dot, true, value) ?? undefined;
        return value;
      }
    }
  }

  private fields({of, names, at, written}: Expression & {type: 'fields'}, dot: unknown): unknown {
    const {missingKey} = this.options;
    let value = this.evaluate(of, dot);
    this.at = at;
    this.steps.take(names.length >> 3);
    for (const name of names) {
      if (value === undefined && missingKey !== 'error') return undefined;
      if (!isMap(value)) {
        throw badValue(
          `${quoted(written)} looks for the key ${quoted(name)} in ${typeName(value)}`,
          isNil(value)
            ? 'set the map in Git, or read the key with dig, which takes a default'
            : 'only a map has keys; inside range and with, start from the top with $',
        );
      }
      value = entryOf(value, name);
      if (value !== undefined) continue;
      if (missingKey === 'zero') value = null;
      if (missingKey === 'error') {
        throw badValue(
          `${quoted(written)} reads nothing: there is no key ${quoted(name)}`,
          'set it in Git, or read it with dig, which takes a default',
        );
      }
    }
    return value;
  }

  private call({name, called, given, at}: Call, dot: unknown, isPiped: boolean, piped?: unknown): unknown {
    const values = [];
    for (const argument of given) {
      const value = this.evaluate(argument, dot);
      if ((name === 'and' || name === 'or') && isTrue(value, this.steps) === (name === 'or')) return value;
      values.push(value);
    }
    if (isPiped) values.push(piped);
    this.at = at;
    for (const value of values) this.steps.take(weight(value));
    const result = called.call(values, this.steps, name);
    this.steps.take(1 + weight(result));
    return result;
  }

  private print(value: unknown): void {
    const {scalarsOnly, onMissing} = this.options;
    if (scalarsOnly && (isNil(value) || isMap(value) || Array.isArray(value))) {
      throw badValue(
        `the template prints ${typeName(value)}`,
        isNil(value) ? 'set it in Git, or pass it through default' : 'print one of its values, or use join',
      );
    }
    if (isNil(value)) {
      if (!this.missing.has(this.at)) onMissing?.(...lineAndColumn(this.template.text, this.at));
      this.missing.add(this.at);
      return this.write('<no value>', {text: '<no value>', fromData: false});
    }
    const text = scalarsOnly && typeof value === 'number' ? String(value) : printed(value, this.steps);
    this.steps.take(weight(text));
    if (typeof text === 'string') this.write(text, {text, fromData: true});
    else for (const piece of text.pieces) this.write(piece.text, piece);
  }

  private write(text: string, piece?: Piece): void {
    const {output} = this;
    checkLength(output.text.length + text.length, "the template's output");
    output.spans.push({start: output.text.length, at: this.at, piece});
    output.text += text;
  }
}
