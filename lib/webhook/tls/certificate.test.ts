import {X509Certificate} from 'node:crypto';
import test from 'ava';
import {pairToServe, renewed} from './certificate.js';

const host = 'capsule-webhook.capsule-gitops-system.svc';
const day = 86_400_000;
const now = Date.now();
const first = (await renewed({}, host, now))!;

test('a first certificate names the host and is served at once', t => {
  t.is(new X509Certificate(pairToServe(first, host, now, false)!.cert).checkHost(host), host);
  t.is(first['ca.crt'], first['tls.crt']);
});

test('it is kept until its last third', async t => {
  t.is(await renewed(first, host, now + 240 * day), undefined);
});

test('the next one is served only once every hook has trusted it for a while', async t => {
  const then = now + 250 * day;
  const second = (await renewed(first, host, then))!;
  const served = (at: number, published: boolean) => btoa(pairToServe(second, host, at, published)!.cert);
  t.is(atob(second['ca.crt']!), atob(second['tls.crt']!) + atob(first['tls.crt']!));
  t.is(served(then + 1000, true), first['tls.crt']!);
  t.is(served(then + day, false), first['tls.crt']!);
  t.is(served(then + 120_000, true), second['tls.crt']!);
  t.is(served(now + 400 * day, false), second['tls.crt']!);
});

test('one for another host, a damaged one, or one with the wrong key is replaced', async t => {
  const other = (await renewed(first, '127.0.0.1', now))!;
  t.is(new X509Certificate(atob(other['tls.crt']!)).checkIP('127.0.0.1'), '127.0.0.1');
  for (const data of [other, {...first, 'tls.crt': btoa('junk')}, {...first, 'tls.key': other['tls.key']!}]) {
    t.is(pairToServe(data, host, now, true), undefined);
    t.false('previous.crt' in (await renewed(data, host, now))!);
  }
});
