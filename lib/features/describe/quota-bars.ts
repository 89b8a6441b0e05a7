// Quota as bars of what is used, a namespace's share, and the tenant's budget.
import {quotaAnnotation, quotaKeys} from '../../compiler/format/keys.js';
import {formatQuantity, parseQuantity} from '../../kube/core/quantity.js';
import {readableAmount} from '../../kube/core/readable-amount.js';
import type {ResourceQuota} from '../../kube/core/types.js';
import {groupBy} from '../../util/group-by.js';
import {align} from '../../util/table.js';
import {type Paint, printable} from '../../util/terminal.js';
import {compareText, plural, sortedUnique} from '../../util/text.js';
import type {PageSection, Screen} from './layout.js';

const [widestBar, narrowestBar] = [20, 5];
const [usedCell, shareCell, restCell] = ['█', '▒', '·'];

const nanosOf = (amount: string | undefined): bigint => parseQuantity(amount ?? 0)?.nanos ?? 0n;

/** Any amount above zero fills a cell, and only the whole fills them all. */
function cellsFor(amount: bigint, whole: bigint, barWidth: number): number {
  if (amount <= 0n) return 0;
  if (amount >= whole) return barWidth;
  return Math.min(Math.max(Number((amount * BigInt(barWidth * 2) + whole) / (whole * 2n)), 1), barWidth - 1);
}

export function barOf(used: bigint, share: bigint, whole: bigint, barWidth = widestBar): string {
  const filled = cellsFor(used, whole, barWidth);
  const held = Math.max(cellsFor(share, whole, barWidth), filled);
  const state = used > share ? ' over' : used === share ? ' full' : '';
  return usedCell.repeat(filled) + shareCell.repeat(held - filled) + restCell.repeat(barWidth - held) + state;
}

function budgetOf({metadata}: ResourceQuota, resource: string): string | undefined {
  return metadata.annotations?.[quotaAnnotation('hard', resource)];
}

function rowsFor(quotas: ResourceQuota[], resource: string, barWidth: number): string[][] {
  const budget = quotas.map(quota => budgetOf(quota, resource)).find(Boolean);
  const shares = quotas.flatMap(({metadata, spec, status}) => {
    const [share, used] = [spec?.hard?.[resource], status?.used?.[resource]];
    return share === undefined ? [] : [{label: metadata.namespace ?? '', used, share}];
  });
  const sumOf = (amounts: (string | undefined)[]): string =>
    formatQuantity({
      nanos: amounts.reduce((sum, amount) => sum + nanosOf(amount), 0n),
      format: parseQuantity(budget ?? 0)?.format ?? 'DecimalSI',
    });
  const total = {
    label: '(together)',
    used: sumOf(shares.map(({used}) => used)),
    share: sumOf(shares.map(({share}) => share)),
  };
  return [...shares, ...(budget && shares.length > 1 ? [total] : [])].map(({label, used, share}, index) => [
    index === 0 ? resource : '',
    label,
    ...[used ?? '?', share, ...(budget ? [budget] : [])].map(amount => readableAmount(resource, amount)),
    barOf(nanosOf(used), nanosOf(share), nanosOf(budget ?? share), barWidth),
  ]);
}

function titleOf(
  [{metadata, spec}, ...others]: [ResourceQuota, ...ResourceQuota[]],
  shared: boolean,
): string {
  const scopes = spec?.scopes?.length ? `, for ${spec.scopes.join(' and ')} Pods` : '';
  if (!shared) return `${metadata.name}, in each namespace by itself${scopes}`;
  const field = metadata.annotations?.[quotaKeys.budget];
  const count = Number(metadata.annotations?.[quotaKeys.splitOver]);
  const shown = count > others.length + 1 ? ` (${others.length + 1} shown)` : '';
  return `${field ?? metadata.name}, one budget for ${count ? plural(count, 'namespace') : 'the tenant'}${shown}${scopes}`;
}

export function quotaSection(quotas: ResourceQuota[], {paint, columns = Infinity}: Screen): PageSection {
  const items = quotas.flatMap(quota => {
    const {
      metadata: {namespace, name},
      spec,
      status,
    } = quota;
    return Object.entries(spec?.hard ?? {}).map(([resource, hard]) => ({
      namespace,
      name,
      resource,
      used: status?.used?.[resource],
      hard,
      budget: budgetOf(quota, resource),
    }));
  });
  // A section's lines stand two columns in.
  return ['Quota', quotaLines(quotas, paint, columns - 2), {quotas: items}];
}

/** The bars shrink to fit in `columns`. */
export function quotaLines(quotas: ResourceQuota[], paint: Paint, columns = Infinity): string[] {
  const sorted = quotas.toSorted(
    ({metadata: a}, {metadata: b}) =>
      compareText(a.name, b.name) || compareText(a.namespace ?? '', b.namespace ?? ''),
  );
  const lines = [...groupBy(sorted, ({metadata}) => metadata.name).values()].flatMap(group => {
    const resources = sortedUnique(group.flatMap(({spec}) => Object.keys(spec?.hard ?? {})));
    if (resources.length === 0) return [];
    const shared = resources.some(resource => group.some(quota => budgetOf(quota, resource)));
    const header = ['RESOURCE', 'NAMESPACE', 'USED', ...(shared ? ['SHARE', 'BUDGET'] : ['LIMIT'])];
    const tableWith = (barWidth: number): string[] =>
      align([header, ...resources.flatMap(resource => rowsFor(group, resource, barWidth))]);
    const excess = tableWith(widestBar).reduce((most, line) => Math.max(most, line.length + 2 - columns), 0);
    const table = tableWith(Math.max(widestBar - excess, narrowestBar));
    return [
      printable(titleOf(group as [ResourceQuota], shared)),
      ...table.map(line => `  ${coloured(line, paint)}`),
    ];
  });
  const legend = `${usedCell} used  ${shareCell} free in this namespace  ${restCell} rest of the budget`;
  return lines.length === 0 ? [] : [...lines, paint('dim', legend)];
}

function coloured(line: string, paint: Paint): string {
  const colour = / (full|over)$/.test(line) ? 'red' : 'green';
  return line.replace(new RegExp(`${usedCell}+`), cells => paint(colour, cells));
}
