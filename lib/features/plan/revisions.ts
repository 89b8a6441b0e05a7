import {existsSync} from 'node:fs';
import {join} from 'node:path';
import {compile, type Compiled, type CompileOptions} from '../../compiler/compile.js';
import {withRevision} from '../../compiler/source/git-revision.js';
import {commitOf, openCheckout, pathInCheckout} from '../../compiler/source/git.js';

/**
 * Compiles `paths` as they are in a revision. Undefined if it has none of them, as before the first tenant.
 * Positions read `REVISION:FILE`, which `git show` takes.
 */
export async function compileRevision(
  paths: string[],
  name: string,
  options: CompileOptions,
): Promise<Compiled | undefined> {
  const checkout = await openCheckout(paths[0] ?? '.', options.env);
  const inside = paths.map(path => pathInCheckout(checkout, path));
  return withRevision(
    checkout,
    {commit: await commitOf(checkout, name), paths: inside, label: `${name}:`},
    async revision => {
      const present = inside.map(path => join(revision.root, path)).filter(existsSync);
      if (present.length === 0) return undefined;
      const {output, diagnostics} = await compile(present, options);
      return {output, diagnostics: diagnostics.map(revision.relocate)};
    },
  );
}
