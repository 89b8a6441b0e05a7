// The tokens of an `oidc` auth-provider in its kubeconfig. Many providers accept a refresh token only once, so
// keeping the next one to ourselves would log kubectl out.
import {rmSync, statSync, writeFileSync} from 'node:fs';
import {poll} from '../../util/async.js';
import {CannotTell, messageOf} from '../../util/errors.js';
import {valueAt} from '../../util/field-path.js';
import {isRecord} from '../../util/json.js';
import {unicodeEscape} from '../../util/text.js';
import {yamlDocument} from '../../util/yaml-writer.js';
import type {AuthProviderEntry} from './kubeconfig.js';
import {parseYaml, readText} from './kubectl-yaml.js';

export type Tokens = {'id-token': string; 'refresh-token': string};

const lockTimeout = 2000;

/** What the file holds now. Nothing if it can no longer be read, as when it was a pipe. */
export function storedTokens(provider: AuthProviderEntry): Partial<Tokens> {
  try {
    const file = provider.origin?.file ?? '';
    if (!statSync(file).isFile()) return {};
    const config = configIn(parseYaml(readText(file)), provider) ?? {};
    const keys = ['id-token', 'refresh-token'].filter(key => typeof config[key] === 'string');
    return Object.fromEntries(keys.map(key => [key, config[key]]));
  } catch {
    return {};
  }
}

/** Writes the file anew, in place and under the lock file that kubectl takes. */
export async function saveTokens(provider: AuthProviderEntry, tokens: Tokens): Promise<void> {
  if (!provider.origin) return;
  const {file} = provider.origin;
  const lock = `${file}.lock`;

  // All in one go, so that an interrupt is unlikely to leave the lock behind.
  const save = async (): Promise<boolean> => {
    try {
      writeFileSync(lock, '', {flag: 'wx'});
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
      throw error;
    }
    try {
      const text = readText(file);
      const kubeconfig = parseYaml(text);
      const config = configIn(kubeconfig, provider);
      if (!config) return true;
      Object.assign(config, tokens);
      writeFileSync(file, text.trimStart().startsWith('{') ? asJson(kubeconfig) : yamlDocument(kubeconfig));
      return true;
    } finally {
      rmSync(lock, {force: true});
    }
  };

  try {
    if (!statSync(file).isFile()) throw new Error('it is no regular file');
    if (!(await poll(save, lockTimeout))) throw new Error(`${lock} exists`);
  } catch (error) {
    throw new CannotTell(
      `cannot save the new OIDC refresh-token in ${file}: ${messageOf(error)}`,
      'make the file and its folder writable, remove a lock that no kubectl holds, and log in again',
    );
  }
}

/** kubectl reads JSON as YAML, which refuses these characters or takes them for line breaks. */
function asJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2).replace(/[\u007f-\u009f\u2028\u2029]/g, unicodeEscape)}\n`;
}

/** Undefined if the user has gone, or now logs in elsewhere. */
function configIn(kubeconfig: unknown, provider: AuthProviderEntry): Record<string, unknown> | undefined {
  const users = valueAt(kubeconfig, ['users']);
  const isOurs = (entry: unknown): boolean =>
    String(valueAt(entry, ['name']) ?? '') === provider.origin?.user;
  const config = valueAt(Array.isArray(users) && users.find(isOurs), ['user', 'auth-provider', 'config']);
  return isRecord(config) && config['idp-issuer-url'] === provider.config?.['idp-issuer-url']
    ? config
    : undefined;
}
