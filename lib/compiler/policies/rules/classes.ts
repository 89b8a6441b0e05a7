// The classes that a tenant may use, and the policies for claims, which name nothing else that we judge.
import {keysReadBy, selects} from '../../../kube/core/selector.js';
import {sortedUnique} from '../../../util/text.js';
import {annotationKeys} from '../../format/keys.js';
import {row, type Tables} from '../../format/rule-table.js';
import {allClassKinds, allowedClasses, type ClassKind, classKinds} from '../../model/classes.js';
import {allowListRows, type EncodeContext} from '../../model/rule-kinds/rows.js';
import {cel, concat, flatten, isCreate, metadataPath, when, words} from '../cel.js';
import {resourceRule, type ValidatingPolicy} from '../policy.js';
import {candidate, candidateParts as s, decide, type TableCheck} from '../table-check.js';
import {rulePolicy} from './rule-policy.js';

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

/** Leaves out the classes that the webhook found to match the Tenant's selector. */
export function classQuestion(kind: ClassKind, candidates: string): TableCheck {
  const live = `'${kind}/' + ${s.value} in ${words(annotationKeys.liveClasses)}`;
  return {table: `${kind}-classes`, candidates: `${candidates}.filter(s, !(${live}))`};
}

export const legacyClassAnnotations = {
  storage: 'volume.beta.kubernetes.io/storage-class',
  ingress: 'kubernetes.io/ingress.class',
};

/** The class in the field and the one in the older annotation are both judged: controllers differ on which wins. */
export function classOrAnnotation(object: string, field: string, key: string): string {
  const legacy = `dyn(${object}).metadata.?annotations[?'${key}']`;
  const stated = `dyn(${object}).?spec.?${field}`;
  const inField = candidate({
    path: `'spec.${field}'`,
    value: `${stated}.orValue('')`,
    scope: `${stated}.hasValue() ? 'set' : 'unset'`,
  });
  const inAnnotation = candidate({path: metadataPath('annotations', `'${key}'`), value: `${legacy}.value()`});
  return concat(
    when(`${stated}.hasValue() || !${legacy}.hasValue()`, `[${inField}]`),
    when(`${legacy}.hasValue()`, `[${inAnnotation}]`),
  );
}

/** A claim keeps its class for life, and controllers must be able to bind and resize it after the list changes. */
function claimsPolicy(): ValidatingPolicy {
  const named = (object: string): string =>
    classOrAnnotation(object, 'storageClassName', legacyClassAnnotations.storage);
  const candidates = `${named('object')}.filter(s, ${isCreate} || !(s in ${named('oldObject')}))`;
  return rulePolicy('enforce', {
    topic: 'claims',
    resources: [resourceRule('', ['persistentvolumeclaims'])],
    ...decide([classQuestion('storage', candidates)]),
  });
}

function devicesPolicy(): ValidatingPolicy {
  const named = (parent: string, path: string): string =>
    when(
      `${parent}.?deviceClassName.orValue('') != ''`,
      `[${candidate({path: `${path} + '.deviceClassName'`, value: `${parent}.deviceClassName`})}]`,
    );
  const at = `(has(dyn(object).spec.spec) ? 'spec.' : '') + 'spec.devices.requests[' + string(i) + ']'`;
  const alternative = candidate({
    path: `${at} + '.firstAvailable[' + string(j) + '].deviceClassName'`,
    value: 'option.deviceClassName',
  });
  const candidates = flatten(cel`
    dyn(object).spec.?spec.orValue(dyn(object).spec).?devices.?requests.orValue([]).transformList(i, wanted,
      ${named('wanted', at)} + ${when('has(wanted.exactly)', named('wanted.exactly', `${at} + '.exactly'`))}
      + wanted.?firstAvailable.orValue([]).transformList(j, option, ${alternative}))`);
  return rulePolicy('enforce', {
    topic: 'devices',
    resources: [resourceRule('resource.k8s.io', ['resourceclaims', 'resourceclaimtemplates'], ['CREATE'])],
    ...decide([classQuestion('device', candidates)]),
  });
}

export function classPolicies(): ValidatingPolicy[] {
  return [claimsPolicy(), devicesPolicy()];
}
