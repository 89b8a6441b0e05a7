// What is made once for all test files, and how each starts a cluster from it.
import {ensureBinaries} from '../control-plane/build.js';
import {buildWithDocker, startKind} from './cluster/kind.js';
import {type RunningCluster, startNode} from './cluster/start.js';
import {buildImages} from './images/build.js';
import {checkMachine, Unfit} from './machine/requirements.js';
import {ensureTools, type Tools} from './machine/tools.js';

export type Setup = {on: 'node'; tools: Tools; images: string} | {on: 'kind'};
export type Skipped = {on: 'nothing'; reason: string};

/** Holds the `Setup` as JSON, on its way from run.ts to the test files. */
export const setupVariable = 'CAPSULE_NODE_SETUP';

export async function setUp(onKind: boolean): Promise<Setup | Skipped> {
  if (onKind) {
    ensureBinaries();
    buildWithDocker();
    return {on: 'kind'};
  }
  try {
    await checkMachine();
    const tools = ensureTools();
    return {on: 'node', tools, images: await buildImages(tools)};
  } catch (error) {
    if (error instanceof Unfit) return {on: 'nothing', reason: error.message};
    throw error;
  }
}

export async function startCluster(setup: Setup): Promise<RunningCluster> {
  return setup.on === 'kind' ? startKind() : startNode(setup.tools, setup.images);
}
