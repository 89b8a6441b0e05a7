/** The word after `kubectl`. The second is for machines on which Capsule's own plugin has the first. */
export type PluginName = 'capsule' | 'capsule-gitops';

/** kubectl reads a dash in a file's name as the start of a subcommand, so it looks for an underscore. */
export function fileNameOf(prefix: 'kubectl' | 'kubectl_complete', plugin: PluginName): string {
  return `${prefix}-${plugin.replace('-', '_')}`;
}
