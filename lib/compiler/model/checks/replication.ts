// Checks of a GlobalTenantResource or a TenantResource by itself. What it makes is checked in replication/content.ts.
import {builtInKinds, mayBeCustomGroup} from '../../../kube/core/kinds.js';
import {keysReadBy} from '../../../kube/core/selector.js';
import {valueAt} from '../../../util/field-path.js';
import {nearest} from '../../../util/spelling.js';
import {quoted} from '../../../util/text.js';
import type {ResourceBlock, ResourceReference} from '../generated/types.js';
import {placeholdersIn} from '../replication/placeholders.js';
import type {Replication} from '../types.js';
import {FieldReporter, isTemplate} from './field.js';
import {
  checkDnsSubdomain,
  checkEntry,
  checkMetadata,
  checkOperands,
  checkSelector,
  eachEntry,
} from './names.js';

export function checkReplication({metadata, spec}: Replication, root: FieldReporter): void {
  checkDnsSubdomain(metadata.name, root.in('metadata', 'name'));
  checkMetadata(metadata, root.in('metadata'));
  const at = root.in('spec');
  const {scope = 'Namespace'} = spec;
  at.with(spec, 'tenantSelector', (selector, at) => {
    checkSelector(selector, at);
    if (scope === 'None' && keysReadBy(selector).length > 0)
      at.warn('no-effect', 'in the scope None it is not read', 'remove it, or set scope: Tenant');
  });
  at.each(spec, 'resources', (block, at) => checkBlock(block, scope, at));
}

function checkBlock(block: ResourceBlock, scope: string, at: FieldReporter): void {
  for (const field of ['namespaceSelector', 'namespacedItems'] as const)
    if (scope !== 'Namespace' && Object.keys(block[field] ?? {}).length > 0)
      at.in(field).warn(
        'no-effect',
        `in the scope ${scope} it is not read`,
        'remove it, or set scope: Namespace',
      );
  if (block.context?.resources?.length && !block.generators?.length)
    at.in('context').warn('no-effect', 'only generators read it, and this block has none', 'remove it');

  at.with(block, 'namespaceSelector', checkSelector);
  at.with(block, 'additionalMetadata', (added, at) => eachEntry(added, at, checkEntry));
  at.each(block, 'namespacedItems', checkReference);
  const indexes = new Set(['tenant', 'namespace']);
  at.in('context').each(block.context, 'resources', (reference, at) => {
    checkReference(reference, at);
    const index = reference.index || String(at.path.at(-1));
    if (indexes.has(index))
      at.in('index').error(
        'invalid-value',
        `a template finds something else under ${quoted(index)}`,
        'choose another index',
      );
    indexes.add(index);
  });
  for (const field of ['rawItems', 'additionalMetadata', 'namespacedItems', 'context'] as const)
    at.with(block, field, (value, at) =>
      checkPlaceholders(
        value,
        scope,
        at,
        field === 'context' || (field === 'namespacedItems' && scope === 'Namespace'),
      ),
    );
}

function checkReference({name, selector}: ResourceReference, at: FieldReporter): void {
  if (!selector) return;
  if (name) at.in('selector').warn('no-effect', 'beside a name it selects nothing', 'remove one of the two');
  if (!isTemplate(JSON.stringify(selector))) checkSelector(selector, at.in('selector'));
  else at.in('selector').each(selector, 'matchExpressions', checkOperands);
}

function checkPlaceholders(
  value: unknown,
  scope: string,
  at: FieldReporter,
  isReference: boolean,
  isSecret = false,
): void {
  if (typeof value === 'object' && value !== null) {
    for (const [key, item] of Object.entries(value)) {
      const inside = at.in(Array.isArray(value) ? Number(key) : key);
      checkPlaceholders(key, scope, inside, isReference);
      const holdsSecret = !isReference && valueAt(value, ['kind']) === 'Secret' && key !== 'metadata';
      checkPlaceholders(item, scope, inside, isReference, isSecret || holdsSecret);
    }
    return;
  }
  const isKnown = (name: string): boolean =>
    name === 'tenant.name' || (name === 'namespace' && scope === 'Namespace');
  const unknown = typeof value === 'string' ? placeholdersIn(value).find(name => !isKnown(name)) : undefined;
  if (unknown === undefined) return;
  const meant = nearest(unknown.replace(/^\$?\./, '').replace('.metadata', ''), ['tenant.name', 'namespace']);
  const what = `${isSecret ? 'what stands in braces' : quoted(`{{${unknown}}}`)} is no placeholder${unknown === 'namespace' ? ` in the scope ${scope}` : ''}`;
  const respelled = meant && isKnown(meant) ? `write {{${meant}}}` : undefined;
  if (isReference)
    at.error(
      'unknown-placeholder',
      `${what}, so this reference can find nothing`,
      respelled ?? 'write the value out, or remove the field',
    );
  else
    at.warn(
      'unknown-placeholder',
      `${what}, and stays as text`,
      respelled ??
        'for other values use a generator. For text that is meant for another tool, copy a manifest with namespacedItems',
    );
}

/** An entry of `tenantResourceKinds` in Settings. */
export function checkTenantResourceKind(text: string, at: FieldReporter): void {
  const [kind = '', group] = text.split(/\.(.*)/s);
  const builtIn = builtInKinds.find(each => each.kind === kind && (group ?? each.group) === each.group);
  if (builtIn?.namespaced === false)
    at.error(
      'invalid-value',
      `a ${kind} is in no namespace, so a TenantResource cannot copy it`,
      'remove it',
    );
  else if (!builtIn && !(/^[A-Z][A-Za-z0-9]*$/.test(kind) && group && mayBeCustomGroup(group)))
    at.error(
      'invalid-value',
      `${quoted(text)} is not a kind`,
      'write a kind of Kubernetes as Service, and a custom one as ExternalSecret.external-secrets.io',
    );
}
