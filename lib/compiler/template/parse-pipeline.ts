// What stands between {{ and }}. All that can be checked without data is checked here, in every branch.
import {plural, quoted} from '../../util/text.js';
import {placed} from './errors.js';
import {functions} from './functions.js';
import type {Token, Tokens} from './lex.js';
import {checkDepth} from './limits.js';
import {readFormat} from './print.js';
import {refusedFunction} from './refused-functions.js';
import type {Call, Expression} from './syntax.js';
import {Text} from './text.js';

export type PipelineContext = {tokens: Tokens; placeOf(variable: Token): number};

const keywords = new Set('if else end range with break continue define template block'.split(' '));
const constants = new Map(Object.entries({true: true, false: false, nil: undefined}));

export function parsePipeline(context: PipelineContext, depth: number): Expression {
  const {tokens} = context;
  const {at} = tokens.peek();
  placed(tokens.text, at, () => checkDepth(depth, 'blocks and parentheses'));
  if (tokens.sees('nil')) tokens.refuse(at, 'nil can only be an argument', 'remove it');
  const first = isFunction(tokens.peek()) ? call(context, depth, false) : operand(context, depth);
  if (!endsCommand(tokens) && tokens.peek().type !== 'sign') {
    tokens.refuse(
      tokens.peek().at,
      'only a function takes arguments',
      'put the function first, as in eq .a "b", or join the two with |',
    );
  }
  const calls = [];
  // Go lets a pipeline end in a bar.
  while (tokens.skips('|') && !tokens.sees('}}') && !tokens.sees(')')) {
    if (!isFunction(tokens.peek())) tokens.unexpected('a function');
    calls.push(call(context, depth, true));
  }
  return {type: 'pipeline', at, first, calls};
}

function isFunction({type, text}: Token): boolean {
  return type === 'word' && !constants.has(text) && !keywords.has(text);
}

function endsCommand(tokens: Tokens): boolean {
  return tokens.sees('}}') || tokens.sees(')') || tokens.sees('|');
}

function call(context: PipelineContext, depth: number, piped: boolean): Call {
  const {tokens} = context;
  const result = callOf(tokens);
  while (!endsCommand(tokens)) {
    if (!tokens.peek().spaced) tokens.unexpected('a space');
    result.given.push(operand(context, depth));
  }
  return checked(tokens, result, piped);
}

function callOf(tokens: Tokens): Call {
  const {text: name, at} = tokens.next();
  const called = functions.get(name);
  if (called) return {type: 'call', at, name, called, given: []};
  const {message, fix} = refusedFunction(name);
  return tokens.refuse(at, message, fix);
}

function checked(tokens: Tokens, result: Call, piped: boolean): Call {
  const {at, name, called, given} = result;
  const count = given.length + (piped ? 1 : 0);
  if (count < called.least || count > called.most) {
    const [bound, wanted] = count < called.least ? ['at least ', called.least] : ['at most ', called.most];
    tokens.refuse(
      at,
      `${name} takes ${called.least === called.most ? '' : bound}${plural(wanted, 'argument')}, and is given ${count}`,
      'put a call that is an argument in parentheses; a value before | counts as the last argument',
    );
  }
  const first = given[0]?.type === 'constant' ? given[0].value : undefined;
  if (name === 'printf' && first instanceof Text) placed(tokens.text, at, () => readFormat(first.flat));
  // Capsule takes no number from the data here, since that has another Go type.
  if ((name === 'indent' || name === 'nindent') && !(Number.isInteger(first) && Number(first) >= 0))
    tokens.refuse(at, `${name} needs its count written as a whole number`, `write it as in ${name} 4`);
  return result;
}

function operand(context: PipelineContext, depth: number): Expression {
  const {tokens} = context;
  const {at, type} = tokens.peek();
  const startsChain = type === 'field' && !tokens.sees('.');
  const of: Expression = startsChain ? {type: 'dot', at} : term(context, depth);
  if (!startsChain && of.type !== 'variable' && of.type !== 'pipeline') return of;

  const names: string[] = [];
  let end = at;
  const continues = (): boolean => !tokens.peek().spaced || (startsChain && names.length === 0);
  while (tokens.peek().type === 'field' && !tokens.sees('.') && continues()) {
    const field = tokens.next();
    names.push(field.text.slice(1));
    end = field.at + field.text.length;
  }
  return names.length === 0 ? of : {type: 'fields', at, of, names, written: tokens.text.slice(at, end)};
}

function term(context: PipelineContext, depth: number): Expression {
  const {tokens} = context;
  const token = tokens.peek();
  const {type, text, at} = token;
  if (isFunction(token)) return checked(tokens, callOf(tokens), false);
  if (tokens.skips('.')) return {type: 'dot', at};
  if (tokens.skips('(')) {
    const inner = parsePipeline(context, depth + 1);
    tokens.expect(')');
    return inner;
  }
  if (type === 'variable' && tokens.sees(':=', 1))
    tokens.refuse(at, 'a variable cannot be declared here', `declare it first, as in {{ ${text} := .a }}`);
  if (type === 'variable') return {type, at, place: context.placeOf(tokens.next())};
  if (type === 'string') return {type: 'constant', at, value: new Text().write(tokens.next().text)};
  if (type === 'number') return {type: 'constant', at, value: numberOf(tokens)};
  if (type === 'word' && constants.has(text))
    return {type: 'constant', at, value: constants.get(tokens.next().text)};
  return tokens.unexpected('a value');
}

/** To Go, 2.0 is not the whole number 2, and JSON data cannot tell them apart. */
function numberOf(tokens: Tokens): number {
  const {text, at} = tokens.next();
  const value = Number(text);
  if (/^[-+]?(?:0|[1-9]\d*)$/.test(text) && Number.isSafeInteger(value)) return value + 0;
  if (/^[-+]?\d*\.\d+$/.test(text) && !Number.isInteger(value) && Number.isFinite(value)) return value;
  return tokens.refuse(
    at,
    `${quoted(text)} is not supported as a number`,
    /\d/.test(text)
      ? 'write it as in 12, -3 or 0.5, or quote it'
      : 'trim with a space inside, as in {{- .a -}}',
  );
}
