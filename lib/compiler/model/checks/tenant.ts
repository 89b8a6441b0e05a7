import {nearest} from '../../../util/spelling.js';
import {quoted} from '../../../util/text.js';
import {authoredKeys, keyPrefix} from '../../format/keys.js';
import type {
  AllowedList,
  DefaultedClasses,
  ForbiddenList,
  NamespaceOptions,
  TenantSpec,
} from '../generated/types.js';
import type {Settings, Tenant} from '../types.js';
import type {FieldReporter} from './field.js';
import {checkBinding, checkOwner} from './identities.js';
import {
  checkDnsSubdomain,
  checkEntry,
  checkKey,
  checkLabels,
  checkLiteralMetadata,
  checkMetadata,
  checkSelector,
  eachEntry,
} from './names.js';
import {checkAddressRange, checkNetworkPolicy} from './network.js';
import {checkHostBoundary, checkNamePattern, checkPattern, globAsPattern} from './patterns.js';
import {checkLimitRange, checkQuota} from './quota.js';
import {checkRules} from './rule.js';

function checkAllowedList(list: DefaultedClasses, at: FieldReporter, ofHosts = false): void {
  const {allowed, allowedRegex, matchLabels = {}, matchExpressions} = list;
  at.each(list, 'allowed', (name, at) => {
    if (/[\s,]/.test(name))
      at.warn(
        'never-matches',
        `no name is spelled ${quoted(name)}`,
        'write one name per entry, with no spaces',
      );
  });
  if (allowedRegex && checkNamePattern(allowedRegex, at.in('allowedRegex')) && ofHosts) {
    checkHostBoundary(allowedRegex, at.in('allowedRegex'));
  }
  if (
    !allowed &&
    !allowedRegex &&
    !list.default &&
    !matchExpressions?.length &&
    Object.keys(matchLabels).length === 0
  ) {
    at.warn(
      'allows-nothing',
      'it lists nothing, so every name is refused',
      'remove the field to allow all, or write allowed: [] to allow none',
    );
  }
}

function checkNoGlob(name: string, at: FieldReporter): void {
  if (!name.includes('*')) return;
  at.warn(
    'never-matches',
    `${quoted(name)} is compared as written, * included`,
    `write allowedRegex: '${globAsPattern(name)}'`,
  );
}

function checkClasses(classes: DefaultedClasses, at: FieldReporter): void {
  checkAllowedList(classes, at);
  checkSelector(classes, at);
  at.each(classes, 'allowed', checkNoGlob);
  if (classes.default) checkDnsSubdomain(classes.default, at.in('default'));
}

function checkRegistries(registries: AllowedList, at: FieldReporter): void {
  const asRule = (exp: string): string =>
    `to allow a path, use a rule in place of containerRegistries:\nrules: [{enforce: {action: allow, workloads: {registries: [{exp: '${exp}'}]}}}]`;
  checkAllowedList(registries, at, true);
  at.each(registries, 'allowed', (entry, at) => {
    if (!entry.includes('/')) return checkNoGlob(entry, at);
    const bare = entry.replace(/^\w+:\/\//, '').replace(/\/\*?$/, '');
    const fix = bare.includes('/') ? asRule(`${globAsPattern(bare, '[^/]*')}/.*`) : `write ${bare}`;
    at.warn('never-matches', `only the host of an image is compared, so ${quoted(entry)} cannot match`, fix);
  });
  const {allowedRegex = ''} = registries;
  if (allowedRegex.replace(/\[[^\]]*\]|\([^()]*\)[?*]|\/[?*]/g, '').includes('/')) {
    const message = 'only the host of an image is compared, and a host has no "/"';
    at.in('allowedRegex').warn('never-matches', message, asRule(allowedRegex));
  }
}

export function checkForbidden(
  holder: {forbiddenLabels?: ForbiddenList; forbiddenAnnotations?: ForbiddenList},
  at: FieldReporter,
): void {
  for (const field of ['forbiddenLabels', 'forbiddenAnnotations'] as const) {
    at.with(holder, field, (list, at) => {
      if (list.deniedRegex) checkNamePattern(list.deniedRegex, at.in('deniedRegex'));
      at.each(list, 'denied', (key, at) => {
        if (!key.includes('*')) return;
        at.warn(
          'never-matches',
          `${quoted(key)} is compared as written, * included`,
          `write deniedRegex: '^${globAsPattern(key)}$'`,
        );
      });
    });
  }
}

function checkNamespaceOptions(options: NamespaceOptions, at: FieldReporter): void {
  at.with(options, 'additionalMetadata', (added, at) => eachEntry(added, at, checkEntry));
  at.each(options, 'additionalMetadataList', (added, at) => {
    at.with(added, 'namespaceSelector', checkSelector);
    eachEntry(added, at, checkEntry);
  });
  eachEntry(options.requiredMetadata ?? {}, at.in('requiredMetadata'), (metadataField, key, pattern, at) => {
    checkKey(key, at, metadataField);
    checkPattern(pattern, at);
  });
  checkForbidden(options, at);
}

function checkOwners(spec: TenantSpec, at: FieldReporter): void {
  at.each(spec, 'owners', (owner, at) => {
    checkOwner(owner, at);
    checkLiteralMetadata(owner, at);
  });
  at.in('permissions').each(spec.permissions, 'matchOwners', checkSelector);
  at.each(spec, 'additionalRoleBindings', checkBinding);
}

function checkCopiedObjects(
  {resourceQuotas, limitRanges, networkPolicies}: TenantSpec,
  at: FieldReporter,
): void {
  if (resourceQuotas && !resourceQuotas.items?.length) {
    at.in('resourceQuotas').warn(
      'no-effect',
      'it has no items, so it limits nothing',
      'add items, such as [{hard: {pods: "10"}}], or remove it',
    );
  }
  at.in('resourceQuotas').each(resourceQuotas, 'items', (quota, at) => {
    checkQuota(quota, at);
    if (Object.keys(quota.hard ?? {}).length === 0) at.warn('no-effect', 'it limits no resource', 'add hard');
  });
  at.in('limitRanges').each(limitRanges, 'items', checkLimitRange);
  at.in('networkPolicies').each(networkPolicies, 'items', checkNetworkPolicy);
}

function checkTraffic(spec: TenantSpec, at: FieldReporter): void {
  at.with(spec, 'serviceOptions', (options, at) => {
    at.with(options, 'additionalMetadata', checkLiteralMetadata);
    at.in('externalIPs').each(options.externalIPs, 'allowed', checkAddressRange);
    checkForbidden(options, at);
  });
  at.with(spec, 'ingressOptions', (options, at) => {
    at.with(options, 'allowedClasses', checkClasses);
    at.with(options, 'allowedHostnames', (hostnames, at) => {
      checkAllowedList(hostnames, at, true);
      if (!options.allowWildcardHostnames) at.each(hostnames, 'allowed', checkNoGlob);
    });
  });
  at.in('gatewayOptions').with(spec.gatewayOptions, 'allowedClasses', checkClasses);
}

function checkOwnMetadata({metadata}: Tenant, at: FieldReporter): void {
  checkDnsSubdomain(metadata.name, at.in('name'));
  if (metadata.name.length > 63)
    at.in('name').error(
      'invalid-name',
      'it is too long for the label that carries it',
      'use 63 characters at most',
    );
  checkMetadata(metadata, at);
  eachEntry(metadata, at, (metadataField, key, _value, at) => {
    const meant = authoredKeys.includes(key) ? key : nearest(key, authoredKeys);
    if (meant ? meant === key && metadataField === 'annotations' : !key.startsWith(keyPrefix)) return;
    const fix = meant
      ? `write the annotation ${meant}`
      : `remove it; a Tenant takes the annotations ${authoredKeys.join(' and ')}`;
    at.error('unknown-key', 'capsule-gitops does not read this key', fix);
  });
}

/** Everything that one Tenant shows to be wrong by itself, once it fits the schema. */
export function checkTenant(tenant: Tenant, settings: Settings, root: FieldReporter): void {
  const {spec} = tenant;
  const at = root.in('spec');
  checkOwnMetadata(tenant, root.in('metadata'));
  checkOwners(spec, at);
  checkRules(spec, settings.unmatched === 'deny', at);
  at.with(spec, 'namespaceOptions', checkNamespaceOptions);
  checkCopiedObjects(spec, at);
  at.with(spec, 'nodeSelector', checkLabels);
  at.with(spec, 'containerRegistries', checkRegistries);
  for (const field of ['priorityClasses', 'runtimeClasses', 'storageClasses', 'deviceClasses'] as const) {
    at.with(spec, field, checkClasses);
  }
  at.in('podOptions').with(spec.podOptions, 'additionalMetadata', checkLiteralMetadata);
  checkTraffic(spec, at);
}
