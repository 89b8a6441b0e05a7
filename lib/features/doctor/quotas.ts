import {annotationKeys, quotaKeys} from '../../compiler/format/keys.js';
import {writerOf} from '../../compiler/format/ownership.js';
import {kinds} from '../../kube/core/kinds.js';
import {hardOf, nanosOf} from '../../kube/core/quota.js';
import {valueAt} from '../../util/field-path.js';
import {plural} from '../../util/text.js';
import {ofKind} from '../apply/inventory.js';
import {formatRef} from '../apply/report.js';
import {type CheckContext, type CheckResult, warning} from './types.js';

/** Use above a limit means that the limit fell, and that what is deleted will not be replaced. */
export function quotaUse({inventory}: CheckContext): CheckResult {
  const quotas = ofKind(inventory, kinds.resourceQuota).filter(writerOf);
  const findings = quotas.flatMap(quota =>
    Object.entries(hardOf(quota)).flatMap(([resource, hard]) => {
      const used = valueAt(quota, ['status', 'used', resource]) as string | undefined;
      if ((nanosOf(used) ?? 0n) <= (nanosOf(hard) ?? 0n)) return [];
      const budget = quota.metadata.annotations?.[quotaKeys.budget];
      return warning(
        `namespace "${quota.metadata.namespace}" uses ${used} of ${resource}, and ${budget ? `its share of ${budget}` : formatRef(quota)} is ${hard}, so what is deleted there is not replaced`,
        `raise the quota${budget && writerOf(quota) === 'git' ? `, give the namespace a larger share with the annotation ${annotationKeys.quotaShare}` : ''}, or have the tenant use less`,
      );
    }),
  );
  return {summary: plural(quotas.length, 'quota'), findings};
}
