// The stated limits on hostnames and on labels hold under the most rules that render with no warning.
import test from 'ava';
import {largestIngress, largestMetadata} from '../../lib/compiler/policies/limits.js';
import {folderWith} from '../support/cli.js';
import {useControlPlane} from '../support/control-plane.js';
import {compiled, tenant} from '../support/repository.js';

const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({length: count}, (_, index) => make(index));
const inNamespace = (kind: string, apiVersion: string, metadata = {}) => ({
  apiVersion,
  kind,
  metadata: {name: 'large', namespace: 'oak-a', ...metadata},
});

const subjects = {
  hostnames: {
    least: 40,
    limit: largestIngress.hostnames,
    rule: (count: number) => ({
      ingress: {
        types: ['Ingress'],
        hostnames: times(count, index => ({exp: `[a-z0-9-]+\\.team-${index}\\.apps\\.example`})),
      },
    }),
    object: (count: number) => ({
      ...inNamespace('Ingress', 'networking.k8s.io/v1'),
      spec: {
        rules: times(count, index => ({
          host: `h${index}.team-0.apps.example`.padStart(largestIngress.nameLength, 'x'),
        })),
      },
    }),
  },
  'labels and annotations': {
    least: 40,
    limit: largestMetadata.keys,
    rule: (count: number) => ({
      metadata: [
        {
          kinds: ['ConfigMap'],
          labels: Object.fromEntries(
            times(count, index => [`example.com/key-${index}`, {values: [{exp: '[a-z]+'}]}]),
          ),
        },
      ],
    }),
    object: (count: number) =>
      inNamespace('ConfigMap', 'v1', {
        labels: Object.fromEntries(
          times(count, index => [
            `example.com/key-${index}`.padEnd(index < 5 ? 0 : largestMetadata.keyLength, 'x'),
            'x'.repeat(63),
          ]),
        ),
      }),
  },
};

const cluster = await useControlPlane();

for (const [name, {least, limit, rule, object}] of Object.entries(subjects)) {
  test.serial(
    `an object with the stated number of ${name} is judged, and a far larger one is told the limit`,
    async t => {
      const oak = (count: number) =>
        tenant('oak', ['oak-a'], {rules: [{enforce: {action: 'allow', ...rule(count)}}]});
      const codesFor = async (count: number) =>
        (await compiled(oak(count))).diagnostics.map(({severity, code}) => `${severity} ${code}`);
      let most = least;
      t.deepEqual(await codesFor(most), []);
      while ((await codesFor(most + 1)).length === 0) most++;
      t.deepEqual(await codesFor(most + 1), ['warning rules-costly']);

      const repository = folderWith({'oak.json': oak(most)});
      await cluster.applyRepository(repository);
      const create = (count: number) => cluster.create(object(count), {as: 'alice', dryRun: true});
      const within = await create(limit);
      t.is(within.status, 201, `${most} rules: ${within.body.message}`);

      const stated = new RegExp(`Keep to\\s+(// )?${limit}\\s+(// )?${name.split(' ')[0]}`);
      const beyond = await create(3 * limit);
      t.is(beyond.status, 422);
      t.regex(beyond.body.message, stated);
      const manifest = `${folderWith({'large.json': object(3 * limit)})}/large.json`;
      const {code, stdout} = await cluster.capsule(['check', '-f', manifest, '--tenants', repository]);
      t.is(code, 1);
      t.regex(stdout, /too large for the API server to judge/);
      t.regex(stdout, stated);
    },
  );
}
