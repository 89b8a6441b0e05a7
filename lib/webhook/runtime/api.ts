// The few requests that the webhook makes, counted, over the client of lib/kube/client.
import {webhookName} from '../../compiler/format/names.js';
import {ApiError, hasStatus, ignoreStatus} from '../../kube/client/api-error.js';
import {type ListOptions, metadataAs, type ObjectRef} from '../../kube/client/client.js';
import {connect} from '../../kube/client/connect.js';
import type {ConnectionOptions} from '../../kube/client/options.js';
import type {KubeObject, TypeMeta} from '../../kube/core/object.js';
import type {Io} from '../../util/io.js';
import type {Metrics} from './metrics.js';

export type Collection = TypeMeta & ListOptions;

export type Api = {
  /** Undefined if there is no such object. */
  get<T = KubeObject>(ref: ObjectRef): Promise<T | undefined>;
  serves(kind: TypeMeta): Promise<boolean>;
  create<T extends KubeObject>(object: T): Promise<T>;
  replace<T extends KubeObject>(object: T): Promise<T>;
  /** Server-side, taking every field from whoever holds it. */
  apply(object: KubeObject): Promise<KubeObject>;
  patch(ref: ObjectRef, type: 'json' | 'merge' | 'strategic', body: unknown): Promise<KubeObject>;
  /** Only the version that was seen: Git may have taken the object over since. */
  delete(object: KubeObject): Promise<void>;
  /**
   * Page by page, so that no whole list is in memory. Returns the list's version. If that expires between two pages,
   * it throws with status 410, and the next list of the collection comes in one piece, which cannot expire.
   */
  list(collection: Collection, each: (object: KubeObject) => void): Promise<string>;
  /** Returns when the server ends the watch. */
  watch(
    collection: Collection,
    from: string,
    signal: AbortSignal,
    each: (type: string, object: KubeObject) => void,
  ): Promise<void>;
  close(): void;
};

const watchSeconds = 120;

/** The HTTP status of a failed request or watch. */
export function statusOf(error: unknown): number | undefined {
  return error instanceof ApiError ? error.status : undefined;
}

export async function connectApi(options: ConnectionOptions, env: Io['env'], metrics: Metrics): Promise<Api> {
  const cluster = await connect({requestTimeout: '15s', ...options}, env);
  const expired = new WeakSet<Collection>();
  const write = (verb: string, {kind}: TypeMeta): {fieldManager: string} => {
    metrics.writes.inc({verb, resource: kind});
    return {fieldManager: webhookName};
  };
  const typed = (object: KubeObject, {apiVersion, kind}: TypeMeta): KubeObject =>
    Object.assign(object, {apiVersion, kind});

  return {
    get: ref => cluster.find(ref),
    serves: async kind => (await ignoreStatus([404], cluster.resourceOf(kind))) !== undefined,
    create: object => cluster.create(object, write('create', object)),
    replace: object => cluster.replace(object, write('update', object)),
    apply: object => cluster.apply(object, {...write('patch', object), fieldValidation: 'Strict'}),
    patch: (ref, type, body) => cluster.patch(ref, type, body, write('patch', ref)),
    async delete(object) {
      const preconditions = {resourceVersion: object.metadata.resourceVersion};
      await cluster.delete(object, {...write('delete', object), preconditions});
    },
    close: cluster.close,

    async list(collection, each) {
      try {
        return await cluster.listPages(collection, collection, expired.delete(collection) ? 0 : 100, each);
      } catch (error) {
        if (hasStatus(error, 410)) expired.add(collection);
        throw error;
      }
    },

    async watch(collection, resourceVersion, signal, each) {
      const {namespace, labelSelector, fieldSelector, metadataOnly} = collection;
      const path = await cluster.collectionOf(collection, namespace);
      const query = {
        labelSelector,
        fieldSelector,
        resourceVersion,
        allowWatchBookmarks: true,
        timeoutSeconds: watchSeconds,
      };
      if (signal.aborted) return;
      const accept = metadataOnly ? metadataAs('PartialObjectMetadata') : undefined;
      const ending = new AbortController();
      const end = (): void => ending.abort();
      signal.addEventListener('abort', end);
      // A connection can die without a word, and we would wait on it for ever.
      const timer = setTimeout(end, (watchSeconds + 15) * 1000);
      try {
        await cluster.watch(path, {query, accept, signal: ending.signal}, ({type, object}) =>
          each(type, typed(object as KubeObject, collection)),
        );
        if (ending.signal.aborted && !signal.aborted) throw new Error('the connection went silent');
      } finally {
        clearTimeout(timer);
        signal.removeEventListener('abort', end);
      }
    },
  };
}
