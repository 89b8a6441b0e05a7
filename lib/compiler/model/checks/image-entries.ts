// Entries of a rule that no image or host can match, since the whole of it is compared.
import {quoted} from '../../../util/text.js';
import type {Match} from '../generated/types.js';
import {escapePattern, hasAnchor} from '../pattern.js';
import {type FieldReporter, isTemplate} from './field.js';

const scheme = /^(\^?)(?:https?\??|oci|docker):\\?\/\\?\//;

/** A registry's host, or a path that ends in a slash: the start of an image, and never all of one. */
const onlyPrefix = /^[a-z0-9-]+(?:\\?\.[a-z0-9-]+)*\\?\.[a-z]{2,}(?::\d+)?$|\/$/;

/** Whether the text starts with a scheme, which neither an image nor a host has. */
export function checkNoScheme(text: string, at: FieldReporter): boolean {
  if (!scheme.test(text)) return false;
  const message = `${quoted(text)} starts with a scheme, and no image or host does`;
  at.warn('never-matches', message, `write '${text.replace(scheme, '$1')}'`);
  return true;
}

/** `admits` is whether a match lets the image in. Such a pattern must match all of it, unless it has an anchor. */
export function checkImageEntry(match: Match, admits: boolean, at: FieldReporter): void {
  const under = (pattern: string): string => `'${pattern.replace(/\\?\/$/, '')}/.*'`;
  at.each(match, 'exact', (value, at) => {
    if (checkNoScheme(value, at) || !onlyPrefix.test(value)) return;
    const message = `${quoted(value)} is compared with the whole image, so it matches none`;
    at.warn('never-matches', message, `write exp: ${under(escapePattern(value))}`);
  });

  const {exp} = match;
  if (exp === undefined || isTemplate(exp) || checkNoScheme(exp, at.in('exp'))) return;
  const isWhole = /^\^.*\$$/.test(exp) || (admits && !hasAnchor(exp));
  const bare = exp.replace(/^\^|\$$/g, '');
  if (!isWhole || bare.includes('|') || !onlyPrefix.test(bare)) return;
  const message = `${quoted(exp)} must match the whole image here, so it matches none`;
  at.in('exp').warn('never-matches', message, `write ${under(bare)}`);
}
