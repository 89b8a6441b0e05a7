// The Pod Security levels that a Namespace's labels set.
import type {KubeObject} from '../../kube/core/object.js';
import {groupBy} from '../../util/group-by.js';
import {align} from '../../util/table.js';
import type {PageSection} from './layout.js';

const modes = ['enforce', 'warn', 'audit'] as const;

const meanings: Record<string, string> = {
  privileged: 'nothing is refused',
  baseline: 'no privileged containers, host namespaces, host paths or host ports',
  restricted:
    'as baseline, and Pods run as non-root with a seccomp profile, no capabilities and no privilege escalation',
};

export function podSecuritySection(namespaces: KubeObject[]): PageSection {
  const levels = namespaces.flatMap(({metadata: {name, labels = {}}}) =>
    modes.flatMap(mode => {
      const key = `pod-security.kubernetes.io/${mode}`;
      const [level, version] = [labels[key], labels[`${key}-version`]];
      // Only the lack of `enforce` is worth a line.
      return level || mode === 'enforce' ? [{namespace: name, mode, level, version}] : [];
    }),
  );
  const alike = groupBy(levels, ({mode, level, version}) => [modes.indexOf(mode), level, version].join());
  const rows = [...alike.keys()].sort().map(key => {
    const group = alike.get(key)!;
    const {mode, level, version = 'latest'} = group[0]!;
    const where = inSome(
      group.map(({namespace}) => namespace),
      namespaces.length,
    );
    if (!level) return [mode, `not set${where}, so the cluster's default holds`];
    const meaning = mode === 'enforce' && Object.hasOwn(meanings, level) ? `: ${meanings[level]}` : '';
    return [mode, `${level}${version === 'latest' ? '' : ` as of ${version}`}${where}${meaning}`];
  });
  return ['Pod Security', align(rows), {podSecurity: levels.filter(({level}) => level)}];
}

/** Empty for what holds in all the namespaces of the page. */
export function inSome(names: string[], all: number): string {
  return names.length === all ? '' : ` in ${names.join(', ')}`;
}
