// The few requests that the webhook makes, counted, over the client of lib/kube/client.
import {Agent} from 'node:https';
import type {KubeConfig} from '@kubernetes/client-node';
import {Watch} from '@kubernetes/client-node/dist/watch.js';
import {webhookName} from '../../compiler/format/names.js';
import {ApiError} from '../../kube/client/api-error.js';
import {type ListOptions, metadataAs, type ObjectRef} from '../../kube/client/client.js';
import {connect} from '../../kube/client/connect.js';
import {credentialSource, dataOrFile} from '../../kube/client/credentials.js';
import {loadTarget} from '../../kube/client/kubeconfig.js';
import type {ConnectionOptions} from '../../kube/client/options.js';
import {proxyFor} from '../../kube/client/proxy.js';
import type {KubeObject, TypeMeta} from '../../kube/core/object.js';
import type {Io} from '../../util/io.js';
import type {Metrics} from './metrics.js';

export type Collection = TypeMeta & ListOptions;

export type Api = {
  /** Undefined if there is no such object. */
  get<T = KubeObject>(ref: ObjectRef): Promise<T | undefined>;
  create<T extends KubeObject>(object: T): Promise<T>;
  replace<T extends KubeObject>(object: T): Promise<T>;
  patch(ref: ObjectRef, type: 'json' | 'merge' | 'strategic', body: unknown): Promise<KubeObject>;
  /** Only the version that was seen: Git may have taken the object over since. */
  delete(object: KubeObject): Promise<void>;
  /** Page by page, so that no whole list is ever in memory. Returns the list's version. */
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
  return error instanceof ApiError ? error.status : (error as {statusCode?: number} | undefined)?.statusCode;
}

export async function connectApi(options: ConnectionOptions, env: Io['env'], metrics: Metrics): Promise<Api> {
  const cluster = await connect({requestTimeout: '15s', ...options}, env);
  const config = (await directConfig(options, env)) ?? (await cluster.kubeConfig());
  const write = (verb: string, {kind}: TypeMeta): {fieldManager: string} => {
    metrics.writes.inc({verb, resource: kind});
    return {fieldManager: webhookName};
  };
  const typed = (object: KubeObject, {apiVersion, kind}: TypeMeta): KubeObject =>
    Object.assign(object, {apiVersion, kind});

  return {
    get: ref => cluster.find(ref),
    create: object => cluster.create(object, write('create', object)),
    replace: object => cluster.replace(object, write('update', object)),
    patch: (ref, type, body) => cluster.patch(ref, type, body, write('patch', ref)),
    async delete(object) {
      const preconditions = {resourceVersion: object.metadata.resourceVersion};
      await cluster.delete(object, {...write('delete', object), preconditions});
    },
    close: cluster.close,

    list: (collection, each) => cluster.listPages(collection, collection, 100, each),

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
      let onAbort = (): void => {};
      let timer: NodeJS.Timeout | undefined;
      let started: Promise<AbortController> | undefined;
      try {
        await new Promise<void>((resolve, reject) => {
          if (signal.aborted) return resolve();
          signal.addEventListener('abort', (onAbort = () => resolve()));
          // A connection can die without a word, and client-node would wait on it for ever.
          timer = setTimeout(reject, (watchSeconds + 15) * 1000, new Error('the connection went silent'));
          const deliver = (type: string, object: KubeObject): void => {
            // client-node swallows what a callback throws, and we would miss the event.
            try {
              if (timer) each(type, typed(object, collection));
            } catch (error) {
              timer = void clearTimeout(timer);
              reject(error);
            }
          };
          const watch = new Watch(
            metadataOnly ? accepting(metadataAs('PartialObjectMetadata'), config) : config,
          );
          started = watch.watch(path, query, deliver, error => (error ? reject(error) : resolve()));
          started.catch(reject);
        });
      } finally {
        timer = void clearTimeout(timer);
        signal.removeEventListener('abort', onAbort);
        started?.then(controller => controller.abort()).catch(() => undefined);
      }
    },
  };
}

/** All that `Watch` asks of a KubeConfig. The class itself loads every generated API type, which takes 70 MB. */
async function directConfig(options: ConnectionOptions, env: Io['env']): Promise<KubeConfig | undefined> {
  const target = await loadTarget(options, env);
  const {cluster} = target;
  if (proxyFor(cluster, env) || !cluster.server.startsWith('https:')) return undefined;
  const credentials = credentialSource(target, env);
  return {
    getCurrentCluster: () => ({server: cluster.server}),
    async applyToFetchOptions() {
      const {headers, ...certificate} = await credentials.get();
      const agent = new Agent({
        ...certificate,
        ca: dataOrFile(cluster['certificate-authority-data'], cluster['certificate-authority']),
        servername: cluster['tls-server-name'] || undefined,
        rejectUnauthorized: !cluster['insecure-skip-tls-verify'],
      });
      return {
        agent,
        headers: Object.entries(headers).flatMap(([name, values]) =>
          [values].flat().map(value => [name, value]),
        ),
      };
    },
  } as unknown as KubeConfig;
}

function accepting(accept: string, config: KubeConfig): KubeConfig {
  return {
    getCurrentCluster: () => config.getCurrentCluster(),
    async applyToFetchOptions() {
      const request = await config.applyToFetchOptions({});
      return {...request, headers: [...(request.headers as Iterable<[string, string]>), ['accept', accept]]};
    },
  } as unknown as KubeConfig;
}
