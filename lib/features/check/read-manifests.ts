// Reads an application's manifests, which kubectl or Helm will send. They are no repository, and have no Settings.
import {dirname} from 'node:path';
import type {Documents} from '../../compiler/source/objects.js';
import {readDocuments} from '../../compiler/source/read.js';
import type {Diagnostic} from '../../util/diagnostic.js';
import type {Io} from '../../util/io.js';
import {shellWord} from '../../util/terminal.js';

/** `flag` is the command with the flag that names the paths, such as `check -f`. */
export async function readManifests(
  paths: readonly string[],
  flag: string,
  {stdin, env}: Pick<Io, 'stdin' | 'env'>,
): Promise<Documents> {
  const {documents, diagnostics} = await readDocuments(paths, {stdin, env, lastKeyWins: true});
  const fixOf = ({code, at, fix}: Diagnostic): string => {
    if (code === 'helm-chart')
      return `pipe it in: helm template ${shellWord(dirname(at.file))} -n NAMESPACE | kubectl capsule ${flag} - -n NAMESPACE`;
    if (code === 'not-kubernetes') return 'name only the manifests';
    return fix.replace(/[,;]?\sor list (it|the \w+) under ignore in Settings/, '');
  };
  return {documents, diagnostics: diagnostics.map(each => ({...each, fix: fixOf(each)}))};
}
