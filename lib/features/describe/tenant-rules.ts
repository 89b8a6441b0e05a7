import type {Enforce, Rule} from '../../compiler/model/types.js';
import {formatSelector} from '../../kube/core/selector.js';
import type {LabelSelector} from '../../kube/core/types.js';
import {orList} from '../../util/text.js';

type Match = {exact?: string[]; exp?: string; negate?: boolean; policy?: string[]};

/** One thing that a rule does, such as `deny` and `Service types NodePort`. */
export type RuleEffect = {verb: string; what: string};

/** Empty for a selector that selects everything. */
export function labelledWith(selector: LabelSelector | undefined): string {
  const terms = formatSelector(selector);
  return terms && ` labelled ${terms}`;
}

function matchWords({exact = [], exp, negate, policy}: Match): string {
  const values = orList([...exact, ...(exp ? [`matching ${exp}`] : [])]);
  const pulled = policy?.length ? ` (pull policy ${orList(policy)})` : '';
  const not = exact.length > 0 ? 'other than ' : 'not ';
  return `${negate ? not : ''}${values}${pulled}`;
}

const targetWords: Record<string, string> = {
  pod: 'the Pod itself',
  initcontainers: 'init containers',
  ephemeralcontainers: 'ephemeral containers',
  volumes: 'image volumes',
};

export function formatTargets(targets: string[]): string {
  return orList(
    targets.map(target => target.replace('pod/', '')).map(target => targetWords[target] ?? target),
  );
}

/** What a rule enforces, a line for each kind of value. Rights and quota have sections of their own. */
export function effectsOf({enforce, audience}: Rule): RuleEffect[] {
  if (!enforce) return [];
  const callers = audience?.map(({kind, name}) => (kind === 'Custom' ? name : `${kind} ${name}`)) ?? [];
  const forWhom = callers.length > 0 ? `, when the caller is ${orList(callers)}` : '';
  return [...valueEffects(enforce), ...resourceEffects(enforce), ...metadataEffects(enforce)].map(
    ({verb, what}) => ({verb, what: what + forWhom}),
  );
}

function inTargets({workloads}: Enforce): string {
  return workloads?.targets?.length ? ` in ${formatTargets(workloads.targets)}` : '';
}

function valueEffects(enforce: Enforce): RuleEffect[] {
  const {action = 'deny', workloads, services, ingress} = enforce;
  const ports = services?.nodePorts?.ports?.map(({from, to}) => (from === to ? `${from}` : `${from}-${to}`));
  const lists: [noun: string, values: string[] | undefined, where?: string][] = [
    ['images', workloads?.registries?.map(matchWords), inTargets(enforce)],
    ['QoS classes', workloads?.qosClasses, inTargets(enforce).replace(' in ', ' of Pods with ')],
    ['schedulers', workloads?.schedulers?.map(matchWords)],
    ['Service types', services?.types],
    ['load balancer addresses in', services?.loadBalancers?.cidrs],
    ['external names', services?.externalNames?.hostnames?.map(matchWords)],
    ['node ports', ports],
    [
      'hostnames',
      ingress?.types?.length ? ingress.hostnames?.map(matchWords) : [],
      ` on ${orList(ingress?.types ?? [])}`,
    ],
  ];
  return lists.flatMap(([noun, values, where = '']) =>
    values?.length ? [{verb: action, what: `${noun} ${orList(values)}${where}`}] : [],
  );
}

function resourceEffects(enforce: Enforce): RuleEffect[] {
  const {requests = {}, limits = {}} = enforce.workloads?.resources ?? {};
  const entries = [
    ...Object.entries(requests).map(([name, entry]) => ({...entry, noun: `the ${name} request`})),
    ...Object.entries(limits).map(([name, entry]) => ({...entry, noun: `the ${name} limit`})),
  ];
  return entries
    .map(({noun, policy, value}) => resourceEffect(noun, policy, value, enforce.action))
    .map(({verb, what}) => ({verb, what: what + inTargets(enforce).replace(' in ', ', in ')}));
}

export function resourceEffect(
  noun: string,
  policy: string,
  value: unknown,
  action: string | undefined,
): RuleEffect {
  switch (policy) {
    case 'Default':
      return {verb: 'set', what: `${noun} to ${value} if it is absent`};
    case 'Remove':
      return {verb: 'remove', what: noun};
    case 'MatchRequest':
      return {verb: 'set', what: `${noun} to the request`};
    case 'Ratio':
      return {
        verb: action === 'audit' ? 'audit' : 'hold',
        what: `${noun} within ${value} times the request, and set it so if it is absent`,
      };
    default:
      return {verb: 'keep', what: `${noun} as it is written`};
  }
}

function metadataEffects({action = 'deny', metadata = []}: Enforce): RuleEffect[] {
  return metadata.flatMap(({kinds, labels = {}, annotations = {}}) => {
    const where = ` on ${kinds.includes('*') ? 'every kind' : orList(kinds)}`;
    const keys = [
      ...Object.entries(labels).map(([key, entry]) => ({...entry, noun: `label ${key}`})),
      ...Object.entries(annotations).map(([key, entry]) => ({...entry, noun: `annotation ${key}`})),
    ];
    return keys.flatMap(({noun, values = [], required, managed, default: fallback}) => {
      const effects: RuleEffect[] = [];
      if (required && action === 'allow') effects.push({verb: 'require', what: noun + where});
      if (values.length > 0)
        effects.push({
          verb: action,
          what: `${noun} with the value ${orList(values.map(matchWords))}${where}`,
        });
      if (managed !== undefined) effects.push({verb: 'set', what: `${noun} to "${managed}"${where}`});
      if (fallback !== undefined)
        effects.push({verb: 'set', what: `${noun} to "${fallback}"${where} if it is absent`});
      return effects;
    });
  });
}
