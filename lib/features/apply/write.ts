import {isCopy} from '../../compiler/format/copies.js';
import {writerOf} from '../../compiler/format/ownership.js';
import {hasStatus} from '../../kube/client/api-error.js';
import type {Client} from '../../kube/client/client.js';
import type {KubeObject} from '../../kube/core/object.js';
import {type DesiredAndLive, fieldManager, needsRecreating, replacementFor} from './compare.js';

export type WriteSettings = {dryRun?: boolean; onWarning?: (text: string) => void};

const attempts = 6;

/** Brings one object to its rendered form, and returns what the server then has. */
export async function write(
  cluster: Client,
  pair: DesiredAndLive,
  settings: WriteSettings = {},
): Promise<KubeObject> {
  const {desired} = pair;
  const options = {...settings, fieldManager};
  for (let attempt = 1, {live} = pair; ; attempt++, live = await cluster.find(desired)) {
    try {
      if (live && needsRecreating(desired, live)) {
        if (settings.dryRun) return desired;
        await cluster.delete(live, {preconditions: {uid: live.metadata.uid}});
        live = undefined;
      }
      const replacement = replacementFor({...pair, live});
      const replaced = replacement && (await cluster.replace(replacement, options));
      if (replaced && settings.dryRun) return replaced;
      // A misspelt field in an object that we pass through is an error, as it is for kubectl.
      const fieldValidation = writerOf(desired) && !isCopy(desired) ? 'Ignore' : 'Strict';
      return await cluster.apply(desired, {...options, fieldValidation, metadataOnly: !settings.dryRun});
    } catch (error) {
      // 504 is a server too busy to finish in time. The write may have landed, and is safe to repeat.
      if (!hasStatus(error, 409, 504) || attempt === attempts) throw error;
    }
  }
}
