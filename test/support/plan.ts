import {Readable} from 'node:stream';
import {compile} from '../../lib/compiler/compile.js';
import {planOf} from '../../lib/features/plan/plan.js';
import {stateOfRevision} from '../../lib/features/plan/state.js';
import {formatDiagnostic} from '../../lib/util/diagnostic.js';

export const user = (name: string) => ({kind: 'User', name});

export const tenant = (spec: object = {}, name = 'solar') => ({
  apiVersion: 'capsule.clastix.io/v1beta2',
  kind: 'Tenant',
  metadata: {name},
  spec: {owners: [user('alice')], ...spec},
});

export const namespace = (name: string, of = 'solar', labels = {}) => ({
  apiVersion: 'v1',
  kind: 'Namespace',
  metadata: {name, labels: {'capsule.clastix.io/tenant': of, ...labels}},
});

export async function compiled(objects: object[]) {
  const stdin = Readable.from([Buffer.from(objects.map(object => JSON.stringify(object)).join('\n---\n'))]);
  const {output, diagnostics} = await compile(['-'], {stdin, env: {}});
  if (!output) throw new Error(diagnostics.map(formatDiagnostic).join(''));
  return output;
}

export async function planBetween(before: object[], after: object[]) {
  return planOf(stateOfRevision(await compiled(before)), stateOfRevision(await compiled(after)));
}
