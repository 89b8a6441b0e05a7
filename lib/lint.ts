import type {Output} from './compile.js';
import {readableAmount} from './kube/amount.js';
import type {StringMap} from './kube/object.js';
import {splitBudgets} from './render/quota.js';
import {formatTable} from './table.js';
import {plural} from './terminal.js';

/** One namespace's part of a tenant-wide budget. `budget` is the Tenant's field. */
export type Share = {tenant: string; budget: string; namespace: string; hard: StringMap};

export type Summary = {
  kubeVersion: string;
  tenants: number;
  namespaces: number;
  objects: number;
  shares: Share[];
};

export function summaryOf({model: {settings, tenants}, objects}: Output): Summary {
  // The webhook moves shares as they are needed, so Git has no split to show.
  const shares = (settings.webhook.enabled ? [] : tenants).flatMap(tenant =>
    splitBudgets(tenant).splits.flatMap(({budget, shares}) =>
      [...shares].map(([namespace, hard]) => ({tenant: tenant.name, budget: budget.field, namespace, hard})),
    ),
  );
  return {
    kubeVersion: settings.kubeVersion,
    tenants: tenants.length,
    namespaces: tenants.reduce((sum, {namespaces}) => sum + namespaces.length, 0),
    objects: objects.length,
    shares,
  };
}

export function formatSummary(
  {kubeVersion, tenants, namespaces, objects, shares}: Summary,
  warnings: number,
): string {
  const table = formatTable(
    [
      {header: 'TENANT', cell: ({tenant}: Share) => tenant},
      {header: 'BUDGET', cell: ({budget}) => budget},
      {header: 'NAMESPACE', cell: ({namespace}) => namespace},
      {
        header: 'SHARE',
        cell: ({hard}) =>
          Object.entries(hard)
            .map(([resource, amount]) => `${resource}=${readableAmount(resource, amount)}`)
            .join(','),
      },
    ],
    shares,
  );
  const verdict = warnings > 0 ? `No errors, ${plural(warnings, 'warning')}` : 'No problems';
  const counts = `${plural(tenants, 'tenant')} with ${plural(namespaces, 'namespace')}, ${plural(objects, 'object')}`;
  return `${shares.length > 0 ? `${table}\n` : ''}${verdict}: ${counts} for Kubernetes ${kubeVersion}.\n`;
}
