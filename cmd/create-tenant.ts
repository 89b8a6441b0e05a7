import type {Identity} from '../lib/compiler/model/types.js';
import {tenantEditor, tenantManifest} from '../lib/features/edit/tenant.js';
import {CannotTell} from '../lib/util/errors.js';
import type {Io} from '../lib/util/io.js';
import {formatData, isDataFormat} from '../lib/util/output.js';
import {shellWord} from '../lib/util/terminal.js';
import type {CreateOptions} from './create-namespace.js';
import {editInGit} from './shared/git-edit.js';
import {checkName, typeNamed} from './shared/reference.js';

export async function createTenant(name: string, options: CreateOptions, io: Io): Promise<number> {
  const {git, owner = [], output} = options;
  const stray = (['tenant', 'label', 'annotation', 'namespace'] as const).find(
    flag => options[flag] !== undefined,
  );
  if (stray)
    throw new CannotTell(
      `--${stray} does not go with "create tenant"`,
      stray === 'namespace' ? 'list its namespaces with --namespaces' : undefined,
    );
  if (owner.length === 0)
    throw new CannotTell('a tenant needs an owner', 'add --owner NAME, or --owner group/NAME');
  const namespaces = [...new Set(options.namespaces?.flatMap(list => list.split(',')))];
  for (const namespace of namespaces) checkName('namespace', namespace);
  const owners = [
    ...new Map(owner.map(parseOwner).map(each => [`${each.kind}/${each.name}`, each])).values(),
  ];

  const tenant = {name, owners, namespaces};
  if (git !== undefined) return editInGit(tenantEditor(tenant), {...options, git}, io);
  if (!isDataFormat(output))
    throw new CannotTell(
      'tenants come from Git, so this makes none on a cluster',
      'add --git DIR to commit its file, or -o yaml to print it',
    );
  io.stdout.write(formatData(tenantManifest(tenant), output));
  return 0;
}

/** A user's name may hold slashes and colons, as those from an OIDC issuer do. */
function parseOwner(text: string): Identity {
  const [, word, joint, rest = ''] = /^([^/:=]*)([/:=])(.*)$/s.exec(text) ?? [];
  const named = typeNamed(word);
  const type = named === 'user' || named === 'group' || named === 'serviceaccount' ? named : undefined;
  if (type && joint !== '/')
    throw new CannotTell(
      `--owner "${text}" would be a user of that very name`,
      `write ${shellWord(`${type}/${rest}`)}, or ${shellWord(`user/${text}`)} if you mean that`,
    );

  const account =
    type === 'serviceaccount' ? rest : type ? undefined : /^system:serviceaccount:(.*)$/s.exec(text)?.[1];
  if (account === undefined) {
    const name = type ? rest : text;
    if (name.trim() === '') throw new CannotTell('--owner needs a name');
    return {kind: type === 'group' ? 'Group' : 'User', name};
  }
  const [namespace = '', name, ...more] = account.split(/[/:]/);
  if (name === undefined || more.length > 0)
    throw new CannotTell(`--owner "${text}" names no ServiceAccount`, 'write sa/NAMESPACE/NAME');
  checkName('namespace', namespace);
  checkName('serviceaccount', name);
  return {kind: 'ServiceAccount', name: `system:serviceaccount:${namespace}:${name}`};
}
