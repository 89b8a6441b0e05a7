// The Tenant as the cluster gets it.
import {createHash} from 'node:crypto';
import {type KubeObject, namespaceNameLabel, type StringMap} from '../../kube/core/object.js';
import type {Diagnostic} from '../../util/diagnostic.js';
import {withSortedKeys} from '../../util/json.js';
import {printable} from '../../util/terminal.js';
import {sortedUnique} from '../../util/text.js';
import {annotationKeys, labelKeys, webhookKeys} from '../format/keys.js';
import {specDigest} from '../format/spec-digest.js';
import {encodeTenantSettings} from '../format/tenant-settings.js';
import {encodeStatus} from '../format/tenant-status.js';
import {tenantStatus} from '../model/status.js';
import type {Model, ResolvedTenant} from '../model/types.js';
import {argoKeys, objectMeta, withPruneProtection} from './metadata.js';
import {webhookTenantAnnotations} from './webhook/metadata.js';

const mostWarnings = 50;

export function tenantObject(
  model: Model,
  tenant: ResolvedTenant,
  warnings: readonly Diagnostic[],
): KubeObject {
  const {settings, configuration} = model;
  const {apiVersion, kind, metadata} = tenant.source.value;
  const status = settings.webhook.enabled ? undefined : tenantStatus(tenant);

  const annotations: StringMap = {
    ...metadata.annotations,
    [annotationKeys.source]: tenant.source.file,
    [annotationKeys.specDigest]: specDigest(tenant.spec),
    ...encodeTenantSettings({
      gates: tenant.gates,
      ownerRoles: configuration.promotionClusterRoles,
      webhook: settings.webhook.enabled,
      unmatched: settings.unmatched,
    }),
  };
  // A Tenant that was exported from a cluster may carry old values of our annotations.
  for (const key of [
    annotationKeys.status,
    annotationKeys.statusDigest,
    annotationKeys.warnings,
    argoKeys.wave,
    webhookKeys.declared,
    webhookKeys.replications,
  ])
    delete annotations[key];
  Object.assign(annotations, webhookTenantAnnotations(model, tenant), status && encodeStatus(status));
  if (status)
    annotations[annotationKeys.statusDigest] = createHash('sha256')
      .update(JSON.stringify(status))
      .digest('hex')
      .slice(0, 16);
  if (warnings.length > 0) annotations[annotationKeys.warnings] = warningLines(warnings);

  const labels = {...metadata.labels, [namespaceNameLabel]: tenant.name, [labelKeys.managedBy]: 'git'};
  return {
    apiVersion,
    kind,
    metadata: objectMeta(
      tenant.name,
      undefined,
      withSortedKeys(labels),
      // A prune that the policy refuses would fail the sync, and hold up every later commit.
      withSortedKeys(tenant.spec.preventDeletion ? withPruneProtection(annotations) : annotations),
    ),
    spec: tenant.spec,
    ...(status && {status}),
  };
}

/** With no positions, so that a new comment in the file changes no object. */
function warningLines(warnings: readonly Diagnostic[]): string {
  const lines = sortedUnique(
    warnings.map(({message, code}) => `${printable(message).slice(0, 1000)} [${code}]`),
  );
  const more = lines.length - mostWarnings;
  return (more > 0 ? [...lines.slice(0, mostWarnings), `and ${more} more: run lint`] : lines).join('\n');
}
