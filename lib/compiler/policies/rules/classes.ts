// The classes that a tenant may use, and the policies for claims, which name nothing else that we judge.
import {keysReadBy, selects} from '../../../kube/core/selector.js';
import {sortedUnique} from '../../../util/text.js';
import type {Tables} from '../../format/namespace-data.js';
import {row} from '../../format/rule-table.js';
import {allClassKinds, allowedClasses, type ClassKind, classKinds} from '../../model/classes.js';
import {allowListRows, type EncodeContext} from '../../model/rule-kinds/rows.js';
import {bind, cel, concat, flatten, isCreate, literal, metadataPath, when} from '../cel.js';
import {resourceRule, rulePolicy, statusChangesMetadata, type ValidatingPolicy} from '../policy.js';
import {judgedValue, type TableCheck, tableCheckVariables, tableViolations} from '../table-check.js';

export function encodeClasses({model, tenant}: EncodeContext): Tables {
  const tables: Tables = {};
  for (const kind of allClassKinds) {
    const {field} = classKinds[kind];
    const list = allowedClasses(tenant.spec, kind);
    if (!list) continue;
    const declared = keysReadBy(list).length > 0 ? model.classes[kind] : [];
    const selected = declared.filter(({labels}) => selects(list, labels)).map(({name}) => name);
    const allowed = sortedUnique([
      ...(list.allowed ?? []),
      ...(list.default ? [list.default] : []),
      ...selected,
    ]);
    // A claim whose class is "" asks for a static volume, which is fine unless the tenant has a default.
    const scope = kind === 'storage' && !list.default ? 'unset' : '*';
    const required =
      kind === 'storage' || kind === 'ingress' ? [row(field, 'deny', {scope, test: 'missing'})] : [];
    tables[`${kind}-classes`] = [
      ...allowListRows(field, {allowed, allowedRegex: list.allowedRegex}),
      ...required,
    ];
  }
  return tables;
}

/** `values` is CEL for the classes that a request names. Those that the webhook found to match a selector are left out. */
export function classCheck(kind: ClassKind, values: string): TableCheck {
  return {
    table: `${kind}-classes`,
    values: `${values}.filter(v, !('${kind}/' + v.value in variables.liveClasses))`,
  };
}

export const legacyClassAnnotations = {
  storage: 'volume.beta.kubernetes.io/storage-class',
  ingress: 'kubernetes.io/ingress.class',
};

export function classOrAnnotation(object: string, field: string, key: string): string {
  const legacy = `dyn(${object}).metadata.?annotations[?'${key}']`;
  const stated = `dyn(${object}).?spec.?${field}`;
  const inField = judgedValue({
    path: `'spec.${field}'`,
    value: `${stated}.orValue('')`,
    scope: `${stated}.hasValue() ? 'set' : 'unset'`,
  });
  const inAnnotation = judgedValue({
    path: metadataPath(`'annotations'`, literal(key)),
    value: `${legacy}.value()`,
  });
  return cel`
    // Controllers differ on whether the field or the older annotation wins, so both are judged.
    ${concat(when(`${stated}.hasValue() || !${legacy}.hasValue()`, `[${inField}]`), when(`${legacy}.hasValue()`, `[${inAnnotation}]`))}`;
}

export function claimsPolicy(): ValidatingPolicy {
  const named = (object: string): string =>
    classOrAnnotation(object, 'storageClassName', legacyClassAnnotations.storage);
  return rulePolicy('enforce', {
    topic: 'claims',
    judges: 'the storage classes of PersistentVolumeClaims',
    resources: [resourceRule('', ['persistentvolumeclaims', 'persistentvolumeclaims/status'])],
    conditions: statusChangesMetadata,
    variables: {
      classes: named('object'),
      oldClasses: named('oldObject'),
      newClasses: cel`
        // A claim keeps its class for life, and controllers must be able to bind and resize it after the list changes.
        variables.classes.filter(v, ${isCreate} || !(v in variables.oldClasses))`,
      ...tableCheckVariables([classCheck('storage', 'variables.newClasses')]),
    },
    violations: tableViolations,
  });
}

export function devicesPolicy(): ValidatingPolicy {
  const named = (parent: string, path: string): string =>
    when(
      `${parent}.?deviceClassName.orValue('') != ''`,
      `[${judgedValue({path: `at + '${path}.deviceClassName'`, value: `${parent}.deviceClassName`})}]`,
    );
  const alternative = judgedValue({
    path: `at + '.firstAvailable[' + string(j) + '].deviceClassName'`,
    value: 'option.deviceClassName',
  });
  const inRequest = bind(
    'at',
    `(has(dyn(object).spec.spec) ? 'spec.' : '') + 'spec.devices.requests[' + string(i) + ']'`,
    cel`${named('wanted', '')} + ${when('has(wanted.exactly)', named('wanted.exactly', '.exactly'))}
      + wanted.?firstAvailable.orValue([]).transformList(j, option, ${alternative})`,
  );
  return rulePolicy('enforce', {
    topic: 'devices',
    judges: 'the device classes of ResourceClaims and their templates',
    resources: [resourceRule('resource.k8s.io', ['resourceclaims', 'resourceclaimtemplates'], ['CREATE'])],
    variables: {
      classesByRequest: cel`
        // A template has the claim's spec one level deeper.
        dyn(object).spec.?spec.orValue(dyn(object).spec).?devices.?requests.orValue([]).transformList(i, wanted, ${inRequest})`,
      classes: flatten('variables.classesByRequest'),
      ...tableCheckVariables([classCheck('device', 'variables.classes')]),
    },
    violations: tableViolations,
  });
}
