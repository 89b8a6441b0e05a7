// `check` against the real API server, on random objects under random Tenants. CHECK_SEED picks others.
import test from 'ava';
import {podsOf} from '../../lib/kube/admission/workloads.js';
import {inParallel} from '../../lib/util/async.js';
import {folderWith} from '../support/cli.js';
import {useControlPlane} from '../support/control-plane.js';
import {checkAll, difference, listOf} from '../support/differential.js';
import {classes, randomObjects, randomTenants} from '../support/random-tenants.js';

const seed = Number(process.env['CHECK_SEED'] ?? 1);
const declared = randomTenants(40, seed);
const namespaces = declared.filter(({kind}) => kind === 'Namespace').map(({metadata}) => metadata.name);
const tenants = folderWith({'tenants.json': listOf([...classes, ...declared])});
const callers = [{user: 'alice'}, {user: 'dana', groups: ['devs']}];

const cluster = await useControlPlane();
await cluster.applyRepository(tenants);

const counts = {Pod: 800, Service: 500, Ingress: 350, PersistentVolumeClaim: 350, Deployment: 100};
for (const [kind, count] of Object.entries(counts)) {
  test.serial(`${count} of kind ${kind} get the server's verdict`, async t => {
    const differences: string[] = [];
    const tally = {allowed: 0, refused: 0, unknown: 0};
    for (const [index, as] of callers.entries()) {
      const objects = randomObjects(kind, count / callers.length, namespaces, seed * 10 + index);
      const results = await checkAll(objects, ['--tenants', tenants], as);
      await inParallel(
        [...objects.entries()],
        async ([at, object]) => {
          const reply = await cluster.create(object, {as, dryRun: true});
          const pairs = [{ours: results[at], reply}];
          const pods = reply.status < 300 && podsOf(reply.body);
          if (pods) {
            const sent = await cluster.create(pods.object, {as: pods.user.username, dryRun: true});
            pairs.push({ours: results[at].dependents.find(each => each.kind === 'Pod') as any, reply: sent});
          }
          for (const {ours, reply} of pairs) {
            tally[ours.outcome]++;
            const found = difference(ours, reply);
            if (found) differences.push(`${found}\n${JSON.stringify(object)}`);
          }
        },
        {workers: 4},
      );
    }
    t.log(tally);
    t.deepEqual(differences.slice(0, 5), [], `${differences.length} differ`);
    t.true(Math.min(tally.allowed, tally.refused) > count / 5, 'both verdicts are common');
  });
}
