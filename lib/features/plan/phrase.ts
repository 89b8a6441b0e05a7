/** Our words, and the users' text between them, which each format must escape in its own way. */
export type Phrase = (string | {text: string})[];

/** A template whose values are users' text, unless they are phrases themselves. */
export function phrase(words: TemplateStringsArray, ...values: (string | Phrase)[]): Phrase {
  return words.flatMap((word, index) => {
    const value = values[index] ?? [];
    return [word, ...(Array.isArray(value) ? value : [{text: String(value)}])];
  });
}

export function commaList(texts: readonly string[]): Phrase {
  return texts.flatMap((text, index) => (index === 0 ? [{text}] : [', ', {text}]));
}

/** `+` is added or gained, `-` removed or lost, `~` changed, and `!` needs a look before merging. */
export type PlanLine = {mark: '+' | '-' | '~' | '!'; phrase: Phrase; details?: Phrase[]};
export type PlanSection = {title: string; lines: PlanLine[]};
export type Chapter = {title: Phrase; sections: PlanSection[]};
