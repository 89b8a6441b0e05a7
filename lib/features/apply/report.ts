// An apply, put into words.
import {tenantOf} from '../../compiler/format/ownership.js';
import type {ObjectRef} from '../../kube/client/client.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import {formatSubject} from '../../kube/core/subjects.js';
import {groupBy} from '../../util/group-by.js';
import {formatTable} from '../../util/table.js';
import {printable} from '../../util/terminal.js';
import {compareText} from '../../util/text.js';
import {mayBeForgedCopy} from './copies.js';
import {bookkeepingKeys, type KeyRemoval} from './key-removal.js';
import type {AppliedChange, ApplyAction, ApplyPlan, ApplyWarning, KeyPrune} from './plan.js';
import {isWebhookState} from './webhook-state.js';

export function formatRef({kind, metadata: {name, namespace}}: ObjectRef): string {
  return printable(`${kind} ${namespace ? `${namespace}/` : ''}${name}`);
}

export function formatWarning({message, fix}: ApplyWarning): string {
  return `warning: ${printable(message)}\n${fix ? `  fix: ${printable(fix)}\n` : ''}`;
}

function keyLine(from: string, {labels, annotations}: Omit<KeyPrune, 'namespace'>): string {
  const keys = [...labels.map(key => `label ${key}`), ...annotations.map(key => `annotation ${key}`)];
  return printable(`from ${from}: ${keys.join(', ')}`);
}

/** One line for each thing that goes. A binding's name is a hash, so its line says what it grants. */
export function pruneLines(plan: ApplyPlan, options: {consentOnly?: boolean} = {}): string[] {
  return pruneItems(plan, options).map(({line}) => line);
}

/** `what` is what a summary counts it as. */
export type PruneItem = {line: string; tenant: string | undefined; what: string};

export function pruneItems(plan: ApplyPlan, {consentOnly = false} = {}): PruneItem[] {
  const namespaces = plan.writes
    .map(({desired}) => desired)
    .filter(object => isKind(object, kinds.namespace));
  const tenants = new Map(namespaces.map(namespace => [namespace.metadata.name, tenantOf(namespace)]));
  const byLine = (a: PruneItem, b: PruneItem): number => compareText(a.line, b.line);
  const {prunes, keyPrunes, keyRemovals, revocations} = plan;
  // An owner can cause these, and must not be able to stop a script that has no --yes.
  const revoked = (consentOnly ? [] : revocations.webhook).map(({live, lost}) => ({
    line: printable(`from ${formatRef(live)}: ${lost.map(formatSubject).join(', ')}`),
    tenant: tenantOf(live),
    what: `${live.kind} (subjects only)`,
  }));
  const isShown = ({labels, annotations, unasked, isRelease}: KeyRemoval): boolean =>
    !isRelease &&
    !(consentOnly && unasked) &&
    [...labels, ...annotations].some(key => !bookkeepingKeys.includes(key));
  // Turning the webhook off asks about its workload, and earlier releases left these behind without a word.
  const objects = prunes
    .filter(live => !(consentOnly && (isWebhookState(live) || mayBeForgedCopy(live, plan.inventory))))
    .map(live => {
      const role = (live['roleRef'] as {name: string} | undefined)?.name;
      const subjects = (live['subjects'] as {name: string}[] | undefined)?.map(({name}) => name).join(', ');
      const grant =
        role && subjects ? ` (${role === live.metadata.name ? '' : `${role} `}for ${subjects})` : '';
      const tenant = isKind(live, kinds.tenant) ? live.metadata.name : tenantOf(live);
      return {line: formatRef(live) + printable(grant), tenant, what: live.kind};
    });
  return [
    ...objects.sort(byLine),
    ...keyPrunes.map(keys => ({
      line: keyLine(`Namespace ${keys.namespace}`, keys),
      tenant: tenants.get(keys.namespace),
      what: 'Namespace (keys only)',
    })),
    ...keyRemovals.filter(isShown).map(keys => ({
      line: keyLine(formatRef(keys.live), keys),
      tenant: tenantOf(keys.live),
      what: `${keys.live.kind} (keys only)`,
    })),
    ...revoked.sort(byLine),
  ];
}

export function formatDryRun(changes: AppliedChange[], plan: ApplyPlan): string {
  const lines = (action: ApplyAction, verb: string): string[] =>
    changes.filter(change => change.action === action).map(({object}) => `${verb} ${formatRef(object)}\n`);
  return [
    ...lines('created', 'create'),
    ...lines('changed', 'change'),
    ...pruneLines(plan).map(line => `prune  ${line}\n`),
  ].join('');
}

const actions: ApplyAction[] = ['created', 'changed', 'pruned', 'unchanged', 'failed', 'withheld'];

export function countOf(changes: AppliedChange[], action: ApplyAction): number {
  return changes.reduce((count, change) => count + Number(change.action === action), 0);
}

/** A row for each kind in which something happened. */
export function formatCounts(changes: AppliedChange[]): string {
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
        cell: ([, ofKind]: [string, AppliedChange[]]) => String(countOf(ofKind, action)),
      })),
    ],
    rows,
  );
}

export function applyReport(changes: AppliedChange[], plan: ApplyPlan, dryRun: boolean): object {
  return {
    dryRun,
    counts: Object.fromEntries(actions.map(action => [action, countOf(changes, action)])),
    changes: changes
      .filter(({action}) => action !== 'unchanged')
      .sort((a, b) => compareText(formatRef(a.object), formatRef(b.object)))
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
