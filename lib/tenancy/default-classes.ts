// The cluster's default classes, which a tenant's defaults replace.
import type {Settings} from '../compiler/model/types.js';
import {classKinds, isDefaultClass} from '../compiler/model/classes.js';
import {ignoreStatus} from '../kube/client/api-error.js';
import type {Client} from '../kube/client/client.js';
import {compareText} from '../util/text.js';

/** The kinds of class that the API server fills in before our policies run. */
export const defaultedKinds = ['storage', 'ingress', 'priority'] as const;

/** As Settings would state them. A kind that the caller may not list is left out. */
export async function readClusterDefaults(cluster: Client): Promise<Settings['clusterDefaults']> {
  const entries = await Promise.all(
    defaultedKinds.map(async kind => {
      const classes = (await ignoreStatus([403, 404], cluster.list(classKinds[kind].type))) ?? [];
      // Of several defaults, the API server takes the lowest priority or else the newest.
      const [chosen] = classes
        .filter(isDefaultClass)
        .sort(
          (a, b) =>
            Number(a['value'] ?? 0) - Number(b['value'] ?? 0) ||
            compareText(b.metadata.creationTimestamp ?? '', a.metadata.creationTimestamp ?? '') ||
            compareText(a.metadata.name, b.metadata.name),
        );
      return chosen ? [[`${kind}Class`, chosen.metadata.name]] : [];
    }),
  );
  return Object.fromEntries(entries.flat()) as Settings['clusterDefaults'];
}
