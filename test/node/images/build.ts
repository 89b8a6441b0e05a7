import {execFileSync} from 'node:child_process';
import {realpathSync} from 'node:fs';
import {join} from 'node:path';
import {scratchFolder} from '../../control-plane/daemon.js';
import {startIsolated, typeScript} from '../machine/isolate.js';
import type {Tools} from '../machine/tools.js';
import type {BuildOrder} from './buildah.js';

/** Builds plugin/Dockerfile on stand-ins. Returns a folder of image archives, which is removed at the end. */
export async function buildImages(tools: Tools): Promise<string> {
  process.stderr.write('Building plugin/Dockerfile on stand-ins for its base images\n');
  const npm = execFileSync('sh', ['-c', 'command -v npm'], {encoding: 'utf8'}).trim();
  const order: BuildOrder = {
    tools,
    npmFolder: join(realpathSync(process.env['npm_execpath'] ?? npm), '../..'),
    output: scratchFolder('capsule-images-').path,
  };
  const command = typeScript(new URL('buildah.ts', import.meta.url), JSON.stringify(order));
  const {code, output} = await startIsolated(command, tools.env).ended;
  if (code !== 0) throw new Error(`the image does not build:\n${output}`);
  return order.output;
}
