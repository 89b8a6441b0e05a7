// The last step when Git takes over a self-service namespace.
import {copyWriterOf, isCopy} from '../../compiler/format/copies.js';
import {keyPrefix, webhookKeys} from '../../compiler/format/keys.js';
import {webhookName} from '../../compiler/format/names.js';
import {writerOf} from '../../compiler/format/ownership.js';
import type {KubeObject} from '../../kube/core/object.js';
import type {Api} from '../runtime/api.js';
import {type MetadataPatch, namespacePatch} from './namespaces.js';
import {TransientError, writeAll} from './objects.js';

/**
 * Once Git has written all of `objects`, which are a Namespace and its contents, gives up our hold on their fields.
 * Server-side apply removes no field that another manager holds, so a rule that Git drops later would stay.
 */
export async function finishHandover(api: Api, objects: KubeObject[]): Promise<KubeObject> {
  const written = await writeAll(objects, async object => {
    const found = await api.get(object);
    // A copy that we never made is none of our concern.
    if (isCopy(object) && !(found && isCopy(found))) return [];
    if (found && (copyWriterOf(found) ?? writerOf(found)) === 'git') return [found];
    throw new TransientError(`Git has not yet written the ${object.kind} ${object.metadata.name}`);
  });
  const stored = written.flat();
  const othersOf = ({metadata}: KubeObject): object[] =>
    (metadata.managedFields ?? []).filter(({manager}) => manager !== webhookName);
  const release = (
    object: KubeObject,
    patch: Partial<MetadataPatch> & {ownerReferences?: null},
  ): Promise<KubeObject> =>
    api.patch(object, 'merge', {
      metadata: {resourceVersion: object.metadata.resourceVersion, managedFields: othersOf(object), ...patch},
    });

  const contents = stored.filter(({metadata}) => metadata.annotations?.[webhookKeys.digest]);
  await writeAll(contents, object =>
    release(object, {annotations: {[webhookKeys.digest]: null}, ownerReferences: null}),
  );

  // Rules of ours that Git's do not replace, as when the commit also gave the namespace to another tenant.
  const [rendered, namespace] = [objects, stored].map(list =>
    list.find(({kind}) => kind === 'Namespace'),
  ) as [KubeObject, KubeObject];
  const difference = namespacePatch(namespace, rendered, {});
  const heldByOthers = JSON.stringify(othersOf(namespace));
  const leftOver = (metadataField: keyof MetadataPatch): MetadataPatch['labels'] =>
    Object.fromEntries(
      Object.entries(difference?.[metadataField] ?? {}).filter(
        ([key, value]) => value === null && key.startsWith(keyPrefix) && !heldByOthers.includes(`"f:${key}"`),
      ),
    );
  return release(namespace, {
    labels: leftOver('labels'),
    annotations: {...leftOver('annotations'), [webhookKeys.assigned]: null},
  });
}
