// Owners may set any label that no selector reads. A selector that comes later reads what they have set by then.

import {labelKeys} from '../../compiler/format/keys.js';
import {readList, setByGit} from '../../compiler/format/namespace-data.js';
import {tenantOf, writerOf} from '../../compiler/format/ownership.js';
import {isReservedKey} from '../../compiler/format/reserved-keys.js';
import type {Tenant} from '../../compiler/model/types.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import {namespaceSelectorsOf} from '../../kube/core/network-policy.js';
import type {KubeObject} from '../../kube/core/object.js';
import {formatSelector, keysReadBy, selects} from '../../kube/core/selector.js';
import type {LabelSelector} from '../../kube/core/types.js';
import {addTo, groupBy} from '../../util/group-by.js';
import type {Inventory} from './inventory.js';
import type {ApplyWarning} from './plan.js';
import {formatRef} from './report.js';

/** A label that is not from Git, and that decides what a selector of Git's says of a namespace. */
export type SelectedLabel = {
  tenant: string;
  namespace: string;
  /** As `key=value`. */
  label: string;
  /** Where the selector stands, in words. */
  reader: string;
  /** Whether it lets the namespace's Pods through a NetworkPolicy that is not its own tenant's. */
  crossesTenants: boolean;
};

type Reader = {selector: LabelSelector; tenant: string | undefined; where: string; isRule: boolean};

const keyOfReader = ({selector, tenant, isRule}: Reader): string =>
  JSON.stringify([formatSelector(selector), tenant, isRule]);

/** Rendered NetworkPolicies are left out, since their Tenants have the same selectors. */
function readersIn(objects: KubeObject[], namespaces: Map<string, KubeObject>): Reader[] {
  const readers = objects.flatMap((object): Reader[] => {
    const {name, namespace = ''} = object.metadata;
    if (isKind(object, kinds.networkPolicy) && !writerOf(object)) {
      const home = namespaces.get(namespace);
      const where = formatRef(object);
      return namespaceSelectorsOf(object['spec'] ?? {}).map(selector => ({
        selector,
        tenant: home && tenantOf(home),
        where,
        isRule: false,
      }));
    }
    if (!isKind(object, kinds.tenant)) return [];
    const {networkPolicies, rules = [], namespaceOptions} = (object as Tenant).spec ?? {};
    const reader = (field: string, index: number, selector: LabelSelector = {}): Reader => ({
      selector,
      tenant: name,
      where: `${field}[${index}] of tenant "${name}"`,
      isRule: field !== 'networkPolicies.items',
    });
    return [
      ...(networkPolicies?.items ?? []).flatMap((policy, index) =>
        namespaceSelectorsOf(policy).map(selector => reader('networkPolicies.items', index, selector)),
      ),
      ...rules.map((rule, index) => reader('rules', index, rule.namespaceSelector)),
      ...(namespaceOptions?.additionalMetadataList ?? []).map((item, index) =>
        reader('namespaceOptions.additionalMetadataList', index, item.namespaceSelector),
      ),
    ];
  });
  return [...groupBy(readers, keyOfReader).values()].flatMap(alike => alike.slice(0, 1));
}

/** Those that the selectors in `desired` will newly read. Without it, those that the cluster's selectors read now. */
export function selectedLabels(inventory: Inventory, desired?: KubeObject[]): SelectedLabel[] {
  const byName = (objects: KubeObject[]): Map<string, KubeObject> =>
    new Map(
      objects.filter(object => isKind(object, kinds.namespace)).map(object => [object.metadata.name, object]),
    );
  const live = [...inventory.values()];
  const [namespaces, rendered] = [byName(live), byName(desired ?? [])];
  const present = readersIn(live, namespaces);
  const known = new Set(present.map(keyOfReader));
  const readers = desired ? readersIn(desired, new Map([...namespaces, ...rendered])) : present;
  const readersByKey = new Map<string, Reader[]>();
  for (const reader of readers)
    for (const key of new Set(keysReadBy(reader.selector))) addTo(readersByKey, key, reader);

  return [...namespaces].flatMap(([name, namespace]) => {
    const tenant = namespace.metadata.labels?.[labelKeys.tenant];
    const next = rendered.get(name);
    if (tenant === undefined) return [];
    const ofGit = setByGit(namespace, 'labels');
    const own = Object.entries(namespace.metadata.labels ?? {}).filter(
      ([key]) =>
        !Object.hasOwn(ofGit, key) && !Object.hasOwn(next?.metadata.labels ?? {}, key) && !isReservedKey(key),
    );
    const labels = {...Object.fromEntries(own), ...(next ?? namespace).metadata.labels};
    const locked = readList(namespace, 'selector-labels');
    // The rules of a namespace from Git are selected when it is rendered, by Git's labels alone.
    const followsLabels = writerOf(next ?? namespace) === 'webhook';

    return own.flatMap(([key, value]) => {
      const {[key]: _removed, ...without} = labels;
      const decides = (reader: Reader): boolean => {
        const isRead = desired
          ? !(locked.includes(key) && known.has(keyOfReader(reader)))
          : locked.includes(key);
        const [selected, otherwise] = [selects(reader.selector, labels), selects(reader.selector, without)];
        const concerns = reader.isRule ? followsLabels && reader.tenant === tenant : selected;
        return isRead && concerns && selected !== otherwise;
      };
      const found = (readersByKey.get(key) ?? []).filter(decides);
      const [first = found[0]] = found.filter(reader => reader.tenant !== tenant);
      if (!first) return [];
      const reader = `${first.where}${found.length > 1 ? ` (and ${found.length - 1} more)` : ''}`;
      return [
        {tenant, namespace: name, label: `${key}=${value}`, reader, crossesTenants: first.tenant !== tenant},
      ];
    });
  });
}

export function selectedLabelWarning({
  tenant,
  namespace,
  label,
  reader,
}: SelectedLabel): Required<ApplyWarning> {
  const key = label.slice(0, label.indexOf('='));
  return {
    message: `namespace "${namespace}" of tenant "${tenant}" has the label ${label}, which is not from Git, and ${reader} selects by it`,
    fix: `an owner may have set it. If it is meant, set it in Git; if not: kubectl label namespace ${namespace} ${key}-`,
  };
}
