// A refusal by Pod Security: a list of checks, each with its details in brackets.
import {podSecurityAdvice} from '../../check/explain/explain.js';
import {advice} from '../../check/explain/types.js';
import type {MessageMatch, ParsedDenial} from './message-formats.js';

/** By the server's name for each check. `%s` stands for the containers that it names. */
const fixes: Record<string, string> = {
  'allowPrivilegeEscalation != false': 'set securityContext.allowPrivilegeEscalation to false in %s',
  'unrestricted capabilities':
    'set securityContext.capabilities.drop to ["ALL"] in %s, and add none but NET_BIND_SERVICE',
  'non-default capabilities': 'take those out of securityContext.capabilities.add in %s',
  'runAsNonRoot != true':
    'set securityContext.runAsNonRoot to true in %s; the image must run as a user other than root',
  'runAsUser=0': 'set securityContext.runAsUser to another user than 0 in %s',
  seccompProfile: 'set securityContext.seccompProfile.type to RuntimeDefault in %s',
  privileged: 'remove securityContext.privileged from %s',
  'host namespaces': 'remove those fields from the Pod',
  'hostPath volumes': 'use a claim or an emptyDir in place of each',
  'restricted volume types': 'use a claim or an emptyDir in place of each',
  hostPort: 'remove hostPort from the ports of %s, and use a Service',
  procMount: 'remove securityContext.procMount from %s',
  seLinuxOptions: 'remove securityContext.seLinuxOptions from %s',
  'forbidden sysctls': "take those out of the Pod's securityContext.sysctls",
  'forbidden AppArmor profile': 'use the AppArmor profile RuntimeDefault',
  'forbidden AppArmor profiles': 'use the AppArmor profile RuntimeDefault',
  hostProcess: 'remove securityContext.windowsOptions.hostProcess from %s',
  'probe or lifecycle host': 'remove host from the probes and lifecycle handlers of %s',
};

/** Details may hold brackets and commas themselves. */
const checkSyntax = /,? *([A-Za-z][\w !=-]{0,60}?) ?(\((?:[^()]|\([^()]*\))*\))/y;

function placeIn(details: string): string {
  const names = [...details.matchAll(/containers? ((?:"[^"]*"(?:, ?)?)+)/g)].flatMap(
    ([, list = '']) => list.match(/"[^"]*"/g) ?? [],
  );
  const containers = [...new Set(names)];
  const places = [
    ...(/(\(|; )pod (must|set|and)/.test(details) ? ['the Pod'] : []),
    ...(containers.length > 0
      ? [`container${containers.length > 1 ? 's' : ''} ${containers.join(', ')}`]
      : []),
  ];
  return places.join(' and ') || 'each container';
}

export function podSecurity({head: [start, verb], body, rest}: MessageMatch): ParsedDenial[] {
  const text = body.replace(/\s+/g, ' ').trim();
  const checks: {name: string; details: string}[] = [];
  let end = 0;
  checkSyntax.lastIndex = 0;
  for (
    let found;
    (end === 0 || text[end] === ',') && (found = checkSyntax.exec(text));
    end = checkSyntax.lastIndex
  )
    checks.push({name: found[1] ?? '', details: found[2] ?? ''});

  // Whatever stands where another check should is one that was cut off.
  const cut = end === 0 ? rest : /^, ?([^,]{1,300})/.exec(text.slice(end))?.[1];
  const isCut = cut !== undefined || text[end] === ',';
  if (cut !== undefined) checks.push({name: cut.replace(/ ?\(.*/, ''), details: /\(.*/.exec(cut)?.[0] ?? ''});

  const isRefusal = verb === 'violates';
  return checks.map(({name, details}, index) => {
    const fix = Object.hasOwn(fixes, name) ? fixes[name]?.replace('%s', () => placeIn(details)) : undefined;
    const last = [
      ...(isCut ? ['the text breaks off here, so there may be more reasons'] : []),
      ...(isRefusal
        ? []
        : ["a warning refuses nothing, but a namespace that enforces this level refuses a workload's Pods"]),
    ];
    return {
      effect: isRefusal ? undefined : 'warning',
      finding: {
        stage: 'pod-security',
        problem: `${start}${name} ${details}`.trim(),
        remarks: index === checks.length - 1 && last.length > 0 ? last : undefined,
        fixes: fix ? [advice(fix)] : undefined,
        administrator: isRefusal ? podSecurityAdvice(undefined) : undefined,
      },
    };
  });
}
