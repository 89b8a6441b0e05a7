export type TemplateCode = 'template-unsupported' | 'template-value' | 'template-limit';

/** A problem as a function or the lexer sees it, before its place is known. It never leaves this folder. */
export class TemplateProblem extends Error {
  constructor(
    readonly code: TemplateCode,
    message: string,
    readonly fix: string,
  ) {
    super(message);
  }
}

/** Why a template was refused. The line and the column count from 1, within the template's text. */
export class TemplateError extends Error {
  readonly code: TemplateCode;
  readonly fix: string;
  readonly line: number;
  readonly column: number;

  constructor({code, message, fix}: TemplateProblem, text: string, offset: number) {
    super(message);
    this.code = code;
    this.fix = fix;
    [this.line, this.column] = lineAndColumn(text, offset);
  }
}

/**
 * Stands in the data where only a cluster knows the value. Reading it is an error. So is going through the map
 * that holds it, unless the property is not enumerable.
 */
export class Unavailable {
  constructor(
    readonly message: string,
    readonly fix: string,
  ) {}
}

export function unsupported(message: string, fix: string): TemplateProblem {
  return new TemplateProblem('template-unsupported', message, fix);
}

export function badValue(message: string, fix: string): TemplateProblem {
  return new TemplateProblem('template-value', message, fix);
}

export function lineAndColumn(text: string, offset: number): [line: number, column: number] {
  let line = 1;
  let start = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', start)) {
    line++;
    start = at + 1;
  }
  return [line, offset - start + 1];
}

/** Runs a check, and gives its problem a place. */
export function placed(text: string, offset: number, check: () => unknown): void {
  try {
    check();
  } catch (error) {
    throw error instanceof TemplateProblem ? new TemplateError(error, text, offset) : error;
  }
}
