import {describeNamespace, describeTenant} from '../lib/features/describe/describe.js';
import {formatPage, pageData} from '../lib/features/describe/layout.js';
import {connect} from '../lib/kube/client/connect.js';
import type {ConnectionOptions} from '../lib/kube/client/options.js';
import type {Io} from '../lib/util/io.js';
import {formatData, isDataFormat} from '../lib/util/output.js';
import {painter} from '../lib/util/terminal.js';
import {printNotes} from './shared/notes.js';
import {parseReference} from './shared/reference.js';

export type DescribeOptions = ConnectionOptions & {output?: string};

export async function describe(
  first: string,
  second: string | undefined,
  options: DescribeOptions,
  io: Io,
): Promise<number> {
  const {type, name} = parseReference(first, second, ['tenant', 'namespace']);
  const cluster = await connect(options, io.env);
  const paint = painter(io.stdout, io.env);
  const screen = {paint, columns: (io.stdout.isTTY && io.stdout.columns) || undefined};
  const {page, unseen, warnings} =
    type === 'tenant'
      ? await describeTenant(cluster, name, screen)
      : await describeNamespace(cluster, name ?? cluster.namespace, screen);
  const {output} = options;
  io.stdout.write(isDataFormat(output) ? formatData(pageData(page), output) : formatPage(page, paint));
  printNotes('note', unseen, io);
  printNotes('warning', warnings, io);
  return 0;
}
