// kubectl's JSONPath templates. The libraries on npm read RFC 9535, which has no `range`, text or escaped dots.
import {CannotTell} from '../errors.js';

export type Step =
  | {type: 'field'; name: string}
  | {type: 'wildcard'}
  | {type: 'descend'}
  | {type: 'index'; index: number}
  | {type: 'slice'; start: number | undefined; end: number | undefined; step: number}
  | {type: 'union'; choices: Step[][]}
  | {type: 'filter'; left: Operand; operator: string | undefined; right: Operand | undefined};

export type Operand = {steps: Step[]} | {literal: string | number | boolean};

export type TemplateNode = {text: string} | {steps: Step[]; fromRoot: boolean; body?: TemplateNode[]};

const quotedText = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/sy;
const escapes: Record<string, string> = {n: '\n', t: '\t', r: '\r'};

class Parser {
  #at = 0;

  constructor(readonly source: string) {}

  nodes(inRange: boolean): TemplateNode[] {
    const nodes: TemplateNode[] = [];
    for (;;) {
      const text = this.#take(/[^{]+/y);
      if (text) nodes.push({text});
      if (!this.#take(/\{\s*/y)) return inRange ? this.#fail('{end}') : nodes;
      if (this.#take(/end\s*\}/y)) return inRange ? nodes : this.#fail('a {range} before this {end}');

      const isRange = this.#take(/range\s+/y) !== undefined;
      const literal = isRange ? undefined : this.#quoted();
      const fromRoot = this.#take(/[$@]/y) === '$';
      const node = literal === undefined ? {fromRoot, steps: this.#steps()} : {text: literal};
      this.#expect(/\s*\}/y, '"}"');
      nodes.push(isRange ? {...node, body: this.nodes(true)} : node);
    }
  }

  #steps(): Step[] {
    const steps: Step[] = [];
    for (;;) {
      if (this.#take(/\[\s*/y)) {
        steps.push(this.#take(/\?\(\s*/y) ? this.#filter() : this.#choices());
        this.#expect(/\s*\]/y, '"]"');
        continue;
      }
      const dots = this.#take(/\.\.?/y);
      if (!dots) return steps;
      if (dots === '..') steps.push({type: 'descend'});
      const name = this.#take(/(?:\\.|[^\s.,[\]$@{}()=!<>])+/y);
      if (name)
        steps.push(name === '*' ? {type: 'wildcard'} : {type: 'field', name: name.replace(/\\(.)/g, '$1')});
    }
  }

  #choices(): Step {
    const choices = [this.#choice()];
    while (this.#take(/\s*,\s*/y)) choices.push(this.#choice());
    return {type: 'union', choices};
  }

  #choice(): Step[] {
    if (this.#take(/\*/y)) return [{type: 'wildcard'}];
    // As in kubectl, a dot between quotes still leads into a field unless it is escaped.
    const key = this.#take(quotedText)?.slice(1, -1);
    if (key !== undefined)
      return key.split(/(?<!\\)\./).map(name => ({type: 'field', name: name.replace(/\\(.)/g, '$1')}));
    const parts = this.#expect(
      /(-?\d+)?(:(-?\d+)?){1,2}|-?\d+/y,
      'an index, a slice, a quoted key, * or a filter',
    ).split(':');
    const [start, end, step = 1] = parts.map(part => (part === '' ? undefined : Number(part)));
    if (step < 1) this.#fail('a step above 0');
    return [parts.length === 1 ? {type: 'index', index: start ?? 0} : {type: 'slice', start, end, step}];
  }

  #filter(): Step {
    const left = this.#operand();
    const operator = this.#take(/\s*(==|!=|<=|>=|<|>)\s*/y)?.trim();
    const right = operator === undefined ? undefined : this.#operand();
    this.#expect(/\s*\)/y, 'a comparison or ")"');
    return {type: 'filter', left, operator, right};
  }

  #operand(): Operand {
    if (this.#take(/@/y)) return {steps: this.#steps()};
    const text = this.#quoted();
    if (text !== undefined) return {literal: text};
    const word = this.#expect(/true|false|-?\d+(\.\d+)?/y, '@, a quoted text, a number, true or false');
    return {literal: word === 'true' || (word !== 'false' && Number(word))};
  }

  #quoted(): string | undefined {
    return this.#take(quotedText)
      ?.slice(1, -1)
      .replace(/\\(.)/gs, (_, letter: string) => escapes[letter] ?? letter);
  }

  #take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const taken = pattern.exec(this.source)?.[0];
    this.#at += taken?.length ?? 0;
    return taken;
  }

  #expect(pattern: RegExp, what: string): string {
    return this.#take(pattern) ?? this.#fail(what);
  }

  #fail(expected: string): never {
    throw new CannotTell(
      `cannot read the jsonpath template at character ${this.#at + 1}: expected ${expected}`,
      "write it as for kubectl, such as -o jsonpath='{.items[*].metadata.name}'",
    );
  }
}

export function parseTemplate(source: string): TemplateNode[] {
  if (source === '')
    throw new CannotTell(
      '-o jsonpath needs a template',
      "add one, such as -o jsonpath='{.items[*].metadata.name}'",
    );
  return new Parser(source).nodes(false);
}
