/**
 * What `layOutCel` has made of each source. Laying out all policies would add a fifth to a small `render`, so the
 * build fills this in: see scripts/build/cel-layouts.ts.
 */
export const celLayouts = new Map<string, string>();
