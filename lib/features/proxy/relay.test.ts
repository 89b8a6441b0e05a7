import {once} from 'node:events';
import {createServer} from 'node:http';
import type {AddressInfo} from 'node:net';
import {join} from 'node:path';
import test from 'ava';
import {folderWith} from '../../../test/support/cli.js';
import {useProxy} from '../../../test/support/proxy.js';

test("a workload's redirect goes back to the sender, and a gateway's is followed", async t => {
  const asked: (string | undefined)[] = [];
  const server = createServer(({url}, response) => {
    asked.push(url);
    response.writeHead(url === '/moved' ? 200 : 302, {location: '/moved'}).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => void server.close());
  const HOME = folderWith({
    'config.json': {
      clusters: [
        {name: 'c', cluster: {server: `http://127.0.0.1:${(server.address() as AddressInfo).port}`}},
      ],
      contexts: [{name: 'c', context: {cluster: 'c'}}],
      'current-context': 'c',
    },
  });
  const {request} = await useProxy(t, {HOME, KUBECONFIG: join(HOME, 'config.json')});

  for (const path of [
    'namespaces/a/pods/web/proxy/',
    'namespaces/a/services/web:80/proxy/login?next=a',
    'nodes/n/proxy',
  ])
    for (const method of ['GET', 'POST']) t.is((await request(method, `/api/v1/${path}`)).status, 302, path);
  t.false(asked.includes('/moved'));
  t.is((await request('GET', '/api/v1/namespaces/a/pods/proxy')).status, 200);
});
