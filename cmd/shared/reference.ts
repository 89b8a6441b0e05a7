import {isDnsLabel, isDnsSubdomain} from '../../lib/kube/core/names.js';
import {CannotTell} from '../../lib/util/errors.js';

const spellings = {
  namespace: ['namespace', 'namespaces', 'ns'],
  tenant: ['tenant', 'tenants', 'tnt', 'tenant.capsule.clastix.io', 'tenants.capsule.clastix.io'],
  serviceaccount: ['serviceaccount', 'serviceaccounts', 'sa'],
  promotion: ['promotion', 'promotions'],
  access: ['access'],
  user: ['user', 'users'],
  group: ['group', 'groups'],
};

export type ReferenceType = keyof typeof spellings;

export function typeNamed(word: string | undefined): ReferenceType | undefined {
  const lower = word?.toLowerCase() ?? '';
  return (Object.keys(spellings) as ReferenceType[]).find(type => spellings[type].includes(lower));
}

/** Reads `sa robot`, `sa/robot` or a bare `sa`, as kubectl does. Wrong usage exits 2, as a wrong flag does. */
export function parseReference<T extends ReferenceType>(
  first: string,
  second: string | undefined,
  types: readonly T[],
): {type: T; name: string | undefined} {
  const [, word = first, joined] = /^([^/]*)\/(.*)$/s.exec(first) ?? [];
  const type = types.find(candidate => candidate === typeNamed(word));
  if (!type) {
    const choices = types.map(name => (spellings[name][2] ? `${name} (${spellings[name][2]})` : name));
    throw new CannotTell(
      `"${word}" is not a type that this command takes`,
      `name one first: ${choices.join(', ')}`,
    );
  }
  if (joined !== undefined && second !== undefined) {
    throw new CannotTell(`"${first}" has a name already, so "${second}" is one too many`);
  }
  const name = joined ?? second;
  if (name !== undefined) checkName(type, name);
  return {type, name};
}

export function parseNamedReference<T extends ReferenceType>(
  first: string,
  second: string | undefined,
  types: readonly T[],
): {type: T; name: string} {
  const {type, name} = parseReference(first, second, types);
  if (name === undefined) throw new CannotTell(`which ${type}?`, `add its name: ${first} NAME`);
  return {type, name};
}

export function checkName(type: ReferenceType, name: string): void {
  // RBAC takes any text as the name of a person.
  if ((type === 'user' || type === 'group') && name !== '') return;
  const isNamespace = type === 'namespace';
  // A tenant's name is the value of a label.
  const longest = isNamespace || type === 'tenant' ? 63 : 253;
  if (name.length <= longest && (isNamespace ? isDnsLabel(name) : isDnsSubdomain(name))) return;
  const characters = isNamespace ? 'digits and "-"' : 'digits, "-" and "."';
  throw new CannotTell(
    `"${name}" cannot be the name of a ${type}`,
    `use up to ${longest} lower-case letters, ${characters}, with a letter or digit at each end`,
  );
}
