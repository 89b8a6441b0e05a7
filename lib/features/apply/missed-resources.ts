import type {Model} from '../../compiler/model/types.js';
import {guessedTargets} from '../../compiler/render/webhook/metadata-hooks.js';
import {ignoreStatus} from '../../kube/client/api-error.js';
import {Client} from '../../kube/client/client.js';
import {inParallel} from '../../util/async.js';
import {sortedUnique} from '../../util/text.js';
import type {ApplyWarning} from './plan.js';

/** Rendering guesses the resource of a custom kind for a hook. The cluster knows it. */
export async function missedResourceWarnings(cluster: Client, model: Model): Promise<ApplyWarning[]> {
  const targets = guessedTargets(model);
  if (targets.length === 0) return [];
  type Groups = {groups: {name: string; versions: {groupVersion: string}[]}[]};
  const versions = (await cluster.call<Groups>('GET', '/apis')).groups
    .filter(({name}) => targets.some(({group}) => group === name || group === '*'))
    .flatMap(group => group.versions);
  // A group that does not answer must not stop an apply.
  const served = await inParallel(versions, ({groupVersion}) =>
    ignoreStatus([403, 500, 503], cluster.discover(groupVersion)),
  );
  const missed = served
    .flatMap(kinds => kinds ?? [])
    .filter(info =>
      targets.some(
        ({group, kind, resources}) =>
          [info.group, '*'].includes(group) && kind === info.kind && !resources.includes(info.resource),
      ),
    );
  return sortedUnique(missed.map(({kind, resource}) => `${kind}, whose resource is ${resource}`)).map(
    what => ({
      message: `the hook for a metadata rule misses the kind ${what}, so such objects get no default and no audit Event`,
      fix: 'put its CustomResourceDefinition in the repository, or end the kind with * in the rule',
    }),
  );
}
