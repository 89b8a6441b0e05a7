import anyTest from 'ava';
import {type Setup, setupVariable, type Skipped} from '../node/setup.js';
import {type NodeCluster, useNode} from './node.js';

const given = process.env[setupVariable];
if (!given) throw new Error('these tests need images: run `npm run test:node -- FILE`');

export const setup: Setup | Skipped = JSON.parse(given);

/** Declares a serial test, which is skipped where the machine cannot hold a node. */
export const test = setup.on === 'nothing' ? anyTest.serial.skip : anyTest.serial;

/** Starts a cluster before the file's first test, hands it to `prepare`, and stops it after the last. */
export function onNode(prepare: (cluster: NodeCluster) => Promise<void>) {
  if (setup.on === 'nothing') return;
  let cluster: NodeCluster | undefined;
  anyTest.before(async () => prepare((cluster = await useNode(setup as Setup))));
  anyTest.after.always(() => cluster?.stop());
}
