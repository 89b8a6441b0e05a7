import {connect} from '../lib/cluster/connect.js';
import type {ConnectionOptions} from '../lib/cluster/options.js';
import type {Io} from '../lib/io.js';
import {describeNamespace, describeTenant} from '../lib/owner/describe/describe.js';
import {parseReference} from '../lib/owner/reference.js';
import {painter} from '../lib/terminal.js';
import {printNotes} from './notes.js';

export async function describe(
  first: string,
  second: string | undefined,
  options: ConnectionOptions,
  io: Io,
): Promise<number> {
  const {type, name} = parseReference(first, second, ['tenant', 'namespace']);
  const cluster = await connect(options, io.env);
  const paint = painter(io.stdout, io.env);
  const {text, unseen} =
    type === 'tenant'
      ? await describeTenant(cluster, name, paint)
      : await describeNamespace(cluster, name ?? cluster.namespace, paint);
  io.stdout.write(text);
  printNotes('note', unseen, io);
  return 0;
}
