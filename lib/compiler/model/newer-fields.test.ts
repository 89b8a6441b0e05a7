import test from 'ava';
import {configMap, globalResource, raw, tenantResource} from '../../../test/support/replication.js';
import {compiled, configuration, settings, tenant} from '../../../test/support/repository.js';
import {documentSchemas, fieldsOf} from './load/schemas.js';
import {newerFields, newerKinds} from './newer-fields.js';

const solar = tenant('solar', ['solar-a']);

/** The smallest document part that has `value` at a path such as `rules[].mutate`. */
function nested(path: string, value: unknown): any {
  return path
    .split('.')
    .reduceRight(
      (inner, step) => (step.endsWith('[]') ? {[step.slice(0, -2)]: [inner]} : {[step]: inner}),
      value,
    );
}

test('each newer field and value is refused as that, once, with what to use instead', async t => {
  for (const {path, values = [{any: 'thing'}], instead} of newerFields)
    for (const value of values) {
      const {output, diagnostics} = await compiled(tenant('solar', ['solar-a'], nested(path, value).spec));
      t.is(output, undefined);
      t.deepEqual(
        diagnostics.map(({code, fix}) => [code, fix]),
        [['too-new', instead]],
        path,
      );
      t.regex(diagnostics[0]!.message, /newer than we support/);
    }
});

test('the table lists no field that we have, and its advice names only fields that we have', t => {
  for (const {kind, path, values, instead} of newerFields) {
    const ours = fieldsOf(documentSchemas.find(each => each.kind === kind)!.schema).map(each => each.path);
    t.is(ours.includes(path.replace(/\[]$/, '')), values !== undefined, path);
    t.deepEqual(
      (instead.match(/spec(\.\w+)+/g) ?? []).filter(named => !ours.includes(named)),
      [],
    );
  }
});

test('a newer kind is refused as that, and can be waived', async t => {
  for (const kind of Object.keys(newerKinds)) {
    const object = {apiVersion: solar.apiVersion, kind, metadata: {name: 'night-shift'}, spec: {}};
    t.deepEqual(
      (await compiled(solar, object)).diagnostics.map(({code}) => code),
      ['too-new'],
    );
    const {output} = await compiled(solar, object, settings({waive: [kind]}));
    t.false(output!.objects.some(each => each.kind === kind));
  }
});

test('a typo is still a typo, and a field that is like no other may be a newer one', async t => {
  const fixOf = async (...documents: object[]) =>
    (await compiled(...documents)).diagnostics.map(({code, fix}) => `${code}: ${fix}`).join();
  const withRule = (rule: object) => tenant('solar', ['solar-a'], {rules: [rule]});
  t.is(await fixOf(withRule({enforce: {workload: {}}})), 'unknown-field: write workloads');
  t.is(await fixOf(withRule({enforce: {workloads: {targets: ['pods']}}})), 'invalid-value: write pod');
  t.regex(
    await fixOf(solar, configuration({somethingLater: true})),
    /^unknown-field: .*newer than we support$/,
  );
  t.notRegex(await fixOf(solar, settings({somethingLater: true})), /newer/);
});

test('the newer fields of a replication are read where Capsule has them', async t => {
  const block = {
    ...raw(configMap('a')),
    policy: {creation: 'Owner', protect: false, force: true, deletion: 'Orphan'},
  };
  const spec = {
    triggers: [
      {name: 'edits', operations: ['UPDATE'], apiGroups: [''], apiVersions: ['v1'], resources: ['secrets']},
    ],
    triggerMinInterval: '30s',
    healthChecks: {
      wait: true,
      timeout: '2m',
      expressions: [{apiVersion: 'v1', kind: 'ConfigMap', current: 'true'}],
    },
  };
  for (const replication of [
    globalResource('a', [block], spec),
    tenantResource('solar-a', 'a', [block], spec),
  ]) {
    const {output, diagnostics} = await compiled(solar, replication);
    t.deepEqual(diagnostics, []);
    t.true(output!.objects.some(({kind}) => kind === 'ConfigMap'));
  }
});
