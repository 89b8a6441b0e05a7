// With the webhook, a namespace's share grows when a request needs it. So a request is judged by the whole budget.
import {quotaAnnotation} from '../../../compiler/format/keys.js';
import {readList} from '../../../compiler/format/namespace-data.js';
import {amountsOf, formatAmounts, sumAmounts} from '../../../kube/admission/resource-lists.js';
import type {ClusterState} from '../../../kube/admission/types.js';
import {hardOf} from '../../../kube/core/quota.js';
import type {ResourceQuota} from '../../../kube/core/types.js';
import {ifKnown} from '../../../util/errors.js';
import {isMovableShare} from '../../check/quota-usage.js';

function asWholeBudget(state: ClusterState, quota: ResourceQuota): ResourceQuota {
  const {name, namespace = '', annotations = {}} = quota.metadata;
  const own = ifKnown(() => state.get('Namespace', namespace));
  const siblings = own ? [...readList(own, 'tenant-namespaces'), ...readList(own, 'live-namespaces')] : [];
  const shares = [...new Set([namespace, ...siblings])].flatMap(
    each =>
      state.list('ResourceQuota', each).filter(({metadata}) => metadata.name === name) as ResourceQuota[],
  );
  const used = formatAmounts(shares.map(({status}) => amountsOf(status?.used)).reduce(sumAmounts, new Map()));
  const hard = Object.fromEntries(
    Object.entries(hardOf(quota)).map(([resource, share]) => [
      resource,
      annotations[quotaAnnotation('hard', resource)] ?? share,
    ]),
  );
  return {...quota, status: {hard, used}};
}

export function withWholeBudgets(state: ClusterState): ClusterState {
  return {
    ...state,
    list(kind, namespace) {
      const objects = state.list(kind, namespace);
      if (kind !== 'ResourceQuota') return objects;
      return objects.map(quota =>
        isMovableShare(quota) ? asWholeBudget(state, quota as ResourceQuota) : quota,
      );
    },
  };
}
