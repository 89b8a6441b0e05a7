import {printable, printableLines} from './terminal.js';

/** Lines and columns count from 1. */
export type Position = {file: string; line: number; column: number};

/** A problem in the user's files: where, what, and the way out. */
export type Diagnostic = {
  severity: 'error' | 'warning';
  /** Stable, for scripts: `namespace-claimed`. */
  code: string;
  at: Position;
  message: string;
  fix: string;
  /** The tenant that it concerns, if one. */
  tenant?: string;
};

/** Advice on a valid repository, given once for all the tenants that it concerns. It fails nothing. */
export type Note = Omit<Diagnostic, 'severity' | 'tenant'> & {severity: 'note'; tenants: string[]};

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({severity}) => severity === 'error');
}

export function formatDiagnostic({severity, code, at, message, fix}: Diagnostic | Note): string {
  const where = `${printable(at.file)}:${at.line}:${at.column}`;
  const wayOut = printableLines(fix).replaceAll('\n', '\n       ');
  return `${where}: ${severity}: ${printable(message)} [${code}]\n  fix: ${wayOut}\n`;
}

/** A GitHub Actions workflow command, which shows as an annotation on a pull request. */
export function formatGithubAnnotation({severity, code, at, message, fix}: Diagnostic | Note): string {
  const data = (text: string): string => printableLines(text).replace(/[%\n]/g, encodeURIComponent);
  const property = (text: string): string => data(text).replace(/[:,]/g, encodeURIComponent);
  const where = `file=${property(at.file)},line=${at.line},col=${at.column},title=${property(code)}`;
  return `::${severity === 'note' ? 'notice' : severity} ${where}::${data(`${printable(message)}\nfix: ${fix}`)}\n`;
}

export function startOf(file: string): Position {
  return {file, line: 1, column: 1};
}

export function errorAt(at: Position, code: string, message: string, fix: string): Diagnostic {
  return {severity: 'error', code, at, message, fix};
}

export function warningAt(at: Position, code: string, message: string, fix: string): Diagnostic {
  return {severity: 'warning', code, at, message, fix};
}
