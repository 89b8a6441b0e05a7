// An apply, put into words.
import {groupBy} from '../../group.js';
import {compareText} from '../../kube/object.js';
import {formatTable} from '../../table.js';
import {printable} from '../../terminal.js';
import type {Ref} from '../client.js';
import type {Action, Change, KeyPrune, Notice, Plan} from './plan.js';

export function nameOf({kind, metadata: {name, namespace}}: Ref): string {
  return printable(`${kind} ${namespace ? `${namespace}/` : ''}${name}`);
}

export function formatNotice({message, fix}: Notice): string {
  return `warning: ${printable(message)}\n${fix ? `  fix: ${printable(fix)}\n` : ''}`;
}

function keyLine(from: string, {labels, annotations}: Omit<KeyPrune, 'namespace'>): string {
  const keys = [...labels.map(key => `label ${key}`), ...annotations.map(key => `annotation ${key}`)];
  return printable(`from ${from}: ${keys.join(', ')}`);
}

/** One line for each thing that goes. A binding's name is a hash, so its line says what it grants. */
export function pruneLines({prunes, keyPrunes, retractions}: Plan): string[] {
  const objects = prunes.map(live => {
    const role = (live['roleRef'] as {name: string} | undefined)?.name;
    const subjects = (live['subjects'] as {name: string}[] | undefined)?.map(({name}) => name).join(', ');
    return (
      nameOf(live) +
      (role && subjects
        ? printable(` (${role === live.metadata.name ? '' : `${role} `}for ${subjects})`)
        : '')
    );
  });
  return [
    ...objects.sort(compareText),
    ...keyPrunes.map(keys => keyLine(`Namespace ${keys.namespace}`, keys)),
    ...retractions.map(keys => keyLine(nameOf(keys.live), keys)),
  ];
}

export function formatRehearsal(changes: Change[], plan: Plan): string {
  const lines = (action: Action, verb: string): string[] =>
    changes.filter(change => change.action === action).map(({object}) => `${verb} ${nameOf(object)}\n`);
  return [
    ...lines('created', 'create'),
    ...lines('changed', 'change'),
    ...pruneLines(plan).map(line => `prune  ${line}\n`),
  ].join('');
}

const actions: Action[] = ['created', 'changed', 'pruned', 'unchanged', 'failed', 'withheld'];

export function countOf(changes: Change[], action: Action): number {
  return changes.reduce((count, change) => count + Number(change.action === action), 0);
}

/** A row for each kind in which something happened. */
export function formatCounts(changes: Change[]): string {
  const rows = [...groupBy(changes, ({object}) => object.kind)]
    .filter(([, ofKind]) => ofKind.some(({action}) => action !== 'unchanged'))
    .sort(([a], [b]) => compareText(a, b));
  const shown = actions.filter(
    action => (action !== 'failed' && action !== 'withheld') || countOf(changes, action) > 0,
  );
  return formatTable<(typeof rows)[number]>(
    [
      {header: 'KIND', cell: ([kind]) => kind},
      ...shown.map(action => ({
        header: action.toUpperCase(),
        cell: ([, ofKind]: [string, Change[]]) => String(countOf(ofKind, action)),
      })),
    ],
    rows,
  );
}

export function toJson(changes: Change[], plan: Plan, dryRun: boolean): object {
  return {
    dryRun,
    counts: Object.fromEntries(actions.map(action => [action, countOf(changes, action)])),
    changes: changes
      .filter(({action}) => action !== 'unchanged')
      .sort((a, b) => compareText(nameOf(a.object), nameOf(b.object)))
      .map(({action, error, object: {apiVersion, kind, metadata}}) => ({
        action,
        apiVersion,
        kind,
        namespace: metadata.namespace,
        name: metadata.name,
        error,
      })),
    prunedKeys: plan.keyPrunes,
    warnings: plan.warnings,
  };
}
