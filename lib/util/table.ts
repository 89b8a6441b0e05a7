import {printable} from './terminal.js';

export type Column<Row> = {
  header: string;
  /** An empty cell shows as `<none>`. */
  cell(row: Row): string;
  /** Shown only under `-o wide`. */
  wide?: boolean;
};

export type TableOptions = {wide?: boolean; headers?: boolean};

/** A table as `kubectl get` prints it. Without rows there is no header either. */
export function formatTable<Row>(
  columns: Column<Row>[],
  rows: readonly Row[],
  {wide = false, headers = true}: TableOptions = {},
): string {
  if (rows.length === 0) return '';
  const shown = columns.filter(column => wide || !column.wide);
  const cells = rows.map(row => shown.map(column => column.cell(row) || '<none>'));
  const lines = align(headers ? [shown.map(({header}) => header), ...cells] : cells, 3);
  return `${lines.join('\n')}\n`;
}

/** Pads cells into columns that stand `gap` apart, and makes them printable. */
export function align(rows: readonly string[][], gap = 2): string[] {
  const cells = rows.map(row => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    row.forEach((cell, index) => (widths[index] = Math.max(widths[index] ?? 0, widthOf(cell))));
  }
  return cells.map(row =>
    row
      .map((cell, index) => cell + ' '.repeat((widths[index] ?? 0) - widthOf(cell) + gap))
      .join('')
      .trimEnd(),
  );
}

/** Counts code points, as kubectl does. */
function widthOf(text: string): number {
  return [...text].length;
}

const minute = 60;
const hour = 60 * minute;
const day = 24 * hour;
const year = 365 * day;
const unitLetters = new Map([
  [1, 's'],
  [minute, 'm'],
  [hour, 'h'],
  [day, 'd'],
  [year, 'y'],
]);

/** Up to which age in seconds kubectl shows which units. */
const ageSteps: [below: number, unit: number, finerUnit?: number][] = [
  [2 * minute, 1],
  [10 * minute, minute, 1],
  [3 * hour, minute],
  [8 * hour, hour, minute],
  [2 * day, hour],
  [8 * day, day, hour],
  [2 * year, day],
  [8 * year, year, day],
];

/** The AGE column of kubectl: `45s`, `3m20s`, `5d2h`. */
export function formatAge(timestamp: string | undefined, now = Date.now()): string {
  const seconds = Math.max(0, Math.floor((now - Date.parse(timestamp ?? '')) / 1000));
  if (Number.isNaN(seconds)) return '<unknown>';
  const [, unit, finerUnit] = ageSteps.find(([below]) => seconds < below) ?? [Infinity, year];
  const whole = `${Math.floor(seconds / unit)}${unitLetters.get(unit)}`;
  if (finerUnit === undefined || seconds % unit < finerUnit) return whole;
  return `${whole}${Math.floor((seconds % unit) / finerUnit)}${unitLetters.get(finerUnit)}`;
}
