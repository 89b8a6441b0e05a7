// A plan in words, once for every format.
import {readableAmount} from '../../kube/core/readable-amount.js';
import type {Subject} from '../../kube/core/types.js';
import {valueAt} from '../../util/field-path.js';
import {isRecord} from '../../util/json.js';
import {plural} from '../../util/text.js';
import {copyLine} from './copies.js';
import {changedFields, fieldChange} from './fields.js';
import {type Chapter, commaList, phrase, type Phrase, type PlanLine} from './phrase.js';
import type * as plan from './types.js';

export function chaptersOf({tenants, shared, copies = []}: plan.Plan): Chapter[] {
  const sharedChapter = chapter(phrase`Shared`, {
    Access: shared.access.map(accessLine),
    Settings: shared.settings.map(fieldLine),
    Objects: [
      ...shared.objects.filter(({written}) => written).map(objectLine),
      ...ownObjectLines(shared.objects.filter(({copiedBy}) => !copiedBy)),
    ],
    Copies: copies.map(change => copyLine(change, fieldPhrase)),
  });
  return [sharedChapter, ...tenants.map(tenantChapter)].filter(({sections}) => sections.length > 0);
}

export function planSummary({changed, tenants, shared}: plan.Plan): string {
  if (!changed) return 'No changes.';
  // A tenant's Namespace is never pruned.
  const objects = [...shared.objects, ...tenants.flatMap(tenant => tenant.objects)].filter(
    ({change, kind, written, kept}) => !kept && (change !== 'removed' || kind !== 'Namespace' || written),
  );
  const count = (wanted: string): number => objects.filter(({change}) => change === wanted).length;
  const affected = plural(tenants.filter(({change}) => change !== 'none').length, 'tenant');
  return `${affected} affected. Objects: ${count('added')} to add, ${count('changed')} to change, ${count('removed')} to prune.`;
}

function chapter(title: Phrase, lines: Record<string, PlanLine[]>): Chapter {
  const sections = Object.entries(lines).map(([name, each]) => ({title: name, lines: each}));
  return {title, sections: sections.filter(section => section.lines.length > 0)};
}

function tenantChapter(tenant: plan.TenantPlan): Chapter {
  const access = [
    ...tenant.owners.map(ownerLine),
    ...tenant.access.map(accessLine),
    ...tenant.promotions.map(promotionLine),
  ];
  const told = {
    Access: [...access.filter(({mark}) => mark === '+'), ...access.filter(({mark}) => mark !== '+')],
    Namespaces: tenant.namespaces.map(namespaceLine),
    Rules: tenant.rules.map(fieldLine),
    Quotas: tenant.quotas.map(quotaLine),
  };
  // What we make from a Tenant is listed only if nothing above accounts for it.
  const accounted =
    Object.values(told).some(lines => lines.length > 0) || tenant.objects.some(({copiedBy}) => copiedBy);
  const state = {added: phrase` (new)`, removed: phrase` (removed)`, none: phrase` (unchanged)`, changed: []}[
    tenant.change
  ];
  return chapter(phrase`Tenant ${tenant.name}${state}`, {
    ...told,
    Objects: tenant.objects.filter(({written}) => written || !accounted).map(objectLine),
    'On the cluster': tenant.live ? liveLines(tenant.live) : [],
  });
}

function who({kind, name, namespace}: Subject): Phrase {
  const known = ['User', 'Group', 'ServiceAccount'].includes(kind) ? [kind] : kind;
  return phrase`${known} ${namespace ? `${namespace}/${name}` : name}`;
}

function ownerLine({change, subject}: plan.OwnerChange): PlanLine {
  return change === 'gains'
    ? {mark: '+', phrase: phrase`${who(subject)} becomes an owner`}
    : {mark: '-', phrase: phrase`${who(subject)} is no longer an owner`};
}

function accessLine({change, subject, roles, namespaces}: plan.AccessChange): PlanLine {
  const where = namespaces ? commaList(namespaces) : phrase`the whole cluster`;
  return {
    mark: change === 'gains' ? '+' : '-',
    phrase: phrase`${who(subject)} ${[change]} ${commaList(roles)} in ${where}`,
  };
}

function promotionLine({change, kind, roles, selector, sources, namespaces}: plan.PromotionChange): PlanLine {
  const accounts = phrase`accounts of ${commaList(sources)}${selector ? phrase` labelled ${selector}` : []}`;
  const grant = phrase`${kind === 'owner' ? phrase`owner, with ` : []}${commaList(roles)} in ${commaList(namespaces)}`;
  return change === 'gains'
    ? {mark: '+', phrase: phrase`owners can promote ${accounts} to ${grant}`}
    : {
        mark: '-',
        phrase: phrase`owners can no longer promote ${accounts} to ${grant}`,
        details: [phrase`accounts so promoted lose it`],
      };
}

function namespaceLine(namespace: plan.NamespaceChange): PlanLine {
  const {name} = namespace;
  switch (namespace.change) {
    case 'added':
      return {mark: '+', phrase: phrase`${name} is added`};
    case 'moved-in':
      return {
        mark: '+',
        phrase: phrase`${name} moves here from tenant ${namespace.from}`,
        details: [phrase`its workloads, its Secrets and the bindings that its owners made come along`],
      };
    case 'moved-out':
      return {mark: '-', phrase: phrase`${name} moves to tenant ${namespace.to}`};
    case 'changed':
      return {mark: '~', phrase: phrase`${name}`, details: namespace.fields.map(fieldPhrase)};
    default: {
      const fate =
        namespace.change === 'left-behind' ? phrase`is left behind` : phrase`leaves the tenant and its rules`;
      return {
        mark: '!',
        phrase: phrase`${name} ${fate}: its quotas and network policies will be pruned while its workloads keep running`,
        details: namespace.pruned.map(({kind, name: each}) => phrase`${`${kind}/${each}`} is pruned`),
      };
    }
  }
}

/** As in a YAML flow collection. Strings keep their quotes, so that none can pass for our own words. */
function shown(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(shown).join(', ')}]`;
  if (!isRecord(value)) return JSON.stringify(value);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{${entries.map(([key, item]) => `${/^[\w./-]+$/.test(key) ? key : shown(key)}: ${shown(item)}`).join(', ')}}`;
}

function fieldPhrase({field, before, after}: plan.FieldChange): Phrase {
  const value = (side: unknown): Phrase => (side === undefined ? phrase`unset` : phrase`${shown(side)}`);
  return phrase`${field}: ${value(before)} → ${value(after)}`;
}

function fieldLine(change: plan.FieldChange): PlanLine {
  const {field, before, after, effect, movedFrom, starts, stops} = change;
  const verdict = effect ? [` (${effect})`] : [];
  const details = [
    ...(starts ? [phrase`starts to apply in ${commaList(starts)}`] : []),
    ...(stops ? [phrase`stops applying in ${commaList(stops)}`] : []),
  ];
  if (field === 'cordoned' && after === true)
    details.push(phrase`owners and the tenant's accounts can change nothing; what runs keeps running`);
  if (movedFrom)
    return {
      mark: '~',
      phrase: phrase`${field} was ${movedFrom}; of the rules that match, the last decides`,
      details,
    };
  if (before === undefined && after === undefined)
    return {mark: '~', phrase: phrase`${field} selects other namespaces${verdict}`, details};
  if (!isRecord(before) || !isRecord(after))
    return {mark: markFor(change), phrase: phrase`${fieldPhrase(change)}${verdict}`, details};

  const action = valueAt(after, ['enforce', 'action']);
  const inner = changedFields(before, after).map(fieldChange).map(fieldPhrase);
  return {
    mark: '~',
    phrase: phrase`${field}${typeof action === 'string' ? phrase`, action ${action}` : []}${verdict}`,
    details: [...inner, ...details],
  };
}

function markFor({before, after}: {before?: unknown; after?: unknown}): PlanLine['mark'] {
  return before === undefined ? '+' : after === undefined ? '-' : '~';
}

function quotaLine(change: plan.QuotaChange): PlanLine {
  const {field, resource, before, after, namespaces} = change;
  const rounded = (side = ''): string => readableAmount(resource, side);
  const amount = (side: string | undefined): Phrase =>
    side === undefined ? phrase`unset` : phrase`${rounded(before) === rounded(after) ? side : rounded(side)}`;
  const share = namespaces
    ? phrase`, share of ${namespaces.length > 1 ? phrase`each of ` : []}${commaList(namespaces)}`
    : [];
  return {
    mark: change.lowered ? '!' : markFor(change),
    phrase: phrase`${field} ${resource}${share}: ${amount(before)} → ${amount(after)}${change.lowered ? phrase` (lowered)` : []}`,
  };
}

const objectMarks = {added: '+', removed: '-', changed: '~'} as const;

function objectLine({change, kind, namespace, name, fields}: plan.ObjectChange): PlanLine {
  const what = phrase`${`${kind}/${name}`}${namespace ? phrase` in ${namespace}` : []} is ${[change]}`;
  return {mark: objectMarks[change], phrase: what, details: fields?.map(fieldPhrase)};
}

/** Our definitions, roles and policies come by the dozen, and then a count says enough. */
function ownObjectLines(objects: plan.ObjectChange[]): PlanLine[] {
  return (['added', 'changed', 'removed'] as const).flatMap(change => {
    const own = objects.filter(object => !object.written && object.change === change);
    if (own.length <= 6) return own.map(objectLine);
    return [
      {
        mark: objectMarks[change],
        phrase: [`${own.length} of the definitions, roles and policies of capsule-gitops are ${change}`],
      },
    ];
  });
}

function liveLines(findings: plan.LiveFindings): PlanLine[] {
  const {refused, overQuota, stillGranted, outsideSubjects, selectedLabels} = findings;
  const warning = (phrase: Phrase, details?: Phrase[]): PlanLine => ({mark: '!', phrase, details});
  return [
    ...refused.map(({kind, namespace, name, reasons, already}) =>
      warning(
        phrase`${`${kind}/${name}`} in ${namespace} would be refused at its next restart${already ? phrase`, as it would today` : []}`,
        reasons.map(reason => phrase`${reason}`),
      ),
    ),
    ...overQuota.map(({namespace, quota, resource, used, hard}) =>
      warning(
        phrase`${namespace ?? phrase`the tenant`} uses ${used} of ${resource}, and ${quota} will allow ${hard}`,
      ),
    ),
    ...stillGranted.map(({namespace, binding, subject, role}) =>
      warning(
        phrase`${who(subject)} would keep ${role} in ${namespace} through ${`RoleBinding/${binding}`}, which is not from Git`,
      ),
    ),
    ...outsideSubjects.map(({namespace, binding, subject, role, home = ''}) =>
      warning(
        phrase`${who(subject)} has ${role} in ${namespace} through ${`RoleBinding/${binding}`}, and is ${home}`,
      ),
    ),
    ...selectedLabels.map(({namespace, label, reader}) =>
      warning(
        phrase`${namespace} has the label ${label}, which is not from Git, and ${reader} will select by it`,
      ),
    ),
  ];
}
