// What an export says about replications: what differs, and what it has not written.
import {originOf} from '../../../compiler/format/copies.js';
import {isTenantResource} from '../../../compiler/model/replication/target.js';
import type {Replication} from '../../../compiler/model/types.js';
import {groupBy} from '../../../util/group-by.js';
import {plural} from '../../../util/text.js';
import {formatRefs} from '../adopt/replications.js';
import type {CapsuleDifference} from './differences.js';
import {otherSources, rawSecretsOf} from './files.js';
import type {CapsuleSnapshot} from './snapshot.js';
import type {LiveSource} from './sources.js';

const secretsFix =
  'replace the item with an ExternalSecret in rawItems, or export with --with-secrets and encrypt the files before you commit them';

const reasons: Record<NonNullable<LiveSource['leftOut']>, {why: string; fix: string}> = {
  secret: {why: "a Secret's value is written only if you ask", fix: secretsFix},
  'cluster-scoped': {
    why: 'an object outside any namespace may belong to the cluster itself',
    fix: 'put it in the repository, or write what the template needs into the template',
  },
  'made-by-other': {
    why: 'a controller writes it, and Git would be a second writer',
    fix: 'narrow the reference, or copy the object that it is made from',
  },
  unreadable: {why: 'you may not read it', fix: 'export as someone who may, or put it in the repository'},
};

function generatesSecret({spec}: Replication): boolean {
  return spec.resources.some(({generators = []}) =>
    generators.some(({template = ''}) => /\bkind"?: *["']?Secret\b/.test(template)),
  );
}

export function replicationDifferences(snapshot: CapsuleSnapshot): CapsuleDifference[] {
  const {replications, namespaces, withSecrets} = snapshot;
  if (replications.length === 0) return [];
  const sources = otherSources(snapshot);
  const written = sources.filter(({leftOut}) => !leftOut);
  const names = new Set<string | undefined>(namespaces.map(({metadata}) => metadata.name));
  const found: CapsuleDifference[] = [
    {
      topic: 'differs',
      message:
        'copies are rendered from Git, so their sources must be in the repository, and owners change a TenantResource there',
    },
    {
      topic: 'differs',
      message: 'a copy that is a claim or of a custom kind stays when it leaves Git; Capsule deletes it',
      fix: 'to have it pruned, set policy.deletion: Remove in its block',
    },
  ];
  if (written.length > 0)
    found.push({
      topic: 'differs',
      message: `Git now declares ${plural(written.length, 'source')} of copies, in sources.yaml: a change on the cluster no longer reaches the copies, and the next sync undoes it`,
      fix: 'stop whatever else writes them',
    });

  for (const same of groupBy(sources, ({origin, leftOut}) => `${origin} ${leftOut}`).values()) {
    const {origin, leftOut} = same[0]!;
    if (leftOut)
      found.push({
        topic: 'left-out',
        message: `${origin} reads ${formatRefs(same.map(({object}) => object))}: ${reasons[leftOut].why}`,
        fix: reasons[leftOut].fix,
      });
  }
  for (const replication of replications) {
    const origin = originOf(replication);
    if (isTenantResource(replication) && !names.has(replication.metadata.namespace)) {
      found.push({
        topic: 'left-out',
        message: `${origin}: it is in no tenant's namespace, so it makes no copy`,
      });
      continue;
    }
    if (withSecrets) continue;
    if (rawSecretsOf(replication.spec).length > 0)
      found.push({
        topic: 'left-out',
        message: `the values of the Secrets in the rawItems of ${origin}`,
        fix: secretsFix,
      });
    if (generatesSecret(replication))
      found.push({
        topic: 'differs',
        message: `a generator of ${origin} makes a Secret, and its template is written as it is`,
        fix: 'see that it holds no secret value before you commit it',
      });
  }
  return found;
}
