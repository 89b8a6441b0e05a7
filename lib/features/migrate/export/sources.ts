// The objects on a cluster that Capsule's replications read. We read sources only from the repository.
import {originOf} from '../../../compiler/format/copies.js';
import type {ResourceReference} from '../../../compiler/model/generated/types.js';
import {isMadeByKubernetes} from '../../../compiler/model/replication/content.js';
import {runsPerNamespace} from '../../../compiler/model/replication/copies.js';
import {withPlaceholders} from '../../../compiler/model/replication/placeholders.js';
import {isTenantResource} from '../../../compiler/model/replication/target.js';
import type {Replication, Tenant} from '../../../compiler/model/types.js';
import {ignoreStatus} from '../../../kube/client/api-error.js';
import type {Client} from '../../../kube/client/client.js';
import {isKind, kinds} from '../../../kube/core/kinds.js';
import {
  groupKindOf,
  identityOf,
  type KubeObject,
  namespaceNameLabel,
  type TypeMeta,
} from '../../../kube/core/object.js';
import {selects} from '../../../kube/core/selector.js';
import {inParallel} from '../../../util/async.js';
import {groupBy} from '../../../util/group-by.js';
import {compareText} from '../../../util/text.js';
import {isCapsulesCopy} from '../../apply/copies.js';
import {capsuleTenantOf} from '../adopt/capsule-objects.js';

export type LiveSource = {
  /** Only its metadata if it is left out. */
  object: KubeObject;
  /** The first replication that reads it. */
  origin: string;
  leftOut?: 'secret' | 'cluster-scoped' | 'made-by-other' | 'unreadable' | undefined;
};

type Replicated = {replications: Replication[]; tenants: Tenant[]; namespaces: KubeObject[]};

/** Each reference of a replication as its runs read it, once. */
function referencesOf(replication: Replication, {tenants, namespaces}: Replicated): ResourceReference[] {
  const {metadata, spec} = replication;
  const byTenant = groupBy(namespaces, capsuleTenantOf);
  const holds = (tenant: string, namespace: string | undefined): boolean =>
    (byTenant.get(tenant) ?? []).some(each => each.metadata.name === namespace);
  const isConfined = isTenantResource(replication);
  const selected = tenants
    .filter(({metadata: {name, labels}}) =>
      isConfined
        ? holds(name, metadata.namespace)
        : selects(spec.tenantSelector, {...labels, [namespaceNameLabel]: name}),
    )
    .map(each => each.metadata.name);

  const found = new Map<string, ResourceReference>();
  for (const {namespaceSelector, namespacedItems = [], context} of spec.resources) {
    for (const tenant of spec.scope === 'None' ? ['None'] : selected) {
      const targets = runsPerNamespace(replication)
        ? (byTenant.get(tenant) ?? []).filter(each => selects(namespaceSelector, each.metadata.labels ?? {}))
        : [undefined];
      for (const target of targets) {
        const namespace = target?.metadata.name;
        const add = (written: ResourceReference, otherwise: string | undefined): void => {
          const reference = withPlaceholders(written, {tenant, namespace});
          reference.namespace ||= otherwise;
          if (!isConfined || holds(tenant, reference.namespace))
            found.set(JSON.stringify(reference), reference);
        };
        if (target) for (const written of namespacedItems) add(written, metadata.namespace);
        for (const written of context?.resources ?? []) add(written, namespace);
      }
    }
  }
  return [...found.values()];
}

function matches({name, namespace, selector}: ResourceReference, {metadata}: KubeObject): boolean {
  return (
    (!namespace || !metadata.namespace || metadata.namespace === namespace) &&
    (name ? metadata.name === name : selects(selector, metadata.labels ?? {}))
  );
}

function whyLeftOut(object: KubeObject, withSecrets: boolean): LiveSource['leftOut'] {
  if (isKind(object, kinds.secret) && !withSecrets) return 'secret';
  if (!object.metadata.namespace) return 'cluster-scoped';
  return object.metadata.ownerReferences?.length || isMadeByKubernetes(object) ? 'made-by-other' : undefined;
}

/** Reads a Secret's value only `withSecrets`. */
export async function findSources(
  cluster: Client,
  replicated: Replicated,
  withSecrets: boolean,
): Promise<LiveSource[]> {
  const lists = new Map<string, KubeObject[] | undefined>();
  const listOnce = async (type: TypeMeta): Promise<KubeObject[] | undefined> => {
    const key = groupKindOf(type);
    if (!lists.has(key)) {
      const served = ignoreStatus([404], cluster.list(type, {metadataOnly: true})).then(list => list ?? []);
      lists.set(key, await ignoreStatus([403], served));
    }
    return lists.get(key);
  };

  const sources = new Map<string, LiveSource>();
  const add = (source: LiveSource): void => {
    if (!sources.has(identityOf(source.object))) sources.set(identityOf(source.object), source);
  };
  for (const replication of replicated.replications) {
    const origin = originOf(replication);
    for (const reference of referencesOf(replication, replicated)) {
      const {apiVersion, kind} = reference;
      const listed = await listOnce({apiVersion, kind});
      if (!listed) add({object: {apiVersion, kind, metadata: {name: '*'}}, origin, leftOut: 'unreadable'});
      for (const object of listed ?? [])
        if (matches(reference, object) && !isCapsulesCopy(object) && !object.metadata.deletionTimestamp)
          add({object, origin, leftOut: whyLeftOut(object, withSecrets)});
    }
  }
  await inParallel(
    [...sources.values()].filter(({leftOut}) => !leftOut),
    async source => {
      const whole = await ignoreStatus([403], cluster.find(source.object));
      if (whole) source.object = whole;
      else source.leftOut = 'unreadable';
    },
  );
  return [...sources].sort(([a], [b]) => compareText(a, b)).map(([, source]) => source);
}
