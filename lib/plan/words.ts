// A plan in words, once for every format.
import {readableAmount} from '../kube/amount.js';
import type {Subject} from '../kube/object.js';
import {isRecord, valueAt} from '../source/problem.js';
import {plural} from '../terminal.js';
import {changedFields, fieldChange} from './fields.js';
import {type Chapter, type Line, list, type Phrase, say} from './phrase.js';
import type * as plan from './types.js';

export function chaptersOf({tenants, shared}: plan.Plan): Chapter[] {
  const sharedChapter = chapter(say`Shared`, {
    Access: shared.access.map(accessLine),
    Settings: shared.settings.map(fieldLine),
    Objects: [
      ...shared.objects.filter(({written}) => written).map(objectLine),
      ...ownObjectLines(shared.objects),
    ],
  });
  return [sharedChapter, ...tenants.map(tenantChapter)].filter(({sections}) => sections.length > 0);
}

export function summaryOf({changed, tenants, shared}: plan.Plan): string {
  if (!changed) return 'No changes.';
  // A tenant's Namespace is never pruned.
  const objects = [...shared.objects, ...tenants.flatMap(tenant => tenant.objects)].filter(
    ({change, kind, written}) => change !== 'removed' || kind !== 'Namespace' || written,
  );
  const count = (wanted: string): number => objects.filter(({change}) => change === wanted).length;
  const affected = plural(tenants.filter(({change}) => change !== 'none').length, 'tenant');
  return `${affected} affected. Objects: ${count('added')} to add, ${count('changed')} to change, ${count('removed')} to prune.`;
}

function chapter(title: Phrase, lines: Record<string, Line[]>): Chapter {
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
  const accounted = Object.values(told).some(lines => lines.length > 0);
  const state = {added: say` (new)`, removed: say` (removed)`, none: say` (unchanged)`, changed: []}[
    tenant.change
  ];
  return chapter(say`Tenant ${tenant.name}${state}`, {
    ...told,
    Objects: tenant.objects.filter(({written}) => written || !accounted).map(objectLine),
    'On the cluster': tenant.live ? liveLines(tenant.live) : [],
  });
}

function who({kind, name, namespace}: Subject): Phrase {
  const known = ['User', 'Group', 'ServiceAccount'].includes(kind) ? [kind] : kind;
  return say`${known} ${namespace ? `${namespace}/${name}` : name}`;
}

function ownerLine({change, subject}: plan.OwnerChange): Line {
  return change === 'gains'
    ? {mark: '+', phrase: say`${who(subject)} becomes an owner`}
    : {mark: '-', phrase: say`${who(subject)} is no longer an owner`};
}

function accessLine({change, subject, roles, namespaces}: plan.AccessChange): Line {
  const where = namespaces ? list(namespaces) : say`the whole cluster`;
  return {
    mark: change === 'gains' ? '+' : '-',
    phrase: say`${who(subject)} ${[change]} ${list(roles)} in ${where}`,
  };
}

function promotionLine({change, kind, roles, selector, sources, namespaces}: plan.PromotionChange): Line {
  const accounts = say`accounts of ${list(sources)}${selector ? say` labelled ${selector}` : []}`;
  const grant = say`${kind === 'owner' ? say`owner, with ` : []}${list(roles)} in ${list(namespaces)}`;
  return change === 'gains'
    ? {mark: '+', phrase: say`owners can promote ${accounts} to ${grant}`}
    : {
        mark: '-',
        phrase: say`owners can no longer promote ${accounts} to ${grant}`,
        details: [say`accounts so promoted lose it`],
      };
}

function namespaceLine(namespace: plan.NamespaceChange): Line {
  const {name} = namespace;
  switch (namespace.change) {
    case 'added':
      return {mark: '+', phrase: say`${name} is added`};
    case 'moved-in':
      return {
        mark: '+',
        phrase: say`${name} moves here from tenant ${namespace.from}`,
        details: [say`its workloads, its Secrets and the bindings that its owners made come along`],
      };
    case 'moved-out':
      return {mark: '-', phrase: say`${name} moves to tenant ${namespace.to}`};
    case 'changed':
      return {mark: '~', phrase: say`${name}`, details: namespace.fields.map(fieldPhrase)};
    default: {
      const fate =
        namespace.change === 'left-behind' ? say`is left behind` : say`leaves the tenant and its rules`;
      return {
        mark: '!',
        phrase: say`${name} ${fate}: its quotas and network policies will be pruned while its workloads keep running`,
        details: namespace.pruned.map(({kind, name: each}) => say`${`${kind}/${each}`} is pruned`),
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
  const value = (side: unknown): Phrase => (side === undefined ? say`unset` : say`${shown(side)}`);
  return say`${field}: ${value(before)} → ${value(after)}`;
}

function fieldLine(change: plan.FieldChange): Line {
  const {field, before, after, effect, movedFrom, starts, stops} = change;
  const verdict = effect ? [` (${effect})`] : [];
  const details = [
    ...(starts ? [say`starts to apply in ${list(starts)}`] : []),
    ...(stops ? [say`stops applying in ${list(stops)}`] : []),
  ];
  if (field === 'cordoned' && after === true)
    details.push(say`owners and the tenant's accounts can change nothing; what runs keeps running`);
  if (movedFrom)
    return {
      mark: '~',
      phrase: say`${field} was ${movedFrom}; of the rules that match, the last decides`,
      details,
    };
  if (before === undefined && after === undefined)
    return {mark: '~', phrase: say`${field} selects other namespaces${verdict}`, details};
  if (!isRecord(before) || !isRecord(after))
    return {mark: markFor(change), phrase: say`${fieldPhrase(change)}${verdict}`, details};

  const action = valueAt(after, ['enforce', 'action']);
  const inner = changedFields(before, after).map(fieldChange).map(fieldPhrase);
  return {
    mark: '~',
    phrase: say`${field}${typeof action === 'string' ? say`, action ${action}` : []}${verdict}`,
    details: [...inner, ...details],
  };
}

function markFor({before, after}: {before?: unknown; after?: unknown}): Line['mark'] {
  return before === undefined ? '+' : after === undefined ? '-' : '~';
}

function quotaLine(change: plan.QuotaChange): Line {
  const {field, resource, before, after, namespaces} = change;
  const rounded = (side = ''): string => readableAmount(resource, side);
  const amount = (side: string | undefined): Phrase =>
    side === undefined ? say`unset` : say`${rounded(before) === rounded(after) ? side : rounded(side)}`;
  const share = namespaces
    ? say`, share of ${namespaces.length > 1 ? say`each of ` : []}${list(namespaces)}`
    : [];
  return {
    mark: markFor(change),
    phrase: say`${field} ${resource}${share}: ${amount(before)} → ${amount(after)}`,
  };
}

const objectMarks = {added: '+', removed: '-', changed: '~'} as const;

function objectLine({change, kind, namespace, name, fields}: plan.ObjectChange): Line {
  const phrase = say`${`${kind}/${name}`}${namespace ? say` in ${namespace}` : []} is ${[change]}`;
  return {mark: objectMarks[change], phrase, details: fields?.map(fieldPhrase)};
}

/** Our definitions, roles and policies come by the dozen, and then a count says enough. */
function ownObjectLines(objects: plan.ObjectChange[]): Line[] {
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

function liveLines({refused, overQuota, stillGranted}: plan.LiveFindings): Line[] {
  const warning = (phrase: Phrase, details?: Phrase[]): Line => ({mark: '!', phrase, details});
  return [
    ...refused.map(({kind, namespace, name, reasons, already}) =>
      warning(
        say`${`${kind}/${name}`} in ${namespace} would be refused at its next restart${already ? say`, as it would today` : []}`,
        reasons.map(reason => say`${reason}`),
      ),
    ),
    ...overQuota.map(({namespace, quota, resource, used, hard}) =>
      warning(
        say`${namespace ?? say`the tenant`} uses ${used} of ${resource}, and ${quota} will allow ${hard}`,
      ),
    ),
    ...stillGranted.map(({namespace, binding, subject, role}) =>
      warning(
        say`${who(subject)} would keep ${role} in ${namespace} through ${`RoleBinding/${binding}`}, which is not from Git`,
      ),
    ),
  ];
}
