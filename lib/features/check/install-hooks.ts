// When Helm and Argo CD create a manifest that is marked as a hook.
import type {KubeObject} from '../../kube/core/object.js';

const [helmHook, argoHook] = ['helm.sh/hook', 'argocd.argoproj.io/hook'];

/** The manifest has not been decoded yet, so the annotation may be of any type. */
function eventsOf({metadata}: KubeObject, annotation: string): string[] {
  return (
    String(metadata.annotations?.[annotation] ?? '')
      .toLowerCase()
      .match(/[\w-]+/g) ?? []
  );
}

export function isFromHelm({metadata: {labels, annotations}}: KubeObject): boolean {
  return (
    labels?.['app.kubernetes.io/managed-by'] === 'Helm' ||
    Boolean(labels?.['helm.sh/chart'] ?? annotations?.[helmHook])
  );
}

/** Why an install does not create the manifest, if it does not. */
export function whyLeftOut(object: KubeObject, isUpgrade: boolean): string | undefined {
  const [ofHelm, ofArgo] = [eventsOf(object, helmHook), eventsOf(object, argoHook)];
  const runs = isUpgrade ? /^(pre|post)-(install|upgrade)$/ : /^(pre|post)-install$/;
  if (ofHelm.some(event => runs.test(event)) || ofArgo.some(event => /^(pre|post)?sync$/.test(event)))
    return undefined;
  if (ofHelm.length > 0 && ofHelm.every(event => event.startsWith('test')))
    return 'only "helm test" creates it';
  if (ofHelm.length > 0) return `Helm creates it only as the hook ${ofHelm.join(', ')}`;
  return ofArgo.length > 0 ? `a sync does not create it, since its hook is ${ofArgo.join(', ')}` : undefined;
}

/** Whether it is created before the other manifests are. */
export function runsFirst(object: KubeObject): boolean {
  return eventsOf(object, helmHook).includes('pre-install') || eventsOf(object, argoHook).includes('presync');
}

/** Whether Helm deletes it again before it creates the other manifests. */
export function isGoneBeforeInstall(object: KubeObject): boolean {
  const events = eventsOf(object, helmHook);
  return (
    events.includes('pre-install') &&
    !events.includes('post-install') &&
    eventsOf(object, 'helm.sh/hook-delete-policy').includes('hook-succeeded')
  );
}

/** A hook is made anew each time, and never updated. */
export function isHook(object: KubeObject): boolean {
  return eventsOf(object, helmHook).length + eventsOf(object, argoHook).length > 0;
}

/** Whether its Pods end by themselves, and so give their quota back. */
export function runsToEnd(object: KubeObject): boolean {
  return /^(Cron)?Job$/.test(object.kind) || (object.kind === 'Pod' && isHook(object));
}
