// The results as a Markdown table and as a plot, each by number of tenants.
import type {Admission} from './admission.js';
import type {UnderCapsule} from './capsule.js';
import type {Pair} from './measure.js';

export type Result = Partial<Admission> & {
  tenants: number;
  applySeconds?: number;
  capsule?: UnderCapsule;
  render?: Pair;
  copiesYaml?: Pair;
  copiesJson?: Pair;
  list?: Pair;
  access?: Pair;
  check?: Pair;
};

const round = (value: number): string => value.toLocaleString('en', {maximumSignificantDigits: 3});
const share = ({ours, baseline}: Pair): string =>
  `${round(ours)} / ${round(baseline)} (${Math.round((100 * ours) / baseline)}%)`;
const times = ({ours, baseline}: Pair): string =>
  `${round(ours)} / ${round(baseline)} (${(ours / baseline).toFixed(1)}×)`;
const faster = ({ours, baseline}: Pair): string =>
  `${round(ours)} / ${round(baseline)} (${(baseline / ours).toFixed(1)}× faster)`;
const added = ({ours, baseline}: Pair): string =>
  `${round(ours)} / ${round(baseline)} (${ours < baseline ? '' : '+'}${(ours - baseline).toFixed(2)})`;

const pair = (ours?: number, baseline?: number): Pair | undefined =>
  ours && baseline ? {ours, baseline} : undefined;

const rows: [title: string, pick: (result: Result) => Pair | undefined, format: (pair: Pair) => string][] = [
  ['Pod creates a second / with no policies', result => result.perSecond, share],
  [
    'Pod creates a second / under Capsule',
    result => pair(result.perSecond?.ours, result.capsule?.perSecond),
    times,
  ],
  ['Median create in ms / with no policies', result => result.medianMs, added],
  ['Creates a second outside tenants / with no policies', result => result.outsidePerSecond, share],
  [
    'Seconds to onboard / under Capsule',
    result => pair(result.applySeconds, result.capsule?.onboardingSeconds),
    faster,
  ],
  ['`render -o json`, seconds / `kubectl label --local`', result => result.render, times],
  ['`render` with five copies a namespace, CPU seconds / with none', result => result.copiesYaml, times],
  ['The same with `-o json`', result => result.copiesJson, times],
  ['`list namespaces`, seconds / `kubectl get namespaces`', result => result.list, times],
  ['`list access --user`, seconds / `kubectl get rolebindings -A -o json`', result => result.access, times],
  ['`check` of 1,000 Pods, seconds / a server dry run', result => result.check, faster],
];

export function table(results: Result[]): string {
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |\n`;
  const body = rows.map(([title, pick, format]) =>
    line([title, ...results.map(pick).map(figures => (figures ? format(figures) : 'not run'))]),
  );
  const heads = ['Ours / the baseline', ...results.map(({tenants}) => `${round(tenants)} tenants`)];
  return line(heads) + line(heads.map(() => '---')) + body.join('');
}

const series: [name: string, colour: string, pick: (result: Result) => number | undefined][] = [
  ['No policies', '#6e7781', result => result.perSecond?.baseline],
  ['capsule-gitops', '#0969da', result => result.perSecond?.ours],
  ['Capsule v0.14.0', '#bc4c00', result => result.capsule?.perSecond],
];

export function plot(results: Result[]): string {
  const [left, right, top, bottom] = [80, 480, 50, 270];
  const most = Math.max(1, ...results.flatMap(result => series.map(([, , pick]) => pick(result) ?? 0)));
  const x = (index: number): number => left + ((right - left) * index) / Math.max(1, results.length - 1);
  const y = (value: number): number => Math.round(bottom - ((bottom - top) * value) / (most * 1.1));
  const text = (atX: number, atY: number, content: string, attributes = 'text-anchor="middle"'): string =>
    `<text x="${atX}" y="${atY}" ${attributes}>${content}</text>`;

  const lines = series.flatMap(([name, colour, pick]) => {
    const points = results.flatMap((result, index) => {
      const value = pick(result);
      return value === undefined ? [] : [{value, atX: x(index), atY: y(value)}];
    });
    const last = points.at(-1);
    if (!last) return [];
    return [
      `<polyline fill="none" stroke="${colour}" stroke-width="2" points="${points.map(p => `${p.atX},${p.atY}`).join(' ')}"/>`,
      ...points.map(
        ({value, atX, atY}) =>
          `<circle cx="${atX}" cy="${atY}" r="3.5" fill="${colour}"/>` +
          text(atX, atY - 8, round(value), `text-anchor="middle" fill="${colour}"`),
      ),
      text(last.atX + 28, last.atY + 4, name, `fill="${colour}"`),
    ];
  });
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" width="640" height="320" font-family="sans-serif" font-size="13" fill="#1f2328">',
    '<rect width="640" height="320" fill="#fff"/>',
    text(20, 26, 'Pod creates a second, 8 clients', 'font-size="15" font-weight="bold"'),
    `<line x1="${left - 30}" y1="${bottom}" x2="${right + 20}" y2="${bottom}" stroke="#8c959f"/>`,
    text(left - 36, bottom + 4, '0', 'text-anchor="end"'),
    ...results.map(({tenants}, index) => text(x(index), bottom + 22, `${round(tenants)} tenants`)),
    ...lines,
    '</svg>\n',
  ].join('\n');
}
