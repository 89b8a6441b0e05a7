import test from 'ava';
import {eventually, useControlPlane} from '../support/control-plane.js';

const cluster = await useControlPlane({
  emulatedVersion: '1.33',
  users: [{user: 'alice', groups: ['a', 'b']}],
});

const review = {apiVersion: 'authentication.k8s.io/v1', kind: 'SelfSubjectReview'};

test.serial('knows users by token and by impersonation', async t => {
  const byToken = await cluster.create(review, {token: cluster.tokenOf('alice')});
  t.like(byToken.body.status.userInfo, {username: 'alice', groups: ['a', 'b', 'system:authenticated']});
  const {stdout} = await cluster.kubectl(['auth', 'whoami', '-o', 'json'], {
    as: {user: 'bob', groups: ['c', 'd']},
  });
  t.like(JSON.parse(stdout).status.userInfo, {username: 'bob', groups: ['c', 'd', 'system:authenticated']});
});

test.serial('as 1.33, keeps image volumes and pod-level resources', async t => {
  const spec = {
    containers: [{name: 'app', image: 'app'}],
    volumes: [{name: 'data', image: {reference: 'data'}}],
    resources: {limits: {cpu: '1'}},
  };
  const pod = {apiVersion: 'v1', kind: 'Pod', metadata: {name: 'app', namespace: 'default'}, spec};
  t.like((await cluster.create(pod, {dryRun: true})).body.spec, spec);
  t.is((await cluster.request('GET', '/version')).body.emulationMinor, '33');
});

test.serial('keeps its data over a restart of the API server', async t => {
  const namespace = {apiVersion: 'v1', kind: 'Namespace', metadata: {name: 'kept'}};
  await cluster.applyObjects([namespace]);
  await cluster.killApiServer();
  await t.throwsAsync(cluster.get(namespace));
  await cluster.restartApiServer();
  t.is((await eventually(() => cluster.get(namespace))).status, 200);
});
