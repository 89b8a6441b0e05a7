import {isKnownFormat, knownFormats, newestFormat} from '../lib/compiler/format/versions.js';
import {connect} from '../lib/kube/client/connect.js';
import type {ConnectionOptions} from '../lib/kube/client/options.js';
import {type Installation, installationOf} from '../lib/tenancy/installation.js';
import {withoutOurObjects} from '../lib/tenancy/rights.js';
import type {Io} from '../lib/util/io.js';
import {formatData, isDataFormat} from '../lib/util/output.js';
import {printable} from '../lib/util/terminal.js';
import {orList} from '../lib/util/text.js';
import manifest from '../package.json' with {type: 'json'};
import {printNotes} from './shared/notes.js';

export type VersionOptions = ConnectionOptions & {client?: boolean; output?: string};

export async function version(options: VersionOptions, io: Io): Promise<number> {
  const {output} = options;
  const client = {version: manifest.version, format: newestFormat};
  // As kubectl does, print the client's version even when there is no cluster.
  if (!output) io.stdout.write(`Client Version: v${client.version}\nClient Format: ${client.format}\n`);

  const cluster = options.client ? undefined : await askCluster(options, io);
  if (isDataFormat(output)) io.stdout.write(formatData({client, cluster}, output));
  else if (cluster) io.stdout.write(describeCluster(cluster));

  if (cluster?.format !== undefined && !isKnownFormat(cluster.format)) {
    const advice = 'use the release that rendered the cluster';
    printNotes(
      'warning',
      [`this program reads format ${orList(knownFormats)}, not ${cluster.format}; ${advice}`],
      io,
    );
  }
  return 0;
}

async function askCluster(options: ConnectionOptions, io: Io): Promise<Installation> {
  const cluster = await connect(options, io.env);
  const installation = await installationOf(cluster);
  if (installation.runner === 'none') throw withoutOurObjects(cluster);
  return installation;
}

function describeCluster({runner, format, webhook}: Installation): string {
  if (runner === 'capsule') return 'Cluster Format: none, since Capsule runs this cluster\n';
  const formatLine = `Cluster Format: ${printable(format ?? 'unknown, since you can read none of our objects')}\n`;
  return webhook === undefined ? formatLine : `${formatLine}Cluster Webhook: ${webhook ? 'on' : 'off'}\n`;
}
