// Whether the Pods that Settings asks for can serve as the webhook.
import {podSecurityChecks} from '../../../kube/admission/plugins/pod-security.js';
import {containersOf} from '../../../kube/core/pod.js';
import {parseQuantity} from '../../../kube/core/quantity.js';
import type {Pod} from '../../../kube/core/types.js';
import type {Diagnostic} from '../../../util/diagnostic.js';
import {type FieldPath, valueAt} from '../../../util/field-path.js';
import {isPlaceholderImage} from '../../../util/project-address.js';
import {quoted} from '../../../util/text.js';
import {webhookName, webhookNamespace} from '../../format/names.js';
import {FieldReporter} from '../../model/checks/field.js';
import type {LoadedRepository, Settings} from '../../model/types.js';
import {podLabels, podTemplateOf} from './workload.js';

/** Whether Settings asks for Pods that can never start. */
export function runsPlaceholder({webhook}: Settings): boolean {
  return webhook.enabled && !webhook.url && isPlaceholderImage(imageIn(podTemplateOf(webhook).merged as Pod));
}

function imageIn({spec}: Pod): string {
  return spec.containers.find(({name}) => name === webhookName)?.image ?? '';
}

export function checkWorkload({settings, settingsSource, namespaces}: LoadedRepository): Diagnostic[] {
  if (!settingsSource) return [];
  const isRestricted = !namespaces.some(({value}) => value.metadata.name === webhookNamespace);
  return FieldReporter.check(['spec', 'webhook'], at => checkWebhook(settings.webhook, isRestricted, at)).map(
    problem => ({...problem, at: settingsSource.locate(problem.at)}),
  );
}

function checkWebhook(webhook: Settings['webhook'], isRestricted: boolean, at: FieldReporter): void {
  const {merged, problems} = podTemplateOf(webhook);
  const inPatch = at.in('podTemplate');
  for (const {path, code, message, fix} of problems) inPatch.in(...path).error(code, message, fix);
  if (problems.length > 0) return;

  const pod = merged as Pod;
  if (!checkEssentials(pod, inPatch)) return;
  checkContainers(pod, webhook.podTemplate, inPatch);
  if (!webhook.enabled) return;
  if (webhook.url) {
    for (const field of ['port', 'podTemplate'] as const)
      at.with(webhook, field, (_, at) =>
        at.warn('no-effect', 'no Pod is rendered when url is set', 'remove one of the two'),
      );
    return;
  }

  const image = imageIn(pod);
  if (isPlaceholderImage(image))
    (webhook.image ? at.in('image') : at).warn(
      'placeholder-image',
      `the image ${image} is a placeholder that no registry serves, so no replica will start`,
      'build plugin/Dockerfile, push it to your registry, and name it in webhook.image',
    );
  // A container with no image is most likely ours, misnamed, and has its error already.
  const isWhole = containersOf(pod.spec, ['initContainers', 'containers']).every(
    ({container}) => container.image,
  );
  const broken = isRestricted && isWhole ? podSecurityChecks(pod) : [];
  if (broken.length > 0)
    inPatch.warn(
      'pod-security',
      `${webhookNamespace} enforces the Pod Security level restricted, which refuses these Pods (${broken.join(', ')})`,
      `declare the Namespace ${webhookNamespace} in the repository, with the level that they need`,
    );
}

/** The Service, the rights and the probes are rendered for these, and would miss a Pod without them. */
function checkEssentials(pod: Pod, at: FieldReporter): boolean {
  const own = pod.spec?.containers?.find(({name}) => name === webhookName);
  const keeps = (path: FieldPath, holds: boolean, what: string, fix = 'leave that as it is'): boolean => {
    if (!holds) at.in(...path).error('invalid-value', `the webhook's Pods need ${what}`, fix);
    return holds;
  };
  const keepsValue = (path: FieldPath, value: string): boolean =>
    keeps(path, valueAt(pod, path) === value, `the ${path.at(-1)} ${value}`);
  const containers = ['spec', 'containers'];
  return (
    Object.entries(podLabels).every(([key, value]) => keepsValue(['metadata', 'labels', key], value)) &&
    keepsValue(['spec', 'serviceAccountName'], webhookName) &&
    keeps(containers, own !== undefined, `the container ${webhookName}`) &&
    keeps(
      containers,
      own?.ports?.filter(({name}) => name === 'https').length === 1,
      'one port named https',
      'to change its number, set webhook.port',
    )
  );
}

function checkContainers(pod: Pod, patch: unknown, at: FieldReporter): void {
  for (const list of ['initContainers', 'containers'] as const) {
    const written = (valueAt(patch, ['spec', list]) ?? []) as {name?: string}[];
    for (const {name, image, resources} of pod.spec[list] ?? []) {
      const here = at.in(
        'spec',
        list,
        Math.max(
          0,
          written.findIndex(each => each.name === name),
        ),
      );
      if (!image)
        here.error(
          'missing-field',
          `the container ${quoted(name)} has no image`,
          `add one, or name it ${webhookName} to change the webhook's own`,
        );
      for (const [resource, request] of Object.entries(resources?.requests ?? {})) {
        const limit = resources?.limits?.[resource];
        const nanos = (amount: string): bigint => parseQuantity(amount)?.nanos ?? 0n;
        if (limit !== undefined && nanos(request) > nanos(limit))
          here
            .in('resources')
            .error(
              'invalid-value',
              `the request of ${request} for ${resource} is above the limit of ${limit}`,
              'set both the request and the limit',
            );
      }
    }
  }
}
