import {cpSync, existsSync, readFileSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import test from 'ava';
import {parse} from 'yaml';
import type {ControlPlaneOptions} from '../control-plane/start.js';
import {type Case, checkCase, createGiven, loadSuite, suiteNames} from './cases.js';
import {folderWith} from './cli.js';
import {eventually, type TestCluster, useControlPlane} from './control-plane.js';
import {queries, type Replica, settled, useWebhook, writesOf} from './webhook.js';

/** The cases that the webhook exists to change, with what they get instead. */
const changed: Record<string, Case['expect']> = {
  'lets no owner create namespaces': 'admit',
  'matchLabels does not select a class that Git does not declare': 'admit',
  'warns that a bare promotion label grants nothing': 'admit',
  'refuses to unlabel an account that is bound': 'admit',
  'refuses to drop the label and the record together': 'admit',
  'refuses to delete an account that is bound': 'admit',
  'warns an administrator who deletes it': 'admit',
};

/** Declares the tests of every suite with the webhook on. */
export function testSuitesWithWebhook(options: ControlPlaneOptions = {}): void {
  for (const suite of suiteNames.map(loadSuite)) {
    let cluster: TestCluster;
    let replica: Replica;
    let writes: string[];

    test.serial(`${suite.name}: applies and settles`, async t => {
      cluster = await useControlPlane(options);
      const webhook = await useWebhook(cluster);
      const {items} = queries(cluster);
      const folder = folderWith();
      cpSync(suite.tenants, folder, {recursive: true});
      const file = join(folder, 'capsule.yaml');
      const own = existsSync(file) ? parse(readFileSync(file, 'utf8')).spec : {};
      writeFileSync(file, JSON.stringify(webhook.settings(own)));
      await cluster.applyRepository(folder);

      replica = await webhook.start();
      await eventually(async () =>
        (await items('/apis/capsule.clastix.io/v1beta2/tenants')).every(({status}) => status?.conditions),
      );
      await createGiven(cluster, suite);
      writes = await settled(replica);
      const policies = await items('/apis/admissionregistration.k8s.io/v1/validatingadmissionpolicies');
      t.deepEqual(
        policies.flatMap(({status}) => status.typeChecking?.expressionWarnings ?? []),
        [],
      );
    });

    for (const each of suite.cases.filter(({needsDevices}) => !(options.emulatedVersion && needsDevices))) {
      test.serial(`${suite.name}: ${each.name}`, async t => {
        await checkCase(t, cluster, {...each, expect: changed[each.name] ?? each.expect});
      });
    }

    test.serial(`${suite.name}: the webhook wrote nothing meanwhile`, async t => {
      t.teardown(async () => void (await Promise.all([replica.kill(), cluster.stop()])));
      t.deepEqual(await writesOf(replica), writes);
      t.deepEqual(replica.errors(), []);
    });
  }
}
