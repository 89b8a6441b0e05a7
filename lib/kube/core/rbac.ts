import type {PolicyRule} from './types.js';

/** By name or with a wildcard. */
export const listsOrWildcard = (items: string[] | undefined, item: string): boolean =>
  items !== undefined && (items.includes('*') || items.includes(item));

export function ruleAllows(rule: PolicyRule, access: AccessAttributes): boolean {
  const {verb, path, group = '', resource = '', subresource, name = ''} = access;
  if (!listsOrWildcard(rule.verbs, verb)) return false;
  if (path !== undefined) {
    return (rule.nonResourceURLs ?? []).some(
      url => url === path || (url.endsWith('*') && path.startsWith(url.replace(/\*+$/, ''))),
    );
  }
  const matchesResource = subresource
    ? listsOrWildcard(rule.resources, `${resource}/${subresource}`) ||
      listsOrWildcard(rule.resources, `*/${subresource}`)
    : listsOrWildcard(rule.resources, resource);
  const matchesName = !rule.resourceNames?.length || rule.resourceNames.includes(name);
  return matchesResource && matchesName && listsOrWildcard(rule.apiGroups, group);
}

/** What `wanted` grants that `held` does not, with the verbs of one resource in one rule. */
export function uncoveredRules(held: readonly PolicyRule[], wanted: readonly PolicyRule[]): PolicyRule[] {
  const missing = new Map<string, PolicyRule>();
  for (const rule of wanted) {
    for (const [part, access] of partsOf(rule)) {
      const verbs = (rule.verbs ?? []).filter(verb => !held.some(own => ruleAllows(own, {...access, verb})));
      if (verbs.length === 0) continue;
      const key = JSON.stringify(part);
      missing.set(key, {...part, verbs: [...new Set([...(missing.get(key)?.verbs ?? []), ...verbs])]});
    }
  }
  return [...missing.values()];
}

function* partsOf(rule: PolicyRule): Generator<[Omit<PolicyRule, 'verbs'>, Omit<AccessAttributes, 'verb'>]> {
  for (const group of rule.apiGroups ?? []) {
    for (const written of rule.resources ?? []) {
      const [resource, subresource] = written.split('/');
      for (const name of rule.resourceNames?.length ? rule.resourceNames : [undefined]) {
        const part = {apiGroups: [group], resources: [written], ...(name && {resourceNames: [name]})};
        yield [part, {group, resource, subresource, name}];
      }
    }
  }
  for (const path of rule.nonResourceURLs ?? []) yield [{nonResourceURLs: [path]}, {path}];
}

/** A question to the authorizer. `path` stands in place of a resource, for URLs such as `/healthz`. */
export type AccessAttributes = {
  verb: string;
  group?: string;
  resource?: string;
  subresource?: string;
  namespace?: string;
  name?: string;
  path?: string;
};
