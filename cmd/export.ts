import {existsSync, mkdirSync, readdirSync, writeFileSync} from 'node:fs';
import {dirname, join} from 'node:path';
import {compile} from '../lib/compiler/compile.js';
import {type CapsuleDifference, differencesOf} from '../lib/features/migrate/export/differences.js';
import {repositoryFiles} from '../lib/features/migrate/export/files.js';
import {takeSnapshot} from '../lib/features/migrate/export/snapshot.js';
import {connect} from '../lib/kube/client/connect.js';
import type {ConnectionOptions} from '../lib/kube/client/options.js';
import {formatDiagnostic} from '../lib/util/diagnostic.js';
import {messageOf, Refusal} from '../lib/util/errors.js';
import type {Io} from '../lib/util/io.js';
import {printable, shellWord} from '../lib/util/terminal.js';
import {plural, someOf} from '../lib/util/text.js';

export type ExportOptions = ConnectionOptions & {output?: 'json'; withSecrets?: boolean};

const headings = {
  differs: 'Enforced differently',
  'needs-webhook': 'Only with the webhook',
  lacking: 'Not supported',
  'left-out': 'Not written',
};

export async function exportCluster(folder: string, options: ExportOptions, io: Io): Promise<number> {
  onDisk(folder, () => {
    // Hidden entries may stay, so that it can be a fresh clone.
    if (existsSync(folder) && readdirSync(folder).some(name => !name.startsWith('.')))
      throw new Refusal(`${folder} is not empty`, 'name a new or empty folder');
  });
  const snapshot = await takeSnapshot(await connect(options, io.env), options.withSecrets);
  if (snapshot.tenants.length === 0) throw new Refusal('this cluster has no Tenant to export');
  const files = repositoryFiles(snapshot);
  onDisk(folder, () => {
    for (const [name, text] of files) {
      mkdirSync(dirname(join(folder, name)), {recursive: true});
      writeFileSync(join(folder, name), text, {flag: 'wx', ...(options.withSecrets && {mode: 0o600})});
    }
  });

  const {diagnostics, output} = await compile([folder], io);
  const differences = differencesOf(snapshot, output);
  if (options.output) {
    io.stdout.write(`${JSON.stringify({files: [...files.keys()], differences, diagnostics}, null, 2)}\n`);
  } else {
    io.stdout.write(formatDifferences(differences));
    io.stderr.write(diagnostics.map(formatDiagnostic).join(''));
  }

  const written = `${plural(snapshot.tenants.length, 'tenant')} and ${plural(snapshot.namespaces.length, 'namespace')}`;
  const next = output
    ? `Next: kubectl capsule apply ${shellWord(folder)} --adopt --dry-run`
    : `It does not render yet. Settle the errors, until this passes: kubectl capsule lint ${shellWord(folder)}`;
  io.stderr.write(`Wrote ${written} to ${printable(folder)}.\n${printable(next)}\n`);
  return output ? 0 : 1;
}

function onDisk(folder: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new Refusal(
      `cannot write to ${folder}: ${messageOf(error)}`,
      'name a new or empty folder that you may write to',
    );
  }
}

function formatDifferences(differences: CapsuleDifference[]): string {
  const entry = ({message, fix, tenants = []}: CapsuleDifference): string => {
    const names = someOf(tenants, 5);
    return `  - ${printable(names ? `${names}: ${message}` : message)}\n${fix ? `    fix: ${printable(fix)}\n` : ''}`;
  };
  return Object.entries(headings)
    .map(
      ([topic, heading]) => [heading, differences.filter(difference => difference.topic === topic)] as const,
    )
    .filter(([, entries]) => entries.length > 0)
    .map(([heading, entries]) => `${heading}:\n${entries.map(entry).join('')}\n`)
    .join('');
}
