import type {Diagnostic} from '../../../util/diagnostic.js';
import {type FieldPath, formatPath} from '../../../util/field-path.js';

/** A problem in one document, before its position in a file is looked up. */
export type FieldDiagnostic = Omit<Diagnostic, 'at' | 'tenant'> & {at: FieldPath};

/** A field of a document, at which checks report. Each message starts with the field's path. */
export class FieldReporter {
  private constructor(
    private readonly diagnostics: FieldDiagnostic[],
    private readonly parent: FieldReporter | undefined,
    private readonly steps: FieldPath,
  ) {}

  static check(path: FieldPath, check: (at: FieldReporter) => void): FieldDiagnostic[] {
    const diagnostics: FieldDiagnostic[] = [];
    check(new FieldReporter(diagnostics, undefined, path));
    return diagnostics;
  }

  get path(): FieldPath {
    return [...(this.parent?.path ?? []), ...this.steps];
  }

  in(...steps: FieldPath): FieldReporter {
    return new FieldReporter(this.diagnostics, this, steps);
  }

  /** Checks a field of `holder`, if it is set. */
  with<T, K extends keyof T & string>(
    holder: T | undefined,
    key: K,
    check: FieldCheck<NonNullable<T[K]>>,
  ): void {
    const value = holder?.[key];
    if (value !== undefined && value !== null) check(value, this.in(key));
  }

  /** Checks each item of a list in `holder`. Items that the schema refused are holes, which it skips. */
  each<T, K extends keyof T & string>(holder: T | undefined, key: K, check: FieldCheck<ItemOf<T[K]>>): void {
    const items = holder?.[key] as ItemOf<T[K]>[] | undefined;
    items?.forEach((item, index) => check(item, this.in(key, index)));
  }

  error(code: string, message: string, fix: string): void {
    this.report('error', code, message, fix);
  }

  warn(code: string, message: string, fix: string): void {
    this.report('warning', code, message, fix);
  }

  private report(severity: FieldDiagnostic['severity'], code: string, message: string, fix: string): void {
    const at = this.path;
    const shown = formatPath(at[0] === 'spec' && at.length > 1 ? at.slice(1) : at);
    this.diagnostics.push({severity, code, at, message: shown ? `${shown}: ${message}` : message, fix});
  }
}

export type FieldCheck<T> = (value: T, at: FieldReporter) => void;
type ItemOf<List> = NonNullable<List> extends readonly (infer Item)[] ? Item : never;

/** Such text is checked once it has been expanded for a namespace. */
export function isTemplate(text: string): boolean {
  return text.includes('{{');
}
