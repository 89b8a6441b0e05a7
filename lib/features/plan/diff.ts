import {structuredPatch} from 'diff';
import {withSortedKeys} from '../../util/json.js';
import {type Paint, printable} from '../../util/terminal.js';
import {yamlDocument} from '../../util/yaml-writer.js';
import {changedObjects} from './objects.js';
import type {PlanState} from './state.js';

/** A unified diff of the objects as YAML. */
export function objectDiff(before: PlanState, after: PlanState): string {
  return changedObjects(before, after)
    .map(({object: {kind, metadata}, ...pair}) => {
      const [old, current] = [pair.before, pair.after].map(
        object => object && yamlDocument(withSortedKeys(object)),
      );
      return unifiedDiff([metadata.namespace, kind, metadata.name].filter(Boolean).join('/'), old, current);
    })
    .join('');
}

/** For reading, not for `patch`: control characters are spelt out, and line ends are left aside. */
export function unifiedDiff(name: string, before: string | undefined, after: string | undefined): string {
  const [old = '', current = ''] = [before, after].map(text =>
    text?.replaceAll('\r\n', '\n').replace(/(?<!\n)$/, '\n'),
  );
  const {hunks} = structuredPatch(name, name, old, current, undefined, undefined, {context: 3});
  const range = (start: number, count: number): string => `${count === 0 ? start - 1 : start},${count}`;
  const lines = [
    `--- ${before === undefined ? '/dev/null' : `a/${name}`}`,
    `+++ ${after === undefined ? '/dev/null' : `b/${name}`}`,
    ...hunks.flatMap(hunk => [
      `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
      ...hunk.lines,
    ]),
  ];
  return lines.map(line => `${line.split('\t').map(printable).join('\t')}\n`).join('');
}

export function paintDiff(diff: string, paint: Paint): string {
  return diff.replace(/^[-+@].*$/gm, line =>
    paint(
      /^(---|\+\+\+) /.test(line)
        ? 'bold'
        : line.startsWith('+')
          ? 'green'
          : line.startsWith('-')
            ? 'red'
            : 'cyan',
      line,
    ),
  );
}
