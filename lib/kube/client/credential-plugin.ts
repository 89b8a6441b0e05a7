// Runs the program that a kubeconfig names under `exec`, with the facts and the terminal that kubectl gives it.
import {spawn} from 'node:child_process';
import {buffer} from 'node:stream/consumers';
import {CannotTell, messageOf} from '../../util/errors.js';
import type {Io} from '../../util/io.js';
import {isRecord} from '../../util/json.js';
import {dataOrFile} from './files.js';
import type {ExecEntry, KubeconfigTarget} from './kubeconfig.js';
import {decodeText, parseYaml} from './kubectl-yaml.js';
import {permittedProgram} from './kuberc.js';

export type PluginCredentials = {token?: string; cert?: string; key?: string; expires: number};

export async function runPlugin(
  exec: ExecEntry,
  target: KubeconfigTarget,
  env: Io['env'],
): Promise<PluginCredentials> {
  const failure = (what: string, fix?: string): CannotTell =>
    new CannotTell(`the kubeconfig's credential plugin ${exec.command} ${what}`, fix);
  if (!exec.command) throw new CannotTell("the kubeconfig's credential plugin names no command");
  const installHint = exec.installHint?.trim();
  const program = permittedProgram(exec.command, env, installHint);

  const interactive = exec.interactiveMode !== 'Never' && process.stdin.isTTY === true;
  if (exec.interactiveMode === 'Always' && !interactive) throw failure('needs a terminal');
  const spec = {interactive, ...(exec.provideClusterInfo && {cluster: clusterInfo(target)})};
  const {ending, output} = await run(program, exec.args ?? [], interactive, {
    ...env,
    ...Object.fromEntries((exec.env ?? []).map(({name, value}) => [name, value ?? ''])),
    KUBERNETES_EXEC_INFO: JSON.stringify({kind: 'ExecCredential', apiVersion: exec.apiVersion, spec}),
  }).catch((error: unknown) => {
    throw failure(`cannot be run: ${messageOf(error)}`, installHint);
  });
  if (ending !== 0)
    throw failure(typeof ending === 'number' ? `failed with exit code ${ending}` : `was ended by ${ending}`);

  const status = statusIn(output);
  if (!status) throw failure('printed no ExecCredential', 'have it print only that, as JSON or YAML');
  const [token, cert, key, expiry] = [
    'token',
    'clientCertificateData',
    'clientKeyData',
    'expirationTimestamp',
  ].map(field => (status[field] ? String(status[field]) : undefined));
  if (!token && !(cert && key)) throw failure('gave neither a token nor a certificate and key');
  return {token, cert, key, expires: Date.parse(expiry ?? '') || Infinity};
}

async function run(
  program: string,
  args: string[],
  interactive: boolean,
  env: Io['env'],
): Promise<{ending: number | string | null; output: Buffer}> {
  const child = spawn(program, args, {stdio: [interactive ? 'inherit' : 'ignore', 'pipe', 'inherit'], env});
  const ended = new Promise<number | string | null>((resolve, reject) =>
    child.on('error', reject).on('close', (code, signal) => resolve(code ?? signal)),
  );
  const [ending, output] = await Promise.all([ended, buffer(child.stdout)]);
  return {ending, output};
}

/** JSON is YAML too. */
function statusIn(output: Buffer): Record<string, unknown> | undefined {
  try {
    const printed = parseYaml(decodeText(output));
    return isRecord(printed) && isRecord(printed['status']) ? printed['status'] : undefined;
  } catch {
    return undefined;
  }
}

function clusterInfo({cluster}: KubeconfigTarget): object {
  const {extensions, 'certificate-authority': file, ...rest} = cluster;
  const authority = dataOrFile(cluster['certificate-authority-data'], file);
  return {
    ...rest,
    'certificate-authority-data': authority && Buffer.from(authority).toString('base64'),
    config: extensions?.find(({name}) => name === 'client.authentication.k8s.io/exec')?.extension,
  };
}
