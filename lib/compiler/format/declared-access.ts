// Manifests pass through unmarked, and a tenant can edit them on the cluster. So the Namespace says which access is Git's.

import type {KubeObject} from '../../kube/core/object.js';
import {subjectKey} from '../../kube/core/subjects.js';
import type {Subject} from '../../kube/core/types.js';
import {hashOf} from './hash.js';
import {readList} from './namespace-data.js';

export type DeclaredAccess = {
  kind: 'RoleBinding' | 'ServiceAccount';
  name: string;
  file: string;
  /** For a RoleBinding, the `grantDigest` of each subject. For a ServiceAccount, the keys of its promotion labels. */
  grants: string[];
};

/** The list shares the Namespace with the rules. What does not fit is left out, and then counts as a person's. */
const mostBytes = 12 * 1024;

export function grantDigest(role: string, subject: Subject): string {
  return hashOf([role, subjectKey(subject)]);
}

export function encodeDeclaredAccess(entries: readonly DeclaredAccess[]): string[] {
  let bytes = 0;
  return entries
    .map(({kind, name, file, grants}) => JSON.stringify([kind, name, file, ...grants]))
    .filter(line => {
      const size = Buffer.byteLength(JSON.stringify(line));
      if (bytes + size > mostBytes) return false;
      bytes += size;
      return true;
    });
}

export function readDeclaredAccess(namespace: KubeObject): DeclaredAccess[] {
  return readList(namespace, 'declared-access').flatMap(line => {
    try {
      const [kind, name, file, ...grants] = JSON.parse(line) as [DeclaredAccess['kind'], string, string];
      return [{kind, name, file, grants}];
    } catch {
      return [];
    }
  });
}
