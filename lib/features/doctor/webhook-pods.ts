// Why the webhook's Deployment has no ready Pod.
import {webhookName, webhookNamespace} from '../../compiler/format/names.js';
import {podLabels} from '../../compiler/render/webhook/workload.js';
import type {Client} from '../../kube/client/client.js';
import {kinds} from '../../kube/core/kinds.js';
import {formatSelector} from '../../kube/core/selector.js';
import type {Deployment, Pod} from '../../kube/core/types.js';
import {isPlaceholderImage} from '../../util/project-address.js';
import {readLogs} from './webhook-reach.js';

export function containerOf({spec}: Deployment): {image: string; port: number} {
  const {image = '', ports} = spec.template.spec?.containers.find(({name}) => name === webhookName) ?? {};
  return {image, port: ports?.find(({name}) => name === 'https')?.containerPort ?? 0};
}

/** Undefined if nothing shows but that they need more time. */
export async function whyNoPod(
  cluster: Client,
  deployment: Deployment,
): Promise<[cause: string, fix: string] | undefined> {
  const {image} = containerOf(deployment);
  if (deployment.spec.replicas === 0) return ['its Deployment is scaled to 0', 'sync again'];
  const refused = deployment.status?.conditions?.find(({type}) => type === 'ReplicaFailure');
  if (refused)
    return [
      `its Pods are refused: ${refused.message}`,
      'mend that, in webhook.podTemplate if it is about the Pods',
    ];
  if (isPlaceholderImage(image))
    return [`${image} is a placeholder`, 'build plugin/Dockerfile, push it, and name it in webhook.image'];

  const pods = await cluster.list<Pod>(kinds.pod, {
    namespace: webhookNamespace,
    labelSelector: formatSelector({matchLabels: podLabels}),
  });
  for (const {status} of pods) {
    const unplaced = status?.conditions?.find(({reason}) => reason === 'Unschedulable');
    if (unplaced)
      return [
        `no node takes its Pods: ${unplaced.message}`,
        'set tolerations, resources or a priority in webhook.podTemplate',
      ];
    const containers = [...(status?.initContainerStatuses ?? []), ...(status?.containerStatuses ?? [])];
    for (const {state, image} of containers) {
      const {reason = '', message = reason} = state?.waiting ?? {};
      if (/Image/.test(reason))
        return [
          `${image} cannot be pulled: ${message}`,
          'check webhook.image, and set imagePullSecrets in webhook.podTemplate',
        ];
      if (/BackOff|Error/.test(reason)) return [`a container does not start: ${message}`, readLogs];
    }
  }
  return undefined;
}
