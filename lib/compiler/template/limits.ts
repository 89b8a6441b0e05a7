import {TemplateProblem} from './errors.js';

/** Bounds on one template and one run of it, far above real use. docs/templates.md lists them. */
export const templateLimits = {
  steps: 200_000,
  /** Blocks and parentheses inside one another, and the levels of a value that is printed. */
  depth: 100,
  /** The template, its output, and any string that it builds. */
  characters: 2 ** 21,
} as const;

/** Counts the work of one run. */
export class Steps {
  private left: number = templateLimits.steps;

  take(count: number): void {
    if ((this.left -= count) >= 0) return;
    throw new TemplateProblem(
      'template-limit',
      `the template takes more than ${templateLimits.steps.toLocaleString('en')} steps`,
      'look for a range inside a range, or split the template',
    );
  }
}

export function checkDepth(depth: number, what: string): void {
  if (depth <= templateLimits.depth) return;
  throw new TemplateProblem(
    'template-limit',
    `${what} nest more than ${templateLimits.depth} deep`,
    'flatten them',
  );
}

export function checkLength(length: number, what = 'the text that the template builds'): void {
  if (length <= templateLimits.characters) return;
  throw new TemplateProblem(
    'template-limit',
    `${what} is longer than ${templateLimits.characters.toLocaleString('en')} characters`,
    'shorten it, or split the template',
  );
}
