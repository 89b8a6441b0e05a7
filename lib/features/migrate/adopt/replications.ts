// Capsule's live replications, held against the copies that the repository renders.
import type {Output} from '../../../compiler/compile.js';
import {originOf} from '../../../compiler/format/copies.js';
import {replicationKinds} from '../../../compiler/model/field-table.js';
import {allCopies, kindsOfCopies} from '../../../compiler/model/replication/copies.js';
import {isTenantResource} from '../../../compiler/model/replication/target.js';
import type {Replication} from '../../../compiler/model/types.js';
import {ignoreStatus} from '../../../kube/client/api-error.js';
import type {Client, ObjectRef} from '../../../kube/client/client.js';
import {apiVersionOf, type KindInfo, kinds} from '../../../kube/core/kinds.js';
import {identityOf, type KubeObject} from '../../../kube/core/object.js';
import {inParallel} from '../../../util/async.js';
import {valueAt} from '../../../util/field-path.js';
import {someOf} from '../../../util/text.js';
import {isCapsulesCopy} from '../../apply/copies.js';
import type {ApplyWarning} from '../../apply/plan.js';
import {formatRef} from '../../apply/report.js';

type ProcessedItem = {group?: string; version?: string; kind?: string; name?: string; namespace?: string};

/** The resources of the copies' kinds. Capsule has made no copy of a kind that the cluster does not serve. */
export async function copiedResources(cluster: Client, {model}: Output): Promise<KindInfo[]> {
  const served = await Promise.all(
    kindsOfCopies(allCopies(model)).map(async ({apiVersion, kind}) =>
      (await cluster.discover(apiVersion))?.find(each => each.kind === kind),
    ),
  );
  return served.filter(each => each !== undefined);
}

export function formatRefs(objects: ObjectRef[]): string {
  return someOf(objects.map(formatRef), 5);
}

/** The copies that a replication's status lists, that are still Capsule's and that the repository does not render. */
async function copiesLeftBehind(
  cluster: Client,
  live: Replication,
  rendered: Set<string>,
): Promise<KubeObject[]> {
  const items = (valueAt(live, ['status', 'processedItems']) ?? []) as ProcessedItem[];
  const refs = items
    .map(({group = '', version, kind, name, namespace}) =>
      version && kind && name
        ? {apiVersion: apiVersionOf({group, version}), kind, metadata: {name, namespace}}
        : undefined,
    )
    .filter(ref => ref !== undefined)
    .filter(ref => !rendered.has(identityOf(ref)));
  const found = await inParallel(refs, ref => ignoreStatus([403], cluster.find(ref)));
  // The status lists an object that is in no namespace once for each target, under the target's name.
  const left = found
    .filter(copy => copy !== undefined)
    .filter(copy => isCapsulesCopy(copy) && !rendered.has(identityOf(copy)));
  return [...new Map(left.map(copy => [identityOf(copy), copy])).values()];
}

export async function replicationWarnings(
  cluster: Client,
  {model, objects}: Output,
): Promise<ApplyWarning[]> {
  const declared = new Set(model.repository.replications.map(({value}) => originOf(value)));
  const rendered = new Set(objects.map(identityOf));
  const warnings: ApplyWarning[] = [];
  for (const kind of replicationKinds) {
    const type = {apiVersion: kinds.tenant.apiVersion, kind};
    for (const live of (await ignoreStatus([403, 404], cluster.list<Replication>(type))) ?? []) {
      const origin = originOf(live);
      const fate = `unguarded and no longer kept up${isTenantResource(live) ? '' : ', until deleting it or its CRD deletes them'}`;
      if (!declared.has(origin)) {
        warnings.push({
          message: `${origin} is not in the repository: new namespaces get no copies from it, and those that Capsule made stay, ${fate}`,
          fix: 'add it (kubectl capsule export writes it), or delete it and its copies',
        });
        continue;
      }
      const left = await copiesLeftBehind(cluster, live, rendered);
      if (left.length > 0)
        warnings.push({
          message: `${origin} made copies that the repository does not render, which stay, ${fate}: ${formatRefs(left)}`,
          fix: 'put their sources in the repository, or delete them',
        });
    }
  }
  return warnings;
}
