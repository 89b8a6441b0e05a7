// The objects that the webhook alone writes: bindings, listing roles, and what a Tenant copies into a namespace.
import {createHash} from 'node:crypto';
import pLimit from 'p-limit';
import {kinds} from '../../cluster/resources.js';
import {messageOf} from '../../errors.js';
import type {KubeObject} from '../../kube/object.js';
import {withSortedKeys} from '../../kube/sorted.js';
import {labelKeys} from '../../model/keys.js';
import {webhookKeys} from '../../policies/webhook/keys.js';
import {quotaKeys} from '../../render/quota.js';
import {isCounted} from '../amounts.js';
import {type Api, statusOf} from '../api.js';
import {Mirror} from '../mirror.js';
import {outline, type Quota, tenantOf, writtenByWebhook} from '../state.js';

/** An object of ours, boiled down to what tells whether it needs a write. */
export type Written = KubeObject & {tenant: string; digest: string; inForce: boolean};

/** Something that will pass by itself, such as Git being in the middle of a sync. */
export class NotYet extends Error {}

const limitKinds = [kinds.resourceQuota, kinds.limitRange, kinds.networkPolicy];
/** In the order of writing. The right to see a namespace comes last, so that whoever waits for it can work there. */
export const accessKinds = [kinds.roleBinding, kinds.clusterRole, kinds.clusterRoleBinding];

export function grantsAccess({kind}: KubeObject): boolean {
  return accessKinds.some(each => each.kind === kind);
}

/** Runs a few at a time. Every task has ended before a failure is thrown, so no write outlives its pass. */
export async function all<T, R>(items: readonly T[], task: (item: T) => Promise<R>): Promise<R[]> {
  const limit = pLimit(8);
  return (await Promise.allSettled(items.map(item => limit(task, item)))).map(result => {
    if (result.status === 'rejected') throw result.reason;
    return result.value;
  });
}

function hash(value: unknown): string {
  return createHash('sha256')
    .update(JSON.stringify(withSortedKeys(value)))
    .digest('hex')
    .slice(0, 16);
}

/** Other controllers may add labels and annotations, so ours are compared through an annotation. */
function digestOf({metadata, spec, rules, roleRef, subjects}: KubeObject): string {
  return hash([metadata.annotations?.[webhookKeys.digest], spec, rules, roleRef, subjects]);
}

export class WrittenObjects {
  readonly mirrors = new Map(
    [...limitKinds, ...accessKinds].map(kind => [
      kind.kind,
      new Mirror<Written>({
        ...kind,
        labelSelector: writtenByWebhook,
        index: ({tenant}) => [tenant],
        trim(object) {
          const tenant = tenantOf(object);
          if (!tenant || object.metadata.annotations?.[quotaKeys.budget]) return undefined;
          const inForce = object.kind !== 'ResourceQuota' || isCounted(object as Quota);
          return {...outline(object), tenant, digest: digestOf(object), inForce};
        },
      }),
    ]),
  );

  constructor(
    readonly api: Api,
    readonly signal: AbortSignal,
  ) {}

  ofTenant(tenant: string): Written[] {
    return [...this.mirrors.values()].flatMap(mirror => mirror.find(tenant));
  }

  stored({kind, metadata}: KubeObject): Written | undefined {
    return this.mirrors.get(kind)?.get(metadata.name, metadata.namespace);
  }

  /** Writes the object unless the cluster has it so already. */
  async ensure(object: KubeObject): Promise<void> {
    const annotations = {...object.metadata.annotations, [webhookKeys.digest]: hash(object.metadata)};
    const wanted = {...object, metadata: {...object.metadata, annotations}};
    const stored = this.stored(object);
    if (stored?.digest === digestOf(wanted)) return;

    this.signal.throwIfAborted();
    const over = ({metadata: {resourceVersion}}: KubeObject): Promise<KubeObject> =>
      this.api.replace({...wanted, metadata: {...wanted.metadata, resourceVersion}});
    const result = await (stored ? over(stored) : this.api.create(wanted)).catch(async (error: unknown) => {
      if (stored && statusOf(error) === 422 && messageOf(error).includes('immutable')) {
        // Such as the scopes of a quota.
        await this.api.delete(stored);
        return this.api.create(wanted);
      }
      const other = !stored && statusOf(error) === 409 ? await this.api.get(object) : undefined;
      if (!other) throw error;
      if (other.metadata.labels?.[labelKeys.managedBy] !== 'git') return over(other);
      throw new NotYet(`Git still has the ${object.kind} ${object.metadata.name}`);
    });
    await this.mirrors.get(object.kind)?.shows(result);
  }

  async remove(object: Written): Promise<void> {
    this.signal.throwIfAborted();
    await this.api.delete(object);
    await this.mirrors.get(object.kind)?.until(() => this.stored(object) !== object, 2000);
  }
}
