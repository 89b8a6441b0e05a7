// Labels and annotations that a tenant adds: `default` and `managed` in rules, and `additionalMetadata`.

import {metadataFields} from '../../../kube/core/object.js';
import {compareText} from '../../../util/text.js';
import {featureLabels} from '../../format/keys.js';
import type {TableName, Tables} from '../../format/namespace-data.js';
import {row, type Row} from '../../format/rule-table.js';
import type {AddedMetadata} from '../../model/generated/types.js';
import {settingColumns} from '../../model/rule-kinds/metadata.js';
import type {EncodeContext} from '../../model/rule-kinds/rows.js';
import {bind, cel, forLabelsAndAnnotations, hasStored, when} from '../cel.js';
import {
  type MatchRule,
  type MutatingPolicy,
  onlyFinalizersOrOwners,
  patch,
  pointerStep,
  resourceRule,
  statusChangesMetadata,
} from '../policy.js';
import {coversKind, skipsAsRendered, requestedKind, rowKey, rowPart} from '../rules/metadata.js';
import {bindsCaller, rowColumns, rowComment, rowsOf} from '../table-check.js';

function addedRows(field: string, added: AddedMetadata = {}): Row[] {
  return metadataFields.flatMap(part =>
    Object.entries(added[part] ?? {})
      .sort(([a], [b]) => compareText(a, b))
      .map(([key, value]) => row(field, 'managed', {scope: '.*', ...settingColumns(part, key, value)})),
  );
}

export function encodeAddedMetadata({tenant: {spec}}: EncodeContext): Tables {
  return {
    'pod-metadata': addedRows('podOptions.additionalMetadata', spec.podOptions?.additionalMetadata),
    'service-metadata': addedRows(
      'serviceOptions.additionalMetadata',
      spec.serviceOptions?.additionalMetadata,
    ),
  };
}

function metadataDefaultPolicy(
  table: TableName,
  label: string,
  objects: string,
  resources: MatchRule[],
): MutatingPolicy {
  const {action, operand} = rowColumns;
  const set = patch(
    `'/metadata/' + part + '/' + ${pointerStep(rowKey)}`,
    cel`${operand}.replace('%0A', '\n').replace('%25', '%')`,
  );
  const inPart = bind(
    'patches',
    cel`variables.rows.map(row, ${rowPart} == part
      // A managed value replaces the caller's, and a default does not.
      && (${action} == 'managed' || !(${rowKey} in variables.metadata[part])), ${set})`,
    `${when('size(patches) > 0 && !(part in dyn(object).metadata)', `[${patch(`'/metadata/' + part`, '{}')}]`)} + patches`,
  );
  return {
    topic: table,
    description: `Keeps the labels and annotations that the Tenant sets on ${objects} from being left out by any caller.`,
    label,
    reads: [table],
    resources,
    conditions: statusChangesMetadata,
    // Were a label put back on an update of finalizers alone, the rules would judge that update.
    skip: `(${skipsAsRendered}) || (${onlyFinalizersOrOwners})`,
    variables: {
      rows: `${rowComment}\n${rowsOf(table)}.filter(row, ${bindsCaller} && ${coversKind(requestedKind)})`,
    },
    patches: when(hasStored(table), forLabelsAndAnnotations(inPart)),
  };
}

export function metadataDefaultPolicies(): MutatingPolicy[] {
  return [
    metadataDefaultPolicy(
      'metadata-defaults',
      featureLabels.metadataDefaults,
      'the kinds that its rules name',
      [resourceRule('*', ['*', '*/status'])],
    ),
    metadataDefaultPolicy('pod-metadata', featureLabels.podMetadata, 'Pods', [
      resourceRule('', ['pods', 'pods/status']),
    ]),
    metadataDefaultPolicy('service-metadata', featureLabels.serviceMetadata, 'Services and EndpointSlices', [
      resourceRule('', ['services', 'services/status']),
      resourceRule('discovery.k8s.io', ['endpointslices']),
    ]),
  ];
}
