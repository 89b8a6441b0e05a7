import type {KubeObject} from '../../kube/core/object.js';
import {backoff, pause} from '../../util/async.js';
import {messageOf} from '../../util/errors.js';
import {type Api, type Collection, statusOf} from './api.js';
import type {Runtime} from './runtime.js';

export type InformerOptions<T> = Collection & {
  /** Keeps what is needed of an object, or nothing. Most of the webhook's memory is what the informers hold. */
  trim?: (object: KubeObject) => T | undefined;
  /** The keys under which `find` returns an object. */
  index?: (object: T) => string[];
  /** A kind that the cluster does not serve then counts as having no objects. */
  optional?: boolean;
};

export type ChangeHandler<T> = (now: T | undefined, before: T | undefined) => void;

/** The API server sends a bookmark each minute, so a longer silence means that we are cut off. */
export const maxStaleness = 180_000;

/** The objects of one collection, kept current by a watch that starts again after any failure. */
export class Informer<T extends KubeObject = KubeObject> {
  readonly #objects = new Map<string, T>();
  readonly #index = new Map<string, T[]>();
  readonly #listeners = new Set<ChangeHandler<T>>();
  #lastContact = -Infinity;
  /** The newest resource version that it reflects. */
  #version = 0n;
  readonly #waiters = new Set<() => void>();

  constructor(readonly options: InformerOptions<T>) {}

  /** Whether it has been filled, and has heard from the API server lately. */
  get synced(): boolean {
    return performance.now() - this.#lastContact < maxStaleness;
  }

  get(name: string, namespace = ''): T | undefined {
    return this.#objects.get(keyOf({name, namespace}));
  }

  find(key: string): readonly T[] {
    return this.#index.get(key) ?? [];
  }

  all(): T[] {
    return [...this.#objects.values()];
  }

  /** Returns the function that ends the subscription. */
  onChange(listener: ChangeHandler<T>): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Calls the listener whenever it becomes current, even if it holds no object. */
  onSynced(listener: () => void): () => void {
    let was = this.synced;
    const check = (): void => {
      if (this.synced && !was) listener();
      was = this.synced;
    };
    this.#waiters.add(check);
    return () => this.#waiters.delete(check);
  }

  /** Whether the condition came true in time. It is tried now and after each change. */
  until(condition: () => boolean, milliseconds: number, signal?: AbortSignal): Promise<boolean> {
    if (signal?.aborted) return Promise.resolve(false);
    if (condition()) return Promise.resolve(true);
    return new Promise(resolve => {
      const finish = (met: boolean): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', giveUp);
        this.#waiters.delete(check);
        resolve(met);
      };
      const giveUp = (): void => finish(false);
      const timer = milliseconds === Infinity ? undefined : setTimeout(giveUp, milliseconds).unref();
      const check = (): void => void (condition() && finish(true));
      this.#waiters.add(check);
      signal?.addEventListener('abort', giveUp);
    });
  }

  /** Whether it came to reflect a write of ours in time. Without the wait, the next pass would repeat the write. */
  awaitVersion({metadata: {resourceVersion = '0'}}: KubeObject): Promise<boolean> {
    return this.until(() => this.#version >= BigInt(resourceVersion), 5000);
  }

  /** Follows the collection until the signal aborts, and is then empty. */
  async run({api, log, metrics}: Runtime, signal: AbortSignal): Promise<void> {
    const resource = this.options.kind;
    let version: string | undefined;
    for (let failures = 0; !signal.aborted;) {
      try {
        if (version === undefined) {
          metrics.relists.inc({resource});
          version = await this.#list(api);
        }
        const resume = (seen: string | undefined): void => void (version = seen);
        await this.#watch(api, version, resume, signal);
        failures = 0;
        // A server that ends each watch at once must not make us spin.
        await pause(50, signal);
      } catch (error) {
        const status = statusOf(error);
        if (status === 410 || status === 404) version = undefined;
        if (status === 404 && this.options.optional) {
          this.#keepOnly(new Set());
          this.#reached();
          await pause(10_000, signal);
        } else if (!signal.aborted) {
          if (failures % 10 === 0) log.warn('a watch failed', {resource, error: messageOf(error)});
          await pause(backoff(failures++, 100, 3000), signal);
        }
      }
    }
    this.#objects.clear();
    this.#index.clear();
    this.#lastContact = -Infinity;
    for (const check of this.#waiters) check();
  }

  async #list(api: Api): Promise<string> {
    const listed = new Set<string>();
    const version = await api.list(this.options, object => {
      listed.add(keyOf(object.metadata));
      this.#put(object);
    });
    this.#keepOnly(listed);
    this.#reached(version);
    return version;
  }

  #keepOnly(keys: Set<string>): void {
    for (const key of this.#objects.keys()) if (!keys.has(key)) this.#set(key, undefined);
  }

  #reached(version = '0'): void {
    this.#version = BigInt(version);
    this.#lastContact = performance.now();
    for (const check of this.#waiters) check();
  }

  async #watch(
    api: Api,
    from: string,
    resume: (version: string | undefined) => void,
    signal: AbortSignal,
  ): Promise<void> {
    await api.watch(this.options, from, signal, (type, object) => {
      // The server cannot continue from our version, be it too old or, after a restore, too new.
      if (type === 'ERROR') return resume(undefined);
      if (type === 'DELETED') this.#set(keyOf(object.metadata), undefined);
      else if (type !== 'BOOKMARK') this.#put(object);
      this.#reached(object.metadata.resourceVersion);
      resume(object.metadata.resourceVersion);
    });
    // A watch that ended normally shows that we were connected, even if it sent nothing.
    this.#lastContact = performance.now();
  }

  #put(object: KubeObject): void {
    const key = keyOf(object.metadata);
    if (this.#objects.get(key)?.metadata.resourceVersion === object.metadata.resourceVersion) return;
    delete object.metadata.managedFields;
    delete object.metadata.annotations?.['kubectl.kubernetes.io/last-applied-configuration'];
    this.#set(key, this.options.trim ? this.options.trim(object) : (object as T));
  }

  #set(key: string, now: T | undefined): void {
    const before = this.#objects.get(key);
    if (!before && !now) return;
    const keysOf = (object: T | undefined): Set<string> => new Set(object && this.options.index?.(object));
    for (const entry of keysOf(before)) {
      const rest = this.find(entry).filter(object => object !== before);
      if (rest.length > 0) this.#index.set(entry, rest);
      else this.#index.delete(entry);
    }
    for (const entry of keysOf(now)) this.#index.set(entry, this.find(entry).concat([now as T]));
    if (now) this.#objects.set(key, now);
    else this.#objects.delete(key);
    for (const listener of this.#listeners) listener(now, before);
  }
}

function keyOf({name, namespace}: {name: string; namespace?: string}): string {
  return namespace ? `${namespace}/${name}` : name;
}
