// What copying from a wiki or a template leaves in a name: characters that nobody sees, and placeholders.
import {quoted} from '../../../util/text.js';
import type {FieldReporter} from './field.js';

const lookalikes: [RegExp, what: string, instead: string][] = [
  [/[\u00a0\u2007\u202f]/u, 'a no-break space', 'an ordinary space'],
  [/(?! )\p{Zs}/u, 'a space of another width', 'an ordinary space'],
  [/[\p{Default_Ignorable_Code_Point}\u2800]/u, 'an invisible character', 'the text again'],
  [/[\u2010-\u2015\u2212]/u, 'a typographic dash', 'a hyphen'],
  [
    /(?<=[a-z])[\p{sc=Cyrillic}\p{sc=Greek}]|[\p{sc=Cyrillic}\p{sc=Greek}](?=[a-z])/iu,
    'a letter of another alphabet',
    'the text again',
  ],
];

const placeholders = [
  // A login may be a name with its address, and a group may join its parts with two underscores.
  /<(?!(?<=\w <)[^<>@]+@)[^<>]+>|(?<![A-Za-z\d])__[A-Za-z][\w-]*__|%[A-Z_]+%|@@\w+@@/,
  // Real images and accounts have this word in their names.
  /PLACEHOLDER|^[Pp]laceholder(?:$|[^a-z])/,
  /(?:^|[^a-z])(?:change[-_]?me|replace[-_]?(?:me|this|with)|fixme)(?:$|[^a-z])/i,
  /^(?:TODO|TBD|X{3,}|x{3,}|\.\.\.)$|^(?:YOUR|MY)_[A-Z_]+$|^(?:TENANT|TEAM|GROUP|USER|OWNER)_?NAME$/,
  /^your[-_](?:team|group|user|name|org|email|registry|domain)\b/i,
];

export function isPlaceholder(text: string): boolean {
  return placeholders.some(pattern => pattern.test(text));
}

export const placeholderFix =
  'fill in this placeholder; if the file is a template, list it or its folder under ignore in Settings';

/** For text that is compared byte for byte with a login, a role, an image, a host or a key. */
export function checkPastedText(text: string, at: FieldReporter): void {
  for (const [pattern, what, instead] of /^[ -~]*$/.test(text) ? [] : lookalikes) {
    const code = pattern.exec(text)?.[0].codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0');
    if (!code) continue;
    const message = `${quoted(text)} holds ${what} (U+${code}), so it does not match what it looks like`;
    return at.warn('lookalike-character', message, `type ${instead}`);
  }
  // In a pattern, angle brackets name a group.
  if (isPlaceholder(text.replace(/\(\?P?<\w+>/g, '(')))
    at.warn('placeholder', `${quoted(text)} looks like a placeholder`, placeholderFix);
}
