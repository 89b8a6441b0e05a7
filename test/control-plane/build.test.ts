import {chmodSync, readdirSync} from 'node:fs';
import {join} from 'node:path';
import test from 'ava';
import {folderWith} from '../support/cli.js';
import {ensureBinaries} from './build.js';

const binaries = ['etcd', 'kube-apiserver', 'kube-controller-manager', 'kubectl'];

test('takes KUBEBUILDER_ASSETS, and says what it lacks', t => {
  const whole = folderWith(Object.fromEntries(binaries.map(name => [name, ''])));
  t.is(ensureBinaries({KUBEBUILDER_ASSETS: whole}), whole);
  t.throws(() => ensureBinaries({KUBEBUILDER_ASSETS: folderWith({etcd: '', kubectl: ''})}), {
    message: /lacks kube-apiserver, kube-controller-manager$/,
  });
});

test('says when there is no Go', t => {
  t.throws(() => ensureBinaries({XDG_CACHE_HOME: folderWith(), PATH: folderWith()}), {
    message: /no `go` on PATH/,
  });
});

test('a build that fails keeps what is whole, and the next goes on from there', t => {
  // `go build -ldflags FLAGS -o FILE PACKAGE`
  const PATH = folderWith({
    go: '#!/bin/sh\n[ "$1" = version ] && exit\necho part > "$5"\n[ "${6##*/}" != "$FAIL" ]\n',
  });
  chmodSync(join(PATH, 'go'), 0o755);
  const env = {XDG_CACHE_HOME: folderWith(), PATH};
  t.throws(() => ensureBinaries({...env, FAIL: 'kube-apiserver'}), {
    message: /could not build kube-apiserver/,
  });
  t.deepEqual(readdirSync(join(env.XDG_CACHE_HOME, 'capsule-gitops/control-plane-1.36.3')), ['etcd']);
  t.deepEqual(readdirSync(ensureBinaries({...env, FAIL: 'v3'})).sort(), binaries);
});
