import type {Output} from '../../compiler/compile.js';
import {splitBudgets} from '../../compiler/render/quota.js';
import type {StringMap} from '../../kube/core/object.js';
import {readableAmount} from '../../kube/core/readable-amount.js';
import type {Note} from '../../util/diagnostic.js';
import {formatTable} from '../../util/table.js';
import {plural, someOf} from '../../util/text.js';

/** One namespace's part of a tenant-wide budget. `budget` is the Tenant's field. */
export type ShareRow = {tenant: string; budget: string; namespace: string; hard: StringMap};

export type LintSummary = {
  kubeVersion: string;
  tenants: number;
  namespaces: number;
  objects: number;
  shares: ShareRow[];
};

export function lintSummary({model: {settings, tenants}, objects}: Output): LintSummary {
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

/** A note for a person, who sees neither its list of tenants nor the setting that silences it. */
export function spelledOut(note: Note): Note {
  const {tenants, message, fix, code} = note;

  const names = `${tenants.length > 1 ? 'tenants' : 'tenant'} ${someOf(tenants)}`;
  return {
    ...note,
    message: tenants.length > 0 ? `${names}: ${message}` : message,
    fix: `${fix}\nor list ${code} under silence in Settings`,
  };
}

export function formatSummary(
  {kubeVersion, tenants, namespaces, objects, shares}: LintSummary,
  warnings: number,
): string {
  const table = formatTable(
    [
      {header: 'TENANT', cell: ({tenant}: ShareRow) => tenant},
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
