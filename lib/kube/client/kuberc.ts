// kuberc's `credentialPluginPolicy`, which says what programs a kubeconfig may run.
import {existsSync} from 'node:fs';
import {homedir} from 'node:os';
import {basename, join, normalize} from 'node:path';
import which from 'which';
import {CannotTell, messageOf} from '../../util/errors.js';
import type {Io} from '../../util/io.js';
import {isRecord} from '../../util/json.js';
import {parseYaml, readText} from './kubectl-yaml.js';

/** The commands that the file allows, which are none under `DenyAll`. */
type PluginPolicy = {file: string; allowed: string[]};

const versions = ['kubectl.config.k8s.io/v1beta1', 'kubectl.config.k8s.io/v1alpha1'];

/**
 * The program to run for a kubeconfig's command, if kuberc allows it. It is looked up on our PATH, so that a PATH
 * which the kubeconfig sets for the plugin cannot put another program in the place of an allowed one.
 */
export function permittedProgram(command: string, env: Io['env'], installHint?: string): string {
  const locate = (name: string): string | null => which.sync(name, {path: env['PATH'], nothrow: true});
  const program = locate(command);
  const policy = pluginPolicy(env);
  if (!policy) return program ?? command;

  const {file, allowed} = policy;
  const plugin = `the kubeconfig's credential plugin ${command}`;
  const names = (entry: string): boolean =>
    entry === command ||
    (program !== null && basename(entry) === basename(command) && locate(entry) === program);
  if (!allowed.some(names)) {
    throw new CannotTell(
      `${plugin} is not allowed by credentialPluginPolicy in ${file}`,
      'if you trust it, set the policy to Allowlist and add the command to credentialPluginAllowlist',
    );
  }
  if (!program) throw new CannotTell(`${plugin} cannot be run: there is no such program`, installHint);
  return program;
}

/** Undefined if every plugin may run. */
export function pluginPolicy(env: Io['env']): PluginPolicy | undefined {
  const named = env['KUBERC'];
  if (named === 'off' || env['KUBECTL_KUBERC']?.toLowerCase() === 'false') return undefined;
  const file = named || join(env['HOME'] || homedir(), '.kube', 'kuberc');
  if (!named && !existsSync(file)) return undefined;
  try {
    const text = readText(file);
    const preference = text
      .split(/^---.*$/m)
      .map(preferenceIn)
      .find(Boolean);
    // kubectl passes over a broken default file with a warning. We do so only if no policy is lost by it.
    if (!preference && (named ? text.trim() : /^[^#\n]*credentialPlugin/m.test(text)))
      throw new Error(`it holds no valid Preference of ${versions[0]}`);
    const allowed = preference && preference['apiVersion'] === versions[0] && allowedBy(preference);
    return allowed ? {file, allowed} : undefined;
  } catch (error) {
    throw new CannotTell(
      `cannot tell from the kuberc ${file} which credential plugins may run: ${messageOf(error)}`,
      'correct the file, or name another in KUBERC',
    );
  }
}

/** kubectl takes the first document that it understands, so that one file can serve several of its releases. */
function preferenceIn(text: string): Record<string, unknown> | undefined {
  try {
    const value = parseYaml(text);
    const known =
      isRecord(value) && value['kind'] === 'Preference' && versions.includes(`${value['apiVersion']}`);
    return known ? value : undefined;
  } catch {
    return undefined;
  }
}

function allowedBy(preference: Record<string, unknown>): string[] | undefined {
  const policy = preference['credentialPluginPolicy'] ?? '';
  const list = preference['credentialPluginAllowlist'] ?? undefined;
  if (policy !== 'Allowlist') {
    if (policy !== '' && policy !== 'AllowAll' && policy !== 'DenyAll')
      throw new Error('credentialPluginPolicy is not AllowAll, DenyAll or Allowlist');
    if (list !== undefined) throw new Error('credentialPluginAllowlist needs the policy Allowlist');
    return policy === 'DenyAll' ? [] : undefined;
  }
  if (!Array.isArray(list) || list.length === 0) throw new Error('credentialPluginAllowlist lists nothing');
  return list.map((entry: unknown, index) => {
    // `name` is the older spelling of `command`.
    const {name, command} = isRecord(entry) ? entry : {name: undefined, command: undefined};
    const text = command || name;
    if (typeof text !== 'string' || normalize(text) !== text || (name && name !== text))
      throw new Error(`credentialPluginAllowlist[${index}] needs one command, as a name or a clean path`);
    return text;
  });
}
