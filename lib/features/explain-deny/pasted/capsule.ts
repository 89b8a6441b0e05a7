// Refusals by the webhooks of Capsule itself, which reads a Tenant otherwise than our policies do.
import {matchesAnywhere, patternProblem} from '../../../compiler/model/pattern.js';
import {valueLists} from '../../../compiler/model/rule-kinds/index.js';
import type {Matcher} from '../../../compiler/model/rule-kinds/matcher.js';
import {actionOf} from '../../../compiler/model/rule-kinds/rows.js';
import {formatMatcher} from '../../../compiler/model/rule-kinds/wording.js';
import type {KubeObject} from '../../../kube/core/object.js';
import {formatSelector, selects} from '../../../kube/core/selector.js';
import {orList} from '../../../util/text.js';
import type {EvaluationContext} from '../../check/results.js';
import type {RuleStep} from '../../check/explain/types.js';
import {type Finding, ruleSourceOf} from '../../check/findings.js';
import {unquote} from './unquote.js';

type Known = [words: RegExp, field: string, remark?: string];

const byRules =
  'under Capsule the last rule that matches decides, a pattern matches anywhere in the value as written, and one allow rule refuses all that no rule matches';
const configuration = 'the CapsuleConfiguration';

/** A group named `value` holds what was refused. */
const known: Known[] = [
  [
    /^(?<path>\S+) reference (?<value>".*?") uses pullPolicy/,
    'rules',
    'only the allow entry that wins has its policy list read',
  ],
  [/^(?<path>\S+) reference (?<value>".*?") is denied by registry rule/, 'rules', byRules],
  [/^metadata \w+ ".*" is required at (?<path>\S+)/, 'rules'],
  [/^[\w ]+ (?<value>".*?") at (?<path>\S+) is (denied|not allowed) by namespace rule/, 'rules', byRules],
  [/^workload resource |hostname is required at|loadBalancer service requires/, 'rules'],
  [
    /resource exceeds GlobalResourceQuota/,
    'rules',
    "a rule's quota is one sum over all the namespaces that it selects",
  ],
  [
    /image (?<value>\S+) is missing repository/,
    'containerRegistries',
    'Capsule does not read a short name as one on docker.io: write the registry',
  ],
  [
    /image (?<value>\S+) registry is forbidden/,
    'containerRegistries',
    'Capsule takes the first segment of the image for its registry, even "library"',
  ],
  [/ImagePullPolicy (?<value>\S+) for container/, 'imagePullPolicies'],
  [/Priority Class/, 'priorityClasses'],
  [/Runtime Class/, 'runtimeClasses'],
  [/Storage Class/, 'storageClasses'],
  [/Ingress Class/, 'ingressOptions.allowedClasses'],
  [/Gateway Class/, 'gatewayOptions.allowedClasses', 'Capsule names the Gateway here, not its class'],
  [/Device ?Class/, 'deviceClasses'],
  [/^Hostnames .* are not valid|empty hostname is not allowed/, 'ingressOptions.allowedHostnames'],
  [
    /hostname (?<value>\S+) is already used/,
    'ingressOptions.hostnameCollisionScope',
    'another Ingress has the same host and path',
  ],
  [
    /Wildcard denied/,
    'ingressOptions.allowWildcardHostnames',
    'wildcards are off unless the Tenant turns them on',
  ],
  [/^(?<value>\w+) service types are forbidden/, 'serviceOptions.allowedServices'],
  [/external IPs/, 'serviceOptions.externalIPs'],
  [/^namespace labels validation failed/, 'namespaceOptions.forbiddenLabels'],
  [/^namespace annotations validation failed/, 'namespaceOptions.forbiddenAnnotations'],
  [/labels validation failed/, 'serviceOptions.forbiddenLabels'],
  [/annotations validation failed/, 'serviceOptions.forbiddenAnnotations'],
  [/^required (label|annotation)/, 'namespaceOptions.requiredMetadata'],
  [/Cannot exceed Namespace quota/, 'namespaceOptions.quota', 'the tenant has as many namespaces as it may'],
  [/is enforced via tenant/, 'nodeSelector'],
  [/is cordoned/, 'cordoned', "a cordoned tenant takes no writes from Capsule's users"],
  [/tenant is protected/, 'preventDeletion'],
  [
    /promotion is disabled for this tenant/,
    'permissions.allowOwnerPromotion',
    'it is off too if the Tenant has no permissions block',
  ],
  [/promotion is disabled/, `allowServiceAccountPromotion in ${configuration}`],
  [/not allowed to promote/, 'owners', 'only an owner may write an account that has a promotion label'],
  [
    /name must start with|tenant prefix|prefix used doesn't match/,
    `forceTenantPrefix in the Tenant or ${configuration}`,
    'the name has to start with that of the tenant and a dash',
  ],
  [/namespaces with name matching/, `protectedNamespaceRegex in ${configuration}`],
  [
    /Unable to assign namespace/,
    '',
    'you own several tenants: name one in the label capsule.clastix.io/tenant, or as the prefix of the name',
  ],
  [
    /any Tenant assigned|non-owned Tenant|only tenant owners|denied patch request/,
    'owners',
    "an owner has to be named in the Tenant, and be one of Capsule's users as well",
  ],
  [
    /patched into a tenant|tenant ownership|migrated between|not owned by any tenant/,
    '',
    'only an administrator moves a namespace into or out of a tenant',
  ],
  [
    /PersistentVolume|not yet existing PV/,
    '',
    "a claim may name only a volume that exists and has its tenant's label",
  ],
  [/controller managed/, '', 'Capsule made this object from the Tenant, so the change belongs in the Tenant'],
  [/Unable to update node/, `nodeMetadata in ${configuration}`],
];

export function isCapsuleHook(name: string): boolean {
  return /\.(projectcapsule\.dev|capsule\.clastix\.io)$/.test(name);
}

function lookUp(text: string): {field: string; remark?: string; path?: string; value?: string} {
  const [words, field = '', remark] = known.find(([each]) => each.test(text)) ?? [];
  const {path, value} = words?.exec(text)?.groups ?? {};
  return {field, remark, path, value: value?.startsWith('"') ? unquote(value) : value};
}

export function capsuleFinding(text: string): Partial<Finding> {
  const {field, remark, path, value} = lookUp(text);
  return {
    path,
    value,
    remarks: remark ? [remark] : undefined,
    administrator: field ? `change ${field}${field.includes(' ') ? '' : ' in the Tenant'}` : undefined,
  };
}

/** Adds what the Tenant tells: where the field is written, and the rules as Capsule decides them. */
export function withCapsuleTenant(
  finding: Finding,
  kind: string,
  context: EvaluationContext,
  namespace: KubeObject | undefined,
): Finding {
  const {field, path = '', value = ''} = lookUp(finding.problem);
  if (!field || field.includes(' ')) return finding;
  const holds = ({exact = [], exp, negate = false}: Matcher): boolean =>
    (exact.includes(value) || Boolean(exp && !patternProblem(exp) && matchesAnywhere(exp, value))) !== negate;

  const steps = (context.tenant?.spec.rules ?? []).flatMap(
    ({enforce, namespaceSelector, audience}, index): RuleStep[] => {
      const entries =
        enforce && value ? valueLists.flatMap(([, list]) => list.capsuleMatchers(enforce, path, kind)) : [];
      const action = actionOf(enforce);
      if (entries.length === 0 || action === 'audit') return [];
      const values = entries.map(entry => formatMatcher(entry, 'list'));
      const step = {
        field: `rules[${index}]`,
        action,
        values: values.join(', '),
        at: ruleSourceOf(context, namespace, `rules[${index}]`)?.at,
      };
      const wouldMatch = entries.some(holds);
      if (!selects(namespaceSelector, namespace?.metadata.labels))
        return [
          {
            ...step,
            effect: 'elsewhere',
            narrowedBy: 'namespaceSelector',
            only: `where ${formatSelector(namespaceSelector)}`,
            wouldMatch,
          },
        ];
      if (audience?.length)
        return [
          {
            ...step,
            effect: 'elsewhere',
            narrowedBy: 'audience',
            only: `to ${orList(audience.map(each => `${each.kind} ${each.name}`))}`,
            wouldMatch,
          },
        ];
      return [{...step, effect: wouldMatch ? 'overridden' : 'misses'}];
    },
  );
  const last = steps.findLast(({effect}) => effect === 'overridden');
  // The error does not say who sent the request, and the Tenant may have changed since.
  const agrees = /denied by/.test(finding.problem)
    ? last?.action === 'deny'
    : !last && /not allowed by/.test(finding.problem);
  const rules = steps.map((step): RuleStep => (step === last ? {...step, effect: 'decides'} : step));
  return {
    ...finding,
    rules: agrees && rules.length > 0 ? rules : undefined,
    rule: ruleSourceOf(context, namespace, agrees && last ? last.field : field),
  };
}
