// A template's output as YAML documents, in which a value from the data is never structure.
//
// Most values are words that YAML can only read as text. If the output has others, it is read a second time with
// a plain word standing in for each of them. That shows the structure that the template itself wrote, and the two
// readings must differ in nothing but those values.
import type {Diagnostic} from '../../util/diagnostic.js';
import {isRecord} from '../../util/json.js';
import {plainValue} from '../source/scalars.js';
import {parseYaml} from '../source/yaml.js';
import {badValue, TemplateError, TemplateProblem} from './errors.js';
import {type Output, outputOf, type Span, type TemplateOptions} from './execute.js';
import {filledOutline} from './outlines.js';
import type {Template} from './syntax.js';
import type {Piece} from './text.js';

type Reading = Output & {documents: unknown[]; problem?: Diagnostic};
type DataSpan = Span & {piece: Piece};

const word = /^(?:[\w/]|-\d)(?:[\w./@+=-]|:\w)*$/;

/** The output's YAML or JSON documents, without the empty ones. Throws `TemplateError`. */
export function generateDocuments(template: Template, data: unknown, options: TemplateOptions): unknown[] {
  const output = outputOf(template, data, options);
  return filledOutline(template, output) ?? checkedDocuments(template, output);
}

function checkedDocuments(template: Template, output: Output): unknown[] {
  const real = read(output);
  const doubtful = output.spans.filter(span => isDoubtful(span, output.text));
  if (doubtful.length === 0) {
    if (real.problem) throw invalidOutput(template, real, real.problem);
    return real.documents;
  }

  const standIns = new StandIns(output, doubtful);
  const intended = read(standIns.outputFrom(0));
  if (intended.problem && real.problem) {
    const message = standIns.filled(intended.problem.message, piece => piece.text);
    throw invalidOutput(template, intended, {...intended.problem, message});
  }
  const agrees = ({problem, documents}: Reading): boolean =>
    !problem && !intended.problem && standIns.agree(intended.documents, documents);
  if (agrees(real)) return real.documents;

  // The values are put back from the first on, to find the one at which the reading changes.
  let [good, bad] = [0, doubtful.length];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    const reading = read(standIns.outputFrom(middle));
    if (intended.problem ? reading.problem : agrees(reading)) good = middle;
    else bad = middle;
  }
  // The value is left out of the message, since it may be a Secret's.
  const problem = badValue(
    'YAML would not read the value that is printed here as the same text',
    'pass the whole value through quote or toJson, with no quotes around the {{ }}; for a list or a map use toJson or toYaml',
  );
  throw new TemplateError(problem, template.text, doubtful[good]?.at ?? 0);
}

function read(output: Output): Reading {
  const {documents, diagnostics} = parseYaml(output.text, '');
  return {...output, documents: documents.map(({value}) => value), problem: diagnostics[0]};
}

function isDoubtful(span: Span, text: string): span is DataSpan {
  if (!span.piece?.fromData) return false;
  const before = text.charAt(span.start - 1);
  // An empty value can bring two signs together, as it does in `- {{ .image }}:{{ .tag }}`.
  if (span.piece.text === '') return /\S/.test(before + text.charAt(span.start));
  // After one of these signs a word would be an alias, an anchor, a tag or an escape.
  return !word.test(span.piece.text) || (before !== '' && '*&!\\'.includes(before));
}

/** Points at the part of the template that printed the line which is not YAML. */
function invalidOutput(
  template: Template,
  output: Output,
  {at, code, message, fix}: Diagnostic,
): TemplateError {
  const lines = output.text.split('\n', at.line - 1);
  const offset = lines.reduce((sum, line) => sum + line.length + 1, at.column - 1);
  const span = output.spans.findLast(({start}) => start <= offset) ?? {start: 0, at: 0};
  const place = span.piece ? span.at : span.at + Math.min(offset, output.text.length) - span.start;
  const problem = new TemplateProblem(
    code.startsWith('too-') ? 'template-limit' : 'template-value',
    `in the template's output, ${message}`,
    code === 'template' ? 'put braces that are meant as text inside quotes' : fix,
  );
  return new TemplateError(problem, template.text, place);
}

/** The words that stand in for doubtful values. Equal values share one, so that a repeated key stays repeated. */
class StandIns {
  private readonly pieces: Piece[] = [];
  private readonly words = new Map<Span, string>();
  private readonly pattern: RegExp;

  constructor(
    private readonly output: Output,
    private readonly doubtful: readonly DataSpan[],
  ) {
    const taken = new Set(output.text.match(/Zq\d+q/g));
    let free = 0;
    while (taken.has(`Zq${free}q`)) free++;
    this.pattern = new RegExp(`Zq${free}q(\\d+)z`, 'g');
    const numbers = new Map<string, number>();
    for (const span of doubtful) {
      const key = JSON.stringify(span.piece);
      if (!numbers.has(key)) numbers.set(key, this.pieces.push(span.piece) - 1);
      this.words.set(span, `Zq${free}q${numbers.get(key)}z`);
    }
  }

  /** The output with stand-ins for the doubtful values from this one on. */
  outputFrom(first: number): Output {
    const kept = new Set<Span>(this.doubtful.slice(0, first));
    let text = '';
    const spans = this.output.spans.map((span, index, all) => {
      const start = text.length;
      const standIn = kept.has(span) ? undefined : this.words.get(span);
      text += standIn ?? this.output.text.slice(span.start, all[index + 1]?.start);
      return {...span, start};
    });
    return {text, spans};
  }

  filled(text: string, textOf: (piece: Piece) => string): string {
    return text.replace(this.pattern, (standIn, number: string) => {
      const piece = this.pieces[Number(number)];
      return piece ? textOf(piece) : standIn;
    });
  }

  agree(intended: unknown, real: unknown): boolean {
    if (Array.isArray(intended)) {
      if (!Array.isArray(real) || real.length !== intended.length) return false;
      return intended.every((item, index) => this.agree(item, real[index]));
    }
    if (isRecord(intended)) {
      if (!isRecord(real)) return false;
      const left = new Set(Object.keys(real));
      const matched = Object.entries(intended).every(([written, item]) => {
        const key = this.meanings(written)
          .map(String)
          .find(meaning => left.has(meaning));
        return key !== undefined && left.delete(key) && this.agree(item, real[key]);
      });
      return matched && left.size === 0;
    }
    if (intended === real) return true;
    if (typeof intended !== 'string') return false;
    return this.meanings(intended).includes(real) || this.agreeButForSpace(intended, real);
  }

  /** What a scalar may come to: the text as printed, what its escapes mean, or a number, a boolean or null. */
  private meanings(text: string): unknown[] {
    const asPrinted = this.filled(text, piece => piece.text);
    return [this.filled(text, piece => piece.unescaped ?? piece.text), asPrinted, plainValue(asPrinted)];
  }

  /** A block scalar takes the indentation off its lines, and may fold them or drop the last line break. */
  private agreeButForSpace(intended: string, real: unknown): boolean {
    let indented = false;
    const asPrinted = this.filled(intended, piece => {
      indented ||= piece.indented === true;
      return piece.text;
    });
    return indented && typeof real === 'string' && asPrinted.replace(/\s+/g, '') === real.replace(/\s+/g, '');
  }
}
