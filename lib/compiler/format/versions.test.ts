import test from 'ava';
import {storedLists, storedTables} from './namespace-data.js';
import {formatFor, isKnownFormat, knownFormats, newestFormat} from './versions.js';

/** Policies that are in use know these and no others, so this list never grows. */
const inFormat1 = `
  images registries pull-policies qos-classes schedulers resources resource-defaults storage-classes ingress-classes
  priority-classes runtime-classes gateway-classes device-classes service-types load-balancers external-names node-ports
  allowed-services external-ips service-keys hostnames allowed-hostnames wildcards metadata required-metadata
  metadata-defaults pod-metadata service-metadata namespace-keys owners named-subjects audiences tenant-namespaces
  shared-namespaces set-labels set-annotations selector-labels promotion declared-accounts slot-roles slot-role-holders
  image-prefixes image-exceptions node-selector default-storage-class default-ingress-class default-priority-class
  default-runtime-class default-gateway-class default-device-class budgets live-shares live-namespaces live-owners
  live-classes`
  .trim()
  .split(/\s+/);

test('a table or list that format 1 lacks has a later format', t => {
  const names = Object.entries({...storedTables, ...storedLists}).flatMap(([name, {since}]) =>
    since === 1 ? [name] : [],
  );
  t.deepEqual(names.sort(), inFormat1.sort());
});

test('a Namespace gets the lowest format that covers what it uses', t => {
  const required = new Map([
    ['a', 1],
    ['b', 2],
    ['c', 3],
  ]);
  t.is(formatFor({}, required), '1');
  t.is(formatFor({a: '', other: ''}, required), '1');
  t.is(formatFor({b: '', a: ''}, required), '2');
  t.is(formatFor({a: '', c: '', b: ''}, required), '3');
});

test('every format up to the newest is known, and no other', t => {
  t.deepEqual(
    [knownFormats[0], knownFormats.at(-1), knownFormats.length],
    ['1', newestFormat, Number(newestFormat)],
  );
  for (const format of [undefined, '', '0', '01', String(Number(newestFormat) + 1)])
    t.false(isKnownFormat(format));
});
