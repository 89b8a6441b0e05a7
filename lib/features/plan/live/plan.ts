import {compileRepository, type Output} from '../../../compiler/compile.js';
import {writerOf} from '../../../compiler/format/ownership.js';
import type {Model} from '../../../compiler/model/types.js';
import {namespaceObject} from '../../../compiler/render/namespace.js';
import {clusterState} from '../../../kube/admission/state.js';
import type {ClusterState} from '../../../kube/admission/types.js';
import type {Client} from '../../../kube/client/client.js';
import {isKind, kinds} from '../../../kube/core/kinds.js';
import {identityOf, type KubeObject, type StringMap, type TypeMeta} from '../../../kube/core/object.js';
import {readClusterDefaults} from '../../../tenancy/default-classes.js';
import {groupBy} from '../../../util/group-by.js';
import {staleKeys} from '../../apply/compare.js';
import {takenNameWarnings} from '../../apply/copies.js';
import {type Inventory, ofKind, readInventory, withNamespaces} from '../../apply/inventory.js';
import {planKeyRemovals} from '../../apply/key-removal.js';
import {liftedCordonWarnings} from '../../apply/lifted-cordons.js';
import {defaultsOfNextSync} from '../../apply/live-defaults.js';
import {liveModel} from '../../apply/live-model.js';
import {prunable} from '../../apply/prune.js';
import {gitRevocations, webhookRevocations} from '../../apply/revocations.js';
import {selectedLabels} from '../../apply/selected-labels.js';
import {strayAccess, type StrayAccess, strayAccessWarnings} from '../../apply/stray-access.js';
import {finalizerWarnings} from '../../apply/terminating.js';
import {budgetsBelowUse, contentsOf, countedKinds, quotaBelowUse} from '../../apply/usage.js';
import {planOf} from '../plan.js';
import {type PlanState, stateOf, stateOfRevision} from '../state.js';
import type {LiveFindings, Plan} from '../types.js';
import {sidesOf} from './state.js';
import {judgeWorkloads, workloadKinds} from './workloads.js';

export type LivePlan = {plan: Plan; before: PlanState; after: PlanState; warnings: string[]};

/** The output as the next sync will render it. `apply` goes by the cluster's default classes. */
export async function withLiveDefaults(cluster: Client, output: Output): Promise<Output> {
  const liveDefaults = await defaultsOfNextSync(cluster, await readClusterDefaults(cluster));
  if (Object.keys(liveDefaults).length === 0) return output;
  const repository = {...output.model.repository, liveDefaults};
  return (await compileRepository({...output.loaded, repository})).output ?? output;
}

/** What a sync of `output` would do to a cluster and to what runs there. It only reads. */
export async function planLive(cluster: Client, output: Output): Promise<LivePlan> {
  const {settings} = output.model;
  const desired = await withNamespaces(cluster, output.objects);
  const listAll = async (wanted: TypeMeta[]): Promise<KubeObject[]> =>
    (await Promise.all(wanted.map(kind => cluster.list(kind)))).flat();
  const [inventory, running, classes] = await Promise.all([
    readInventory(cluster, desired),
    listAll([...workloadKinds, ...countedKinds]),
    listAll([kinds.priorityClass, kinds.runtimeClass]),
  ]);

  const sides = sidesOf(inventory, desired, settings.webhook.enabled);
  const {written} = stateOfRevision(output);
  const [before, after] = [stateOf(sides.before, written), {...stateOf(sides.after, written), settings}];

  const withLive = await liveModel(
    cluster,
    output.model,
    inventory,
    await planKeyRemovals(cluster, inventory, desired),
  );
  const model = settings.webhook.enabled ? withLive : output.model;
  const contents = contentsOf([...running, ...ofKind(inventory, kinds.resourceQuota)]);
  const rendered = contentsOf(desired);
  const today = admissionState([...classes, ...inventory.values()]);
  const planned = admissionState([...classes, ...plannedObjects(model, desired, inventory)]);

  const context = {inventory, desired, prunes: prunable(inventory, desired, settings.webhook.enabled)};
  const revocations = [...gitRevocations(context), ...webhookRevocations(context, withLive)];
  const found = strayAccess(inventory, {desired, revocations});
  const stray = groupBy(found, ({tenant}) => tenant);
  const labels = groupBy(selectedLabels(inventory, desired), ({tenant}) => tenant);
  const warnings = [
    ...finalizerWarnings(inventory, desired, context.prunes),
    ...liftedCordonWarnings(inventory, desired),
    ...takenNameWarnings(inventory, desired),
  ].map(({message}) => message);
  const findings = new Map<string, Pick<LiveFindings, 'refused' | 'overQuota'>>();
  for (const tenant of model.tenants) {
    const names = tenant.namespaces.map(({name}) => name);
    const workloads = names.flatMap(contents).filter(live => workloadKinds.some(kind => isKind(live, kind)));
    const {refused, unknown} = judgeWorkloads(workloads, today, planned);
    const quotas = names.flatMap(rendered).filter(object => isKind(object, kinds.resourceQuota));
    const overQuota = [
      ...quotas.flatMap(quota => quotaBelowUse(quota, contents)),
      ...(settings.webhook.enabled ? budgetsBelowUse(tenant, contents) : []),
    ];
    if (refused.length + overQuota.length > 0) findings.set(tenant.name, {refused, overQuota});
    warnings.push(...unknown);
  }

  const keeping = found.flatMap(({reason, tenant}) => (reason === 'kept' ? [tenant] : []));
  const plan = planOf(before, after, [...findings.keys(), ...keeping, ...labels.keys()]);
  // What merely stands so is no part of the change, and a plan without changes stays one line.
  const listed = new Set(plan.tenants.map(({name}) => name));
  const standing = found.filter(
    ({reason, tenant}) => reason === 'platform' || (reason === 'outside' && !listed.has(tenant)),
  );
  warnings.push(...strayAccessWarnings(standing).map(({message}) => message));
  for (const tenant of plan.tenants) {
    const strayFor = (wanted: StrayAccess['reason']): LiveFindings['outsideSubjects'] =>
      (stray.get(tenant.name) ?? []).flatMap(({tenant: _tenant, holder: _holder, reason, ...rest}) =>
        reason === wanted ? [rest] : [],
      );
    tenant.live = {
      refused: [],
      overQuota: [],
      ...findings.get(tenant.name),
      stillGranted: strayFor('kept'),
      outsideSubjects: strayFor('outside'),
      selectedLabels: (labels.get(tenant.name) ?? []).map(({namespace, label, reader}) => ({
        namespace,
        label,
        reader,
      })),
    };
  }
  return {plan, before, after, warnings};
}

/** Without quotas, since a Pod that restarts gives its share back. No controller is an administrator. */
function admissionState(objects: KubeObject[]): ClusterState {
  const distinct = new Map(
    objects
      .filter(object => !isKind(object, kinds.resourceQuota))
      .map(object => [identityOf(object), object]),
  );
  return {...clusterState(distinct.values(), {partial: true}), authorize: () => false};
}

/** What admission will read after the sync. A Namespace keeps the keys that its owners and the webhook set. */
function plannedObjects(model: Model, desired: KubeObject[], inventory: Inventory): KubeObject[] {
  const selfService = model.tenants.flatMap(tenant =>
    tenant.namespaces
      .filter(({writer}) => writer === 'webhook')
      .map(namespace => namespaceObject(model, tenant, namespace, [])),
  );
  const foreignLimits = ofKind(inventory, kinds.limitRange).filter(live => writerOf(live) !== 'git');
  return [...foreignLimits, ...desired, ...selfService].map(object => {
    const live = isKind(object, kinds.namespace) ? inventory.get(identityOf(object)) : undefined;
    if (!live) return object;
    const merged = (map: 'labels' | 'annotations'): StringMap => {
      const stale = staleKeys({desired: object, live, webhook: model.settings.webhook.enabled}, map);
      return {
        ...Object.fromEntries(
          Object.entries(live.metadata[map] ?? {}).filter(([key]) => !stale.includes(key)),
        ),
        ...object.metadata[map],
      };
    };
    return {
      ...object,
      metadata: {...object.metadata, labels: merged('labels'), annotations: merged('annotations')},
    };
  });
}
