import test from 'ava';
import {readableAmount} from './readable-amount.js';

for (const [resource, amount, shown] of [
  ['requests.memory', '2863311531', '~2.66Gi'],
  ['memory', '2796202Ki', '~2.66Gi'],
  ['gold.storageclass.storage.k8s.io/requests.storage', '366503875926', '~341.33Gi'],
  ['limits.ephemeral-storage', '1610612736', '1.5Gi'],
  ['requests.hugepages-2Mi', '357913941', '~341.33Mi'],
  ['requests.memory', '1536Mi', '1536Mi'],
  ['requests.memory', '100000m', '100000m'],
  ['requests.memory', '123456 bytes', '123456 bytes'],
  ['requests.cpu', '333334m', '333334m'],
  ['count/configmaps', '1000001', '1000001'],
]) {
  test(`${resource}=${amount} is shown as ${shown}`, t => t.is(readableAmount(resource, amount), shown));
}
