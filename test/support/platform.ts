// Controllers of a platform, imitated by a username and narrow rights in every namespace.
const rbac = 'rbac.authorization.k8s.io';

/** Each right is `VERB,VERB RESOURCE[.GROUP][/SUBRESOURCE]`, with a resource name after another space. */
export function clusterRights(user: string, ...rights: string[]): any[] {
  const rules = rights.map(right => {
    const [verbs, target, ...resourceNames] = right.split(' ');
    const [type, subresource] = target.split('/');
    const [resource, ...group] = type.split('.');
    return {
      apiGroups: [group.join('.')],
      resources: [subresource ? `${resource}/${subresource}` : resource],
      verbs: verbs.split(','),
      ...(resourceNames.length > 0 && {resourceNames}),
    };
  });
  const metadata = {name: `imitated-${user}`};
  return [
    {apiVersion: `${rbac}/v1`, kind: 'ClusterRole', metadata, rules},
    {
      apiVersion: `${rbac}/v1`,
      kind: 'ClusterRoleBinding',
      metadata,
      roleRef: {apiGroup: rbac, kind: 'ClusterRole', name: metadata.name},
      subjects: [{apiGroup: rbac, kind: 'User', name: user}],
    },
  ];
}

/** An owner who has cluster-admin in her namespaces, so that only our policies stand in her way. */
export const ann = {kind: 'User', name: 'ann', clusterRoles: ['cluster-admin']};
