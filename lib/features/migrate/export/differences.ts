// What will be enforced differently once the exported repository replaces Capsule.
import type {Output} from '../../../compiler/compile.js';
import {annotationKeys, labelKeys} from '../../../compiler/format/keys.js';
import {hasAnchor} from '../../../compiler/model/pattern.js';
import type {Tenant} from '../../../compiler/model/types.js';
import {isKind, kinds} from '../../../kube/core/kinds.js';
import {groupBy} from '../../../util/group-by.js';
import {plural} from '../../../util/text.js';
import type {ApplyWarning} from '../../apply/plan.js';
import {quotaBelowUse} from '../../apply/usage.js';
import {capsuleTenantOf} from '../adopt/capsule-objects.js';
import {replicationDifferences} from './replications.js';
import type {CapsuleSnapshot} from './snapshot.js';

export type CapsuleDifference = ApplyWarning & {
  topic: 'differs' | 'needs-webhook' | 'lacking' | 'left-out';
  tenants?: string[];
};

/** Differences that hold for each tenant that `applies` to. */
const byField: (Omit<CapsuleDifference, 'tenants'> & {applies(spec: Tenant['spec']): unknown})[] = [
  {
    topic: 'differs',
    applies: spec => spec.containerRegistries,
    message: 'under containerRegistries, an image with no registry counts as docker.io; Capsule refuses it',
  },
  {
    topic: 'differs',
    applies: spec =>
      spec.rules?.some(({enforce}) => enforce?.action !== 'allow' && enforce?.workloads?.registries),
    message: 'a deny or audit rule also sees an image under its full name, so docker.io/.* now matches nginx',
  },
  {
    topic: 'differs',
    applies: spec =>
      spec.rules?.some(({enforce}) => enforce?.workloads?.qosClasses && enforce.workloads.targets),
    message:
      'a QoS rule with targets applies only to Pods that have such a target; Capsule ignores the targets',
  },
  {
    topic: 'differs',
    applies: spec => Object.keys(spec.nodeSelector ?? {}).length > 0,
    message:
      'a Pod that contradicts nodeSelector is refused, whether or not the PodNodeSelector plugin is on',
  },
  {
    topic: 'differs',
    applies: spec =>
      (spec.resourceQuotas?.items?.length && spec.resourceQuotas.scope !== 'Namespace') ||
      spec.rules?.some(({quota}) => quota?.length),
    message: "a tenant-wide quota is split evenly between the tenant's namespaces",
    fix: `state other shares in a Namespace's annotation ${annotationKeys.quotaShare}, or turn on the webhook, which moves unused share`,
  },
  {
    topic: 'needs-webhook',
    applies: spec => spec.rules?.some(({enforce}) => enforce?.action === 'audit'),
    message: 'Events for audit rules; without it a match gives a warning and an audit annotation',
  },
];

export function differencesOf(snapshot: CapsuleSnapshot, output: Output | undefined): CapsuleDifference[] {
  const {tenants, namespaces, accounts, configuration, unsupported: lacking} = snapshot;
  const cordoned = new Set(tenants.filter(({spec}) => spec.cordoned).map(({metadata}) => metadata.name));
  const found: (CapsuleDifference | false | undefined)[] = [
    ...byField.map(({applies, ...difference}) => {
      const names = tenants.filter(({spec}) => applies(spec)).map(({metadata}) => metadata.name);
      return names.length > 0 && {...difference, tenants: names};
    }),
    ...tenants.flatMap(unanchoredPatterns),
    ...overdrawnQuotas(snapshot, output),
    ...namespaces.map(
      namespace =>
        namespace.metadata.labels?.[labelKeys.cordoned] === 'true' &&
        !cordoned.has(capsuleTenantOf(namespace) ?? '') && {
          topic: 'differs' as const,
          message: `namespace "${namespace.metadata.name}" is cordoned by its own label, which only an administrator can remove from now on`,
        },
    ),
    {
      topic: 'differs',
      message:
        'the exported namespaces, with their labels and annotations, come from Git: owners can no longer delete them or change those keys',
      fix: 'remove from the files the keys that owners should keep changing',
    },
    {
      topic: 'differs',
      message:
        "a new RoleBinding may name only the tenant's own ServiceAccounts and those that its Tenant names",
      fix: 'list namespaces such as monitoring under sharedNamespaces in capsule.yaml',
    },
    accounts.length > 0 && {
      topic: 'differs',
      message: `Git now declares ${plural(accounts.length, 'promoted ServiceAccount')}, which owners can neither change nor demote on the cluster`,
      fix: 'use kubectl capsule demote --git',
    },
    ...replicationDifferences(snapshot),
    {
      topic: 'needs-webhook',
      message:
        'owners creating namespaces themselves; without it they go through Git, with kubectl capsule create namespace --git',
    },
    configuration?.spec.allowServiceAccountPromotion && {
      topic: 'needs-webhook',
      message: 'promotion by label alone; without it owners run kubectl capsule promote',
    },
    {topic: 'needs-webhook', message: 'the check that a claim takes only a volume of its own tenant'},
    ...[...groupBy(lacking, ({kind}) => kind)].map(([kind, objects]) => ({
      topic: 'lacking' as const,
      message: `${plural(objects.length, `${kind} object`)}, saved in not-supported.yaml; what Capsule made from them stays, and is no longer kept up`,
    })),
  ];
  return found.filter((difference): difference is CapsuleDifference => Boolean(difference));
}

/** The patterns that Capsule matches anywhere in a value and we against all of it, since their match admits. */
function unanchoredPatterns({metadata, spec}: Tenant): CapsuleDifference[] {
  const found: CapsuleDifference[] = [];
  const visit = (value: unknown, path: string, action: string): void => {
    if (Array.isArray(value)) return value.forEach((item, index) => visit(item, `${path}[${index}]`, action));
    if (typeof value !== 'object' || value === null) return;
    const record = value as Record<string, unknown>;
    const here = path.endsWith('.enforce') ? String(record['action'] ?? 'deny') : action;
    for (const [key, item] of Object.entries(record)) {
      const admits =
        key === 'allowedRegex' ||
        path.includes('.requiredMetadata.') ||
        (key === 'exp' && (here === 'allow') !== (record['negate'] === true));
      if (typeof item !== 'string') visit(item, `${path}.${key}`, here);
      else if (admits && item && !hasAnchor(item) && !/^\.[*+](.*\.\*)?$/.test(item)) {
        found.push({
          topic: 'differs',
          tenants: [metadata.name],
          message: `${path}.${key}: '${item}' has to match a whole value; Capsule lets it match any part`,
          fix: `if that was meant, write '.*(?:${item}).*'`,
        });
      }
    }
  };
  visit({...spec, data: undefined}, 'spec', 'deny');
  return found;
}

function overdrawnQuotas({quotas}: CapsuleSnapshot, output: Output | undefined): CapsuleDifference[] {
  const live = groupBy(quotas, ({metadata}) => metadata.namespace);
  return [...(output?.tenants ?? [])].flatMap(([tenant, objects]) =>
    objects
      .filter(object => isKind(object, kinds.resourceQuota))
      .flatMap(quota => quotaBelowUse(quota, namespace => live.get(namespace) ?? []))
      .map(({namespace, resource, used, hard}) => ({
        topic: 'differs' as const,
        tenants: [tenant],
        message: `namespace "${namespace}" uses ${used} of ${resource} and would get a share of ${hard}: nothing is evicted, but nothing new would be admitted`,
        fix: `give it more with the annotation ${annotationKeys.quotaShare}: "${resource}=${used}"`,
      })),
  );
}
