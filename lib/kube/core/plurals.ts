/** The resources that a custom kind may have. A name that none has matches nothing, so each usual plural is listed. */
export function likelyResources(kind: string): string[] {
  // Multus, for one, spells its plural with hyphens.
  const spellings = new Set([kind, kind.replace(/(?<=[a-z])(?=[A-Z])/g, '-')]);
  return [...spellings].flatMap(spelling => pluralsOf(spelling.toLowerCase()));
}

function pluralsOf(name: string): string[] {
  if (/[^aeiou]y$/.test(name)) return [`${name.slice(0, -1)}ies`, `${name}s`];
  if (name.endsWith('s')) return [`${name}es`, name];
  return /(x|z|ch|sh|o)$/.test(name) ? [`${name}es`, `${name}s`] : [`${name}s`];
}
