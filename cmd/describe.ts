import {describeNamespace, describeTenant} from '../lib/features/describe/describe.js';
import {connect} from '../lib/kube/client/connect.js';
import type {ConnectionOptions} from '../lib/kube/client/options.js';
import type {Io} from '../lib/util/io.js';
import {painter} from '../lib/util/terminal.js';
import {printNotes} from './shared/notes.js';
import {parseReference} from './shared/reference.js';

export async function describe(
  first: string,
  second: string | undefined,
  options: ConnectionOptions,
  io: Io,
): Promise<number> {
  const {type, name} = parseReference(first, second, ['tenant', 'namespace']);
  const cluster = await connect(options, io.env);
  const paint = painter(io.stdout, io.env);
  const {text, unseen, warnings} =
    type === 'tenant'
      ? await describeTenant(cluster, name, paint)
      : await describeNamespace(cluster, name ?? cluster.namespace, paint);
  io.stdout.write(text);
  printNotes('note', unseen, io);
  printNotes('warning', warnings, io);
  return 0;
}
