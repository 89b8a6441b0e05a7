import {CannotTell} from '../lib/util/errors.js';
import type {Io} from '../lib/util/io.js';
import type {CreateOptions} from './create-namespace.js';
import {parseNamedReference} from './shared/reference.js';

export async function create(
  first: string,
  second: string | undefined,
  options: CreateOptions,
  io: Io,
): Promise<number> {
  const {type, name} = parseNamedReference(first, second, ['namespace', 'tenant']);
  if (type === 'tenant') return (await import('./create-tenant.js')).createTenant(name, options, io);
  if (options.owner || options.namespaces)
    throw new CannotTell(`${options.owner ? '--owner' : '--namespaces'} goes with "create tenant"`);
  return (await import('./create-namespace.js')).createNamespace(name, options, io);
}
