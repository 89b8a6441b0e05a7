// The copies that the webhook has made in self-service namespaces, of whatever kinds the replications make.
import {
  holdsNoData,
  isCopy,
  isKeptCopy,
  isListedKind,
  isWholeCopy,
  kindRecordName,
} from '../../compiler/format/copies.js';
import {jsonDigest} from '../../compiler/format/digest.js';
import {labelKeys, webhookKeys} from '../../compiler/format/keys.js';
import {isRendered, tenantLabelOf} from '../../compiler/format/ownership.js';
import {refTo} from '../../kube/client/client.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import {groupKindOf, type KubeObject, type TypeMeta} from '../../kube/core/object.js';
import type {ObjectMeta, ResourceQuota} from '../../kube/core/types.js';
import {messageOf} from '../../util/errors.js';
import {isCounted} from '../budget/quotas.js';
import {type Api, statusOf} from '../runtime/api.js';
import {Informer} from '../runtime/informer.js';
import type {Runtime} from '../runtime/runtime.js';
import {configOf, identityOnly, type WebhookCache} from '../state.js';
import {TransientError} from './objects.js';

/** A copy of ours, boiled down to what tells whether it needs a write. */
export type StoredCopy = KubeObject & {tenant: string; digest: string; inForce: boolean; isKept: boolean};

/** The webhook always has rights on these, so it removes their copies even after the last replication has gone. */
const alwaysFollowed = [kinds.resourceQuota, kinds.limitRange, kinds.networkPolicy, kinds.roleBinding];

/** The rights on a new kind arrive with the same sync, so a watch that fails for longer will not mend by itself. */
const timeForRights = 30_000;

const keyOf = ({apiVersion, kind}: TypeMeta): string => `${apiVersion} ${kind}`;

function informerFor({apiVersion, kind}: TypeMeta): Informer<StoredCopy> {
  const isQuota = isKind({apiVersion, kind}, kinds.resourceQuota);
  return new Informer<StoredCopy>({
    apiVersion,
    kind,
    labelSelector: `${labelKeys.copy}=webhook`,
    metadataOnly: !isQuota,
    optional: true,
    index: ({tenant}) => [tenant],
    trim: object =>
      isCopy(object) && !object.metadata.deletionTimestamp
        ? {
            ...identityOnly(object),
            tenant: tenantLabelOf(object),
            digest: object.metadata.annotations?.[webhookKeys.digest] ?? '',
            inForce: !isQuota || isCounted(object as ResourceQuota),
            isKept: isKeptCopy(object),
          }
        : undefined,
  });
}

export class ManagedCopies {
  readonly #followed = new Map<
    string,
    {informer: Informer<StoredCopy>; stop: AbortController; since: number}
  >();

  constructor(
    private readonly api: Api,
    private readonly signal: AbortSignal,
  ) {}

  /** Follows the kinds in use until the signal aborts. `touch` hears of the tenant whose copies changed, or of all. */
  async run(state: WebhookCache, runtime: Runtime, touch: (tenant?: string) => void): Promise<void> {
    const runs: Promise<void>[] = [];
    for (let config = configOf(state); !this.signal.aborted; config = configOf(state)) {
      const wanted = new Map(
        [...(config?.copies?.kinds ?? []), ...alwaysFollowed].map(type => [keyOf(type), type]),
      );
      for (const [key, {stop}] of this.#followed) {
        if (wanted.has(key)) continue;
        stop.abort();
        this.#followed.delete(key);
      }
      for (const [key, type] of wanted) {
        if (this.#followed.has(key)) continue;
        const [informer, stop] = [informerFor(type), new AbortController()];
        informer.onSynced(() => touch());
        informer.onChange((now, before) => {
          if (now?.digest === before?.digest && now?.inForce === before?.inForce) return;
          for (const copy of [now, before]) if (copy && informer.synced) touch(copy.tenant);
        });
        this.#followed.set(key, {informer, stop, since: performance.now()});
        runs.push(informer.run(runtime, stop.signal));
      }
      await state.config.until(() => configOf(state) !== config, Infinity, this.signal);
    }
    for (const {stop} of this.#followed.values()) stop.abort();
    await Promise.all(runs);
  }

  follows(type: TypeMeta): boolean {
    return this.#followed.has(keyOf(type));
  }

  ofTenant(tenant: string): StoredCopy[] {
    return [...this.#followed.values()].flatMap(({informer}) => informer.find(tenant));
  }

  /** The copy on the cluster, if it is what is wanted. */
  current(object: KubeObject): StoredCopy | undefined {
    const stored = this.#informerOf(object)?.get(object.metadata.name, object.metadata.namespace);
    return stored?.digest === jsonDigest(object.metadata) ? stored : undefined;
  }

  /** Writes the copy unless the cluster has it so already. */
  async ensure(object: KubeObject): Promise<void> {
    const {informer, since = 0} = this.#followed.get(keyOf(object)) ?? {};
    const {kind, metadata} = object;
    if (!informer)
      throw new Error(
        `the webhook has no rights on the kind ${groupKindOf(object)}, since no namespace in Git gets a copy of it`,
      );
    if (!informer.synced)
      throw new (performance.now() - since < timeForRights ? TransientError : Error)(
        `the webhook cannot watch the kind ${groupKindOf(object)}. If its resource has an unusual name, put its CustomResourceDefinition in the repository`,
      );
    if (this.current(object)) return;

    this.signal.throwIfAborted();
    // A missing object passes by itself, and a missing kind does not.
    if (!(await this.api.serves(object)))
      throw new Error(`the cluster has no kind ${kind} in ${object.apiVersion}, so a copy is missing`);
    const live = await this.api.get(object);
    if (live && !isCopy(live) && !holdsNoData(object))
      throw new Error(
        `the ${kind} ${metadata.namespace}/${metadata.name} is no copy and may hold data, so it stays: rename or delete it`,
      );
    const annotations = {...metadata.annotations, [webhookKeys.digest]: jsonDigest(metadata)};
    const wanted = {
      ...object,
      metadata: {...metadata, annotations, ownerReferences: await this.#ownersOf(object)},
    };
    await informer.awaitVersion(
      await (live && isWholeCopy(object) ? this.#replace(wanted, live) : this.api.apply(wanted)),
    );
  }

  async remove(copy: StoredCopy): Promise<void> {
    this.signal.throwIfAborted();
    await this.api.delete(copy);
    const informer = this.#informerOf(copy);
    await informer?.until(() => informer.get(copy.metadata.name, copy.metadata.namespace) !== copy, 2000);
  }

  #informerOf(type: TypeMeta): Informer<StoredCopy> | undefined {
    return this.#followed.get(keyOf(type))?.informer;
  }

  /** Our rights on a kind end with its last replication, so Kubernetes then deletes the copies, as Git's are pruned. */
  async #ownersOf(object: KubeObject): Promise<ObjectMeta['ownerReferences']> {
    if (isListedKind(object) || isKeptCopy(object)) return undefined;
    const record = await this.api.get(refTo(kinds.clusterRole, kindRecordName(object)));
    if (!record?.metadata.uid)
      throw new TransientError(`Git has not yet written the ClusterRole ${kindRecordName(object)}`);
    return [
      {
        apiVersion: record.apiVersion,
        kind: record.kind,
        name: record.metadata.name,
        uid: record.metadata.uid,
      },
    ];
  }

  /** Such a copy keeps nothing that someone else wrote. */
  async #replace(wanted: KubeObject, live: KubeObject): Promise<KubeObject> {
    const {resourceVersion, finalizers} = live.metadata;
    const kept = isRendered(live) ? {finalizers} : {};
    try {
      return await this.api.replace({...wanted, metadata: {...wanted.metadata, ...kept, resourceVersion}});
    } catch (error) {
      if (statusOf(error) !== 422 || !/immutable|cannot change roleRef/.test(messageOf(error))) throw error;
      const emptied = {metadata: {resourceVersion, finalizers: null}};
      await this.api.delete(finalizers ? await this.api.patch(live, 'merge', emptied) : live);
      return this.api.apply(wanted);
    }
  }
}
