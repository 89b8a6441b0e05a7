import {placed} from './errors.js';
import {type Token, Tokens} from './lex.js';
import {checkLength} from './limits.js';
import {parsePipeline, type PipelineContext} from './parse-pipeline.js';
import type {Action, Branch, Statement, Template} from './syntax.js';

export type {Template} from './syntax.js';

/** Reads a Go template. Throws `TemplateError` for what is not supported, even in a branch that never runs. */
export function parseTemplate(text: string): Template {
  placed(text, 0, () => checkLength(text.length, 'the template'));
  const tokens: Tokens = new Tokens(text);
  const scopes = [new Map([['$', 0]])];
  const context: PipelineContext = {tokens, placeOf};
  let variables = 1;
  let ranges = 0;

  function placeOf({text: name, at}: Token): number {
    return (
      scopes.findLast(scope => scope.has(name))?.get(name) ??
      tokens.refuse(
        at,
        `the variable ${name} is not declared here`,
        `declare it with {{ ${name} := … }} above, and outside any block that ends before this`,
      )
    );
  }

  function declare({text: name}: Token): number {
    scopes.at(-1)?.set(name, variables);
    return variables++;
  }

  function scoped<T>(parse: () => T): T {
    scopes.push(new Map());
    const result = parse();
    scopes.pop();
    return result;
  }

  /** Reads up to and including `}}`. Only a range may set two variables. */
  function action(at: number, depth: number, isRange = false): Action {
    const isVariable = (ahead: number): boolean => tokens.peek(ahead).type === 'variable';
    const sets = (ahead: number): boolean =>
      isVariable(ahead) && (tokens.sees(':=', ahead + 1) || tokens.sees('=', ahead + 1));
    const names = [];
    if (isRange && isVariable(0) && tokens.sees(',', 1) && sets(2)) {
      names.push(tokens.next());
      tokens.next();
    }
    if (sets(0)) names.push(tokens.next());
    const declares = names.length > 0 && tokens.next().text === ':=';
    const value = parsePipeline(context, depth);
    tokens.expect('}}');
    return {at, value, places: names.map(declares ? declare : placeOf)};
  }

  /** Reads up to the next `{{ else` or `{{ end`, or the end of the text. */
  function statements(depth: number): Statement[] {
    const list: Statement[] = [];
    while (tokens.peek().type !== 'end') {
      if (tokens.sees('{{') && (tokens.sees('else', 1) || tokens.sees('end', 1))) break;
      const {type, text, at} = tokens.next();
      list.push(type === 'text' ? {type, at, text} : statement(at, depth));
    }
    return list;
  }

  function statement(at: number, depth: number): Statement {
    const word = tokens.peek().type === 'word' ? tokens.peek().text : '';
    if (word === 'define' || word === 'template' || word === 'block')
      tokens.refuse(at, `{{ ${word} }} is not supported`, 'write the text out where it is used');
    if (word === 'if' || word === 'with') return scoped(() => choice(word, at, depth + 1));
    if (word === 'range') return scoped(() => range(at, depth + 1));
    if (word !== 'break' && word !== 'continue') return {type: 'action', ...action(at, depth)};
    if (ranges === 0) tokens.refuse(at, `{{ ${word} }} stands outside a range`, 'remove it');
    tokens.next();
    tokens.expect('}}');
    return {type: word, at};
  }

  function choice(type: 'if' | 'with', at: number, depth: number): Statement {
    const branches: Branch[] = [];
    for (;;) {
      branches.push({...action(tokens.next().at, depth), body: scoped(() => statements(depth))});
      if (!tokens.sees('else', 1) || !tokens.sees(type, 2)) break;
      tokens.expect('{{');
      tokens.expect('else');
    }
    return {type, at, branches, otherwise: rest(type, at, depth)};
  }

  function range(at: number, depth: number): Statement {
    tokens.next();
    const head = action(at, depth, true);
    ranges++;
    const body = scoped(() => statements(depth));
    ranges--;
    return {type: 'range', ...head, body, otherwise: rest('range', at, depth)};
  }

  /** Reads the `{{ else }}` of a block, if it has one, and its `{{ end }}`. */
  function rest(type: string, at: number, depth: number): Statement[] {
    let otherwise: Statement[] = [];
    if (tokens.sees('else', 1)) {
      for (const expected of ['{{', 'else', '}}']) tokens.expect(expected);
      otherwise = statements(depth);
    }
    if (tokens.peek().type === 'end') tokens.refuse(at, `this ${type} has no end`, 'close it with {{ end }}');
    for (const expected of ['{{', 'end', '}}']) tokens.expect(expected);
    return otherwise;
  }

  const body = statements(0);
  if (tokens.peek().type !== 'end') {
    const message = `this {{ ${tokens.peek(1).text} }} belongs to no if, with or range`;
    tokens.refuse(tokens.peek().at, message, 'remove it, or open the block above');
  }
  return {text, body};
}
