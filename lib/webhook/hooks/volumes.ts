// A claim that names or selects a volume gets only one of its own tenant.
import {labelKeys} from '../../compiler/format/keys.js';
import {tenantLabelOf} from '../../compiler/format/ownership.js';
import {refTo} from '../../kube/client/client.js';
import {kinds} from '../../kube/core/kinds.js';
import type {PersistentVolumeClaim} from '../../kube/core/types.js';
import {forbid, type Hook, type ReviewRequest} from '../review.js';
import type {Api} from '../runtime/api.js';
import {namespaceNamed, type WebhookCache} from '../state.js';

const specOf = ({object}: ReviewRequest): PersistentVolumeClaim['spec'] => object['spec'] ?? {};

/** Narrows a selector to the tenant's volumes. */
export function volumeSelectorsHook(state: WebhookCache): Hook {
  return {
    failsOpen: false,
    async review(request, signal) {
      const {selector} = specOf(request);
      if (!selector) return {};
      const tenant = tenantLabelOf(await namespaceNamed(state, request.namespace, signal));
      const {[labelKeys.capsuleTenant]: _chosen, ...matchLabels} = selector.matchLabels ?? {};
      const matchExpressions = [
        ...(selector.matchExpressions ?? []).filter(({key}) => key !== labelKeys.capsuleTenant),
        {key: labelKeys.capsuleTenant, operator: 'In', values: [tenant]},
      ];
      return {patch: [{op: 'add', path: '/spec/selector', value: {matchLabels, matchExpressions}}]};
    },
  };
}

export function volumeNamesHook(state: WebhookCache, api: Api): Hook {
  return {
    failsOpen: false,
    async review(request, signal) {
      const {volumeName} = specOf(request);
      if (!volumeName) return {};
      const tenant = tenantLabelOf(await namespaceNamed(state, request.namespace, signal));
      const volume = /^[a-z0-9][a-z0-9.-]*$/.test(volumeName)
        ? await api.get(refTo(kinds.persistentVolume, volumeName))
        : undefined;
      if (volume?.metadata.labels?.[labelKeys.capsuleTenant] === tenant) return {};
      // One answer whether it is missing, unlabelled or another's, so that nobody can probe for volumes.
      return forbid(
        `tenant ${tenant}: spec.volumeName ${JSON.stringify(volumeName)} is not a PersistentVolume of this tenant. ` +
          `Leave it out, or have an administrator label the volume ${labelKeys.capsuleTenant}=${tenant}`,
      );
    },
  };
}
