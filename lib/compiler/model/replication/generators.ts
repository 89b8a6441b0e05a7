// Runs a block's generators, and turns a position in a template into one in its file.
import {type Diagnostic, errorAt, type Position, warningAt} from '../../../util/diagnostic.js';
import type {FieldPath} from '../../../util/field-path.js';
import {originOf} from '../../format/copies.js';
import type {Sourced} from '../../source/objects.js';
import {generateDocuments} from '../../template/documents.js';
import {TemplateError} from '../../template/errors.js';
import {parseTemplate} from '../../template/parse.js';
import type {Template} from '../../template/syntax.js';
import type {TemplateGenerator} from '../generated/types.js';
import type {Replication} from '../types.js';
import {forTarget, type Run} from './target.js';

const parsed = new WeakMap<TemplateGenerator, Template | TemplateError>();

/** A template of several lines is nearly always a literal block, which starts below its key and is indented by two. */
function positionIn(
  key: Position,
  {template = ''}: TemplateGenerator,
  {line, column}: {line: number; column: number},
): Position {
  return template.includes('\n')
    ? {file: key.file, line: key.line + line, column: key.column + 1 + column}
    : key;
}

function catching<T>(action: () => T): T | TemplateError {
  try {
    return action();
  } catch (error) {
    if (error instanceof TemplateError) return error;
    throw error;
  }
}

function templateOf(generator: TemplateGenerator): Template | TemplateError {
  const template = parsed.get(generator) ?? catching(() => parseTemplate(generator.template ?? ''));
  parsed.set(generator, template);
  return template;
}

/** A template that cannot be parsed is an error even while its block selects nothing. */
export function syntaxErrorsOf(origin: Sourced<Replication>): Diagnostic[] {
  return origin.value.spec.resources.flatMap(({generators = []}, block) =>
    generators.flatMap((generator, index) => {
      const error = templateOf(generator);
      if (!(error instanceof TemplateError)) return [];
      const key = origin.locate(['spec', 'resources', block, 'generators', index, 'template']);
      return errorAt(
        positionIn(key, generator, error),
        error.code,
        `${originOf(origin.value)}: ${error.message}`,
        error.fix,
      );
    }),
  );
}

/** The documents that a generator gives. None once a problem is reported. */
export function generate(run: Run, generator: TemplateGenerator, path: FieldPath, data: object): unknown[] {
  const template = templateOf(generator);
  if (template instanceof TemplateError) return [];
  const at = (inTemplate: {line: number; column: number}): Position =>
    positionIn(run.origin.locate([...path, 'template']), generator, inTemplate);
  const whose = (): string => originOf(run.origin.value) + forTarget(run);
  const onMissing = (line: number, column: number): void =>
    run.report(
      warningAt(
        at({line, column}),
        'template-value',
        `${whose()}: the template reads a key that is not there, and prints <no value>`,
        'set the key, or give a fallback with default or dig',
      ),
    );
  const result = catching(() =>
    generateDocuments(template, data, {missingKey: generator.missingKey ?? 'zero', onMissing}),
  );
  if (!(result instanceof TemplateError)) return result;
  run.report(errorAt(at(result), result.code, `${whose()}: ${result.message}`, result.fix));
  return [];
}
