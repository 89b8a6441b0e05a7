// A value that is refused may be a LimitRange's default, which the manifest does not show.
import {itemLabels} from '../../../compiler/format/keys.js';
import type {KubeObject} from '../../../kube/core/object.js';
import {parsePath, valueAt} from '../../../util/field-path.js';
import type {AdmissionResult} from '../results.js';
import {type Finding, itemField, named, requestNamespace, ruleSourceOf} from '../findings.js';
import {type CandidateFix, setFieldFix} from './verify-fix.js';

type FilledIn = Pick<Finding, 'by' | 'rule' | 'remarks' | 'administrator'>;

const amountAt = (object: KubeObject | undefined, path: string): string | undefined => {
  // The name of a resource may hold dots.
  const [, holder = '', resource = ''] = /^(.*\.resources\.\w+)\.(.*)$/.exec(path) ?? [];
  return valueAt(object, [...parsePath(holder), resource]) as string | undefined;
};

/** The LimitRange that filled in a container's field, if one did. */
export function explainFilledIn(path: string, admission: AdmissionResult): FilledIn | undefined {
  const {request, verdict, state} = admission;
  const [, side, resource = ''] = /\]\.resources\.(limits|requests)\.(.*)$/.exec(path) ?? [];
  const value = side && amountAt(verdict.object, path);
  const limit = path.replace('.requests.', '.limits.');
  // A request that is left out is first taken from the container's own limit.
  if (!value || (amountAt(request.object, path) ?? amountAt(request.object, limit)) !== undefined)
    return undefined;

  const field = side === 'limits' ? 'default' : 'defaultRequest';
  const limitRange = state
    .list('LimitRange', request.object.metadata.namespace)
    .find(each =>
      ((valueAt(each, ['spec', 'limits']) ?? []) as unknown[]).some(
        item => valueAt(item, [field, resource]) === value,
      ),
    );
  if (!limitRange) return undefined;
  const item = itemField(limitRange, 'limitRanges', itemLabels.limitRange);
  const {name} = limitRange.metadata;
  return {
    by: named(limitRange),
    rule: item ? ruleSourceOf(admission, requestNamespace(admission), item) : undefined,
    remarks: [`the manifest states no ${side}.${resource}, so ${value} is the default of LimitRange ${name}`],
    administrator: `change ${field}.${resource} in ${item ?? 'that LimitRange'}`,
  };
}

/** For a request above its limit, which stands at `path`. */
export function requestAboveLimitFixes(path: string, {verdict: {object}}: AdmissionResult): CandidateFix[][] {
  const limit = path.replace('.requests.', '.limits.');
  const [requested, most] = [amountAt(object, path), amountAt(object, limit)];
  return requested && most ? [[setFieldFix(limit, requested)], [setFieldFix(path, most)]] : [];
}
