// The objects that the webhook alone writes: bindings, listing roles, and what a Tenant copies into a namespace.
import {isCopy} from '../../compiler/format/copies.js';
import {jsonDigest} from '../../compiler/format/digest.js';
import {labelKeys, quotaKeys, webhookKeys} from '../../compiler/format/keys.js';
import {tenantLabelOf} from '../../compiler/format/ownership.js';
import {isReservedKey} from '../../compiler/format/reserved-keys.js';
import {isBinding} from '../../kube/core/bindings.js';
import {kinds} from '../../kube/core/kinds.js';
import {type KubeObject, managesKey, type MetadataField, type StringMap} from '../../kube/core/object.js';
import type {ResourceQuota} from '../../kube/core/types.js';
import {inParallel} from '../../util/async.js';
import {messageOf} from '../../util/errors.js';
import {isCounted} from '../budget/quotas.js';
import {type Api, statusOf} from '../runtime/api.js';
import {Informer} from '../runtime/informer.js';
import {identityOnly, writtenByWebhook} from '../state.js';

/** An object of ours, boiled down to what tells whether it needs a write. */
export type ManagedObject = KubeObject & {
  tenant: string;
  digest: string;
  inForce: boolean;
  /** A binding with a finalizer. */ isHeld?: true;
};

/** Something that will pass by itself, such as Git being in the middle of a sync. */
export class TransientError extends Error {}

const limitKinds = [kinds.resourceQuota, kinds.limitRange, kinds.networkPolicy];
/** In the order of writing. The right to see a namespace comes last, so that whoever waits for it can work there. */
export const accessKinds = [kinds.roleBinding, kinds.clusterRole, kinds.clusterRoleBinding];

export function grantsAccess({kind}: KubeObject): boolean {
  return accessKinds.some(each => each.kind === kind);
}

/** Other controllers may add labels and annotations, so ours are compared through an annotation. */
function digestOf({metadata, spec, rules, roleRef, subjects}: KubeObject): string {
  return jsonDigest([metadata.annotations?.[webhookKeys.digest], spec, rules, roleRef, subjects]);
}

/** Our metadata, with the finalizers and keys that the platform has added. We wrote a key if we manage it. */
function withPlatformMetadata({metadata}: KubeObject, live: KubeObject | undefined): KubeObject['metadata'] {
  const {finalizers, managedFields = []} = live?.metadata ?? {};
  const others = managedFields.filter(
    manager =>
      !managesKey(manager, 'labels', labelKeys.capsuleTenant) &&
      !managesKey(manager, 'annotations', webhookKeys.digest),
  );
  const merged = (field: MetadataField): StringMap => {
    const added = Object.entries(live?.metadata[field] ?? {}).filter(
      ([key]) => !isReservedKey(key) && others.some(manager => managesKey(manager, field, key)),
    );
    return {...Object.fromEntries(added), ...metadata[field]};
  };
  return {...metadata, labels: merged('labels'), annotations: merged('annotations'), finalizers};
}

export class ManagedObjects {
  readonly informers = new Map(
    [...limitKinds, ...accessKinds].map(kind => [
      kind.kind,
      new Informer<ManagedObject>({
        ...kind,
        labelSelector: writtenByWebhook,
        index: ({tenant}) => [tenant],
        trim(object) {
          const tenant = tenantLabelOf(object);
          if (!tenant || isCopy(object) || object.metadata.annotations?.[quotaKeys.budget]) return undefined;
          // A binding that a finalizer holds is gone for our purposes once it grants nothing.
          if (isBinding(object) && object.metadata.deletionTimestamp && !object.subjects) return undefined;
          const isHeld = isBinding(object) && Boolean(object.metadata.finalizers?.length);
          const inForce = object.kind !== 'ResourceQuota' || isCounted(object as ResourceQuota);
          return {
            ...identityOnly(object),
            tenant,
            digest: digestOf(object),
            inForce,
            ...(isHeld && {isHeld}),
          };
        },
      }),
    ]),
  );

  constructor(
    readonly api: Api,
    readonly signal: AbortSignal,
  ) {}

  ofTenant(tenant: string): ManagedObject[] {
    return [...this.informers.values()].flatMap(informer => informer.find(tenant));
  }

  stored({kind, metadata}: KubeObject): ManagedObject | undefined {
    return this.informers.get(kind)?.get(metadata.name, metadata.namespace);
  }

  /** Writes the object unless the cluster has it so already. */
  async ensure(object: KubeObject): Promise<void> {
    const annotations = {...object.metadata.annotations, [webhookKeys.digest]: jsonDigest(object.metadata)};
    const wanted = {...object, metadata: {...object.metadata, annotations}};
    const stored = this.stored(object);
    if (stored?.digest === digestOf(wanted)) return;

    this.signal.throwIfAborted();
    const over = (
      {metadata: {resourceVersion}}: KubeObject,
      kept: KubeObject['metadata'] = wanted.metadata,
    ): Promise<KubeObject> => this.api.replace({...wanted, metadata: {...kept, resourceVersion}});
    const update = async (seen: KubeObject): Promise<KubeObject> =>
      over(seen, withPlatformMetadata(wanted, await this.api.get(object)));
    const result = await (stored ? update(stored) : this.api.create(wanted)).catch(async (error: unknown) => {
      if (stored && statusOf(error) === 422 && messageOf(error).includes('immutable')) {
        // Such as the scopes of a quota.
        await this.api.delete(stored);
        return this.api.create(wanted);
      }
      const other = !stored && statusOf(error) === 409 ? await this.api.get(object) : undefined;
      if (!other) throw error;
      if (other.metadata.labels?.[labelKeys.managedBy] !== 'git') return over(other);
      throw new TransientError(`Git still has the ${object.kind} ${object.metadata.name}`);
    });
    await this.informers.get(object.kind)?.awaitVersion(result);
  }

  async remove(object: ManagedObject): Promise<void> {
    this.signal.throwIfAborted();
    // It would go on granting after its deletion.
    const {resourceVersion} = object.metadata;
    await this.api.delete(
      object.isHeld
        ? await this.api.patch(object, 'merge', {metadata: {resourceVersion}, subjects: null})
        : object,
    );
    await this.informers.get(object.kind)?.until(() => this.stored(object) !== object, 2000);
  }
}

/** One failed write does not hold back the others, and all have ended before the pass does. */
export function writeAll<T, R>(items: readonly T[], write: (item: T) => Promise<R>): Promise<R[]> {
  return inParallel(items, write, {workers: 8, keepGoing: true});
}
