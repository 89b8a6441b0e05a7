// Labels and annotations that a tenant adds: `default` and `managed` in rules, and `additionalMetadata`.
import {compareText, type StringMap} from '../../kube/object.js';
import {audiences} from '../callers.js';
import {bind, cel, concat, hasAnnotation, metadataOf, metadataParts, when} from '../cel.js';
import {rowColumns as r, rowsFor} from '../decide.js';
import {featureLabels} from '../features.js';
import {
  type MutatingPolicy,
  onlyBookkeeping,
  patch,
  pointerStep,
  type ResourceRule,
  resourceRule,
} from '../policy.js';
import {blocksOf, type Place} from '../rows.js';
import {coversKind, isRendered, keyEntries, reachesObjects, requestedKind} from '../rules/metadata.js';
import {type Row, row, type Tables} from '../table.js';

/** A value may hold a line break, and a row may not. */
function setting(part: string, key: string, value: string): Partial<Row> {
  return {
    detail: `${part}=${key}`,
    test: 'is',
    operand: value.replaceAll('%', '%25').replaceAll('\n', '%0A'),
  };
}

function addedRows(field: string, added: {labels?: StringMap; annotations?: StringMap} = {}): Row[] {
  return metadataParts.flatMap(part =>
    Object.entries(added[part] ?? {})
      .sort(([a], [b]) => compareText(a, b))
      .map(([key, value]) => row(field, 'managed', {scope: '.*', ...setting(part, key, value)})),
  );
}

/** Unlike in other tables every row takes effect, in order, so the one that wins comes last. */
export function encodeMetadataDefaults({tenant, namespace}: Place): Tables {
  const blocks = blocksOf(namespace.rules).toReversed();
  const byRules = (['default', 'managed'] as const).flatMap(action =>
    blocks.flatMap(block =>
      keyEntries(block.enforce)
        .filter(reachesObjects)
        .flatMap(({scope, part, key, rule: {[action]: value}}) =>
          value === undefined ? [] : [block.row({action, scope, ...setting(part, key, value)})],
        ),
    ),
  );
  return {
    'metadata-defaults': byRules,
    'pod-metadata': addedRows('podOptions.additionalMetadata', tenant.spec.podOptions?.additionalMetadata),
    'service-metadata': addedRows(
      'serviceOptions.additionalMetadata',
      tenant.spec.serviceOptions?.additionalMetadata,
    ),
  };
}

function metadataPolicy(table: string, label: string, resources: ResourceRule[]): MutatingPolicy {
  const key = `${r.detail}.split('=', 2)[1]`;
  const inPart = metadataParts.map(part => {
    const set = patch(
      `'/metadata/${part}/' + ${pointerStep(key)}`,
      cel`${r.operand}.replace('%0A', '\n').replace('%25', '%')`,
    );
    return bind(
      'patches',
      cel`rows.map(r, ${r.detail}.startsWith('${part}=')
        && (${r.action} == 'managed' || !(${key} in ${metadataOf('object', part)})), ${set})`,
      `${when(`size(patches) > 0 && !has(dyn(object).metadata.${part})`, `[${patch(`'/metadata/${part}'`, '{}')}]`)} + patches`,
    );
  });
  return {
    topic: table,
    label,
    resources,
    // Were a label put back on an update of finalizers alone, the rules would judge that update.
    skip: `${isRendered} || ${onlyBookkeeping}`,
    variables: {audiences},
    patches: when(
      hasAnnotation(table),
      bind('rows', rowsFor(table, coversKind(requestedKind)), concat(...inPart)),
    ),
  };
}

export function metadataDefaultPolicies(): MutatingPolicy[] {
  return [
    metadataPolicy('metadata-defaults', featureLabels.metadataDefaults, [resourceRule('*', ['*'])]),
    metadataPolicy('pod-metadata', featureLabels.podMetadata, [resourceRule('', ['pods'])]),
    metadataPolicy('service-metadata', featureLabels.serviceMetadata, [
      resourceRule('', ['services']),
      resourceRule('discovery.k8s.io', ['endpointslices']),
    ]),
  ];
}
