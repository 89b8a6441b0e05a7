// The parameters of the plugin. A typo in one would choose other objects, and Argo CD would prune the rest.
import type {Parts} from '../../compiler/render/parts.js';
import {Refusal} from '../../util/errors.js';
import {isRecord} from '../../util/json.js';

export type Parameters = Parts & {strict?: boolean};

export const announcements = [
  {
    name: 'tenant',
    title: 'Tenant',
    tooltip: 'Only the objects of this tenant. The shared part needs an Application of its own.',
    collectionType: 'string',
  },
  {
    name: 'shared',
    title: 'Shared part',
    tooltip: 'If true, only the objects that belong to no tenant: policies, CRDs and ClusterRoles.',
    itemType: 'boolean',
    collectionType: 'string',
    string: 'false',
  },
  {
    name: 'strict',
    title: 'Strict',
    tooltip: 'If true, a warning stops the sync as an error does.',
    itemType: 'boolean',
    collectionType: 'string',
    string: 'false',
  },
];

const parametersField = 'spec.source.plugin.parameters of the Application';

/** Reads `ARGOCD_APP_PARAMETERS`, which is `null` without parameters and unset without a plugin block. */
export function parametersIn(text: string | undefined): Parameters {
  const parameters: Parameters = {};
  for (const entry of entriesIn(text)) {
    const {name} = entry;
    if (name !== 'tenant' && name !== 'shared' && name !== 'strict')
      throw new Refusal(
        `the capsule plugin has no parameter ${JSON.stringify(name)}`,
        `use tenant, shared or strict in ${parametersField}`,
      );
    if (name in parameters)
      throw new Refusal(`the parameter "${name}" is given twice`, `remove one from ${parametersField}`);
    if (name === 'tenant') parameters.tenant = tenantsIn(entry);
    else parameters[name] = switchIn(entry, name);
  }
  return parameters;
}

function entriesIn(text: string | undefined): Record<string, unknown>[] {
  let entries: unknown;
  try {
    entries = JSON.parse(text || 'null') ?? [];
  } catch {
    entries = undefined;
  }
  if (Array.isArray(entries) && entries.every(isRecord)) return entries;
  throw new Refusal(
    'ARGOCD_APP_PARAMETERS is not a JSON list of parameters',
    'write it as Argo CD does: [{"name":"tenant","string":"solar"}]',
  );
}

function tenantsIn({string, array}: Record<string, unknown>): string[] {
  const names = [string || [], array ?? []].flat();
  if (names.length > 0 && names.every(name => typeof name === 'string' && name !== ''))
    return names as string[];
  throw new Refusal(
    'the parameter "tenant" names no tenant',
    `give it a name as its string, or remove it from ${parametersField}`,
  );
}

function switchIn({string}: Record<string, unknown>, name: string): boolean {
  if (string === 'true' || string === 'false') return string === 'true';
  throw new Refusal(
    `the parameter "${name}" is neither "true" nor "false"`,
    `set its string to one of them in ${parametersField}`,
  );
}
