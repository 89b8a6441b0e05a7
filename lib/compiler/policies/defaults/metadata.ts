// Labels and annotations that a tenant adds: `default` and `managed` in rules, and `additionalMetadata`.
import {metadataFields, type StringMap} from '../../../kube/core/object.js';
import {compareText} from '../../../util/text.js';
import {row, type Row, type Tables} from '../../format/rule-table.js';
import {type EncodeContext, enforceBlocks} from '../../model/rule-kinds/rows.js';
import {audiences} from '../callers.js';
import {bind, cel, concat, hasAnnotation, metadataIn, when} from '../cel.js';
import {featureLabels} from '../features.js';
import {
  type MatchRule,
  type MutatingPolicy,
  onlyBookkeeping,
  patch,
  pointerStep,
  resourceRule,
} from '../policy.js';
import {coversKind, isRendered, keyEntries, reachesObjects, requestedKind} from '../rules/metadata.js';
import {rowColumns as r, rowsFor} from '../table-check.js';

/** A value may hold a line break, and a row may not. */
function setting(part: string, key: string, value: string): Partial<Row> {
  return {
    detail: `${part}=${key}`,
    test: 'is',
    operand: value.replaceAll('%', '%25').replaceAll('\n', '%0A'),
  };
}

function addedRows(field: string, added: {labels?: StringMap; annotations?: StringMap} = {}): Row[] {
  return metadataFields.flatMap(part =>
    Object.entries(added[part] ?? {})
      .sort(([a], [b]) => compareText(a, b))
      .map(([key, value]) => row(field, 'managed', {scope: '.*', ...setting(part, key, value)})),
  );
}

/** Unlike in other tables every row takes effect, in order, so the one that wins comes last. */
export function encodeMetadataDefaults({tenant, namespace}: EncodeContext): Tables {
  const blocks = enforceBlocks(namespace.rules).toReversed();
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

function metadataPolicy(table: string, label: string, resources: MatchRule[]): MutatingPolicy {
  const key = `${r.detail}.split('=', 2)[1]`;
  const inPart = metadataFields.map(part => {
    const set = patch(
      `'/metadata/${part}/' + ${pointerStep(key)}`,
      cel`${r.operand}.replace('%0A', '\n').replace('%25', '%')`,
    );
    return bind(
      'patches',
      cel`rows.map(r, ${r.detail}.startsWith('${part}=')
        && (${r.action} == 'managed' || !(${key} in ${metadataIn('object', part)})), ${set})`,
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
