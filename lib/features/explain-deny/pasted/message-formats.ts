// How each part of the API server words a refusal, and what can be said from the words alone.
import {isOurPolicy} from '../../../compiler/format/names.js';
import type {AccessAttributes} from '../../../kube/core/rbac.js';
import {escalationAdvice} from '../../check/explain/explain.js';
import {advice, type FieldEdit} from '../../check/explain/types.js';
import type {Finding} from '../../check/findings.js';
import {limitRange, limitRatio, quotaExceeded, quotaUnstated} from './amounts.js';
import {capsuleFinding, isCapsuleHook} from './capsule.js';
import {parseViolations} from './own-policies.js';
import {
  budgetSpent,
  budgetWarning,
  dryRunShort,
  dryRunWarning,
  isOwnHook,
  ownRefusal,
} from './own-webhook.js';
import {podSecurity} from './pod-security.js';
import {readEngine} from './policy-engines.js';

export type Denial = {
  /** Empty where the error does not say. */
  subject: {kind: string; name: string; namespace?: string};
  finding: Finding;
  /** A warning refuses nothing, and a webhook that is down has not judged the request. */
  effect?: 'warning' | 'unjudged';
  /** What an object must hold to be refused in the same way. */
  example?: FieldEdit[];
  asked?: {username: string; access: AccessAttributes};
  /** Where a workload's manifest has the Pod's fields, such as `spec.template.`. */
  template?: string;
  /** For our webhook's warning. With no amounts, it says that only a dry run lacks these resources. */
  budget?: {resources: string[]; left?: string; whole?: string};
};

export type ParsedDenial = Omit<Denial, 'subject' | 'finding'> & {
  subject?: Partial<Denial['subject']>;
  finding: Omit<Finding, 'message'> & {message?: string};
};

export type MessageMatch = {
  head: RegExpExecArray;
  /** What follows the head: as one sentence, and with all the lines up to the next message. */
  rest: string;
  body: string;
  subject: Denial['subject'];
  /** Whether a workload's controller sent the request. */
  isOfController: boolean;
};
type MessageFormat = {start: RegExp; isFreeText?: true; read(words: MessageMatch): ParsedDenial[]};

export const withheld = 'its words are withheld, since they may quote the Secret';

export const messageFormats: MessageFormat[] = [
  {
    start:
      /(ValidatingAdmissionPolicy|policy) '([^' ]{1,253})'(?: with binding '([^' ]{1,253})')? denied request: /,
    isFreeText: true,
    read: policy,
  },
  {
    start:
      /Validation failed for (ValidatingAdmissionPolicy) '([^' ]{1,253})' with binding '([^' ]{1,253})': /,
    isFreeText: true,
    read: words => policy(words).map(part => (part.subject ? part : {...part, effect: 'warning'})),
  },
  {start: /admission webhook "([^" ]{0,253})" denied the request:?/, isFreeText: true, read: webhook},
  {start: /failed calling (?:admission )?webhook "([^" ]{1,253})":? ?/, isFreeText: true, read: webhookDown},
  {start: /admission webhook "([^" ]{1,253})" does not support dry run/, isFreeText: true, read: noDryRun},
  {start: budgetSpent, read: budgetWarning},
  {start: dryRunShort, read: dryRunWarning},
  {
    start:
      /User "([^"]{1,500})" cannot (\w{1,50}) (?:path "([^"]{1,500})"|resource "([^"/]{1,253})(?:\/([^"]{1,253}))?" in API group "([^"]{0,253})" (?:in the namespace "([^"]{1,63})"|at the cluster scope))/,
    read: rbac,
  },
  // So the server worded it before 1.12, with the group after the resource.
  {
    start:
      /User "([^"]{1,500})" cannot (\w{1,50}) ()([a-z]{1,63})(?:\/([a-z]{1,63}))?(?:\.([a-z0-9.]{1,253}))? (?:in the namespace "([^"]{1,63})"|at the cluster scope)/,
    read: rbac,
  },
  {
    start:
      /user "([^"]{1,500})" \(groups=[^)]{0,2000}\) is attempting to grant RBAC permissions not currently held:/,
    read: escalation,
  },
  {start: /exceeded quota: ([\w.:-]{1,253}), /, read: quotaExceeded},
  {start: /failed quota: ([\w.:-]{1,253}): must specify /, read: quotaUnstated},
  {
    start:
      /(maximum|minimum) (\S{1,253}) usage per (\w{1,30}) is (\S{1,40}?)(?:, but (\w{1,9}) is ([\w.+-]{0,40}\w)|\. +No (\w{1,9}) is specified)/,
    read: limitRange,
  },
  {
    start:
      /(?<![\w./-])([\w./-]{1,253}) max limit to request ratio per (\w{1,30}) is (\S{1,40}), but (?:provided ratio is [\d.]{0,40}\d|no \w{1,9} is specified or \w{1,9} is 0)/,
    read: limitRatio,
  },
  {start: /(violates|would violate) PodSecurity "([^"]{1,40})": ?/, read: podSecurity},
];

function policy({
  head: [start, type, name = '', binding],
  rest,
  subject,
  isOfController,
}: MessageMatch): ParsedDenial[] {
  const isMutating = type === 'policy';
  const stage = isMutating ? 'mutating-policy' : 'validating-policy';
  const by = {kind: `${isMutating ? 'Mutating' : 'Validating'}AdmissionPolicy`, name, binding};
  const ours = isOurPolicy(name) ? parseViolations(rest, by, isOfController && subject.kind === 'Pod') : [];
  if (ours.length > 0) return ours;
  const problem = subject.kind === 'Secret' ? withheld : rest;
  return [
    {
      finding: {
        stage,
        problem,
        message: start + problem,
        by,
        // A policy that failed to run asks nothing of the manifest.
        fixes: /resulted in error|^failed to configure|^compilation error/.test(rest) ? undefined : [asAsked],
        administrator: `change the policy ${name}, or its binding`,
      },
    },
  ];
}

const asAsked = advice('change the manifest as the message asks');

function webhook({
  head: [start, name = ''],
  rest,
  body,
  subject,
  isOfController,
}: MessageMatch): ParsedDenial[] {
  const by = {kind: 'admission webhook', name};
  const paragraphs = body.trim().split('\n\n');
  // A message that ends with a colon goes on after the blank line.
  const words = paragraphs.splice(0, paragraphs[0]?.endsWith(':') ? 2 : 1).join('\n');
  // Terraform says there which of its resources failed.
  const hasMore = /^(?!with \S+,)\w/.test(paragraphs.join('').trim());
  if (isOwnHook(name)) return ownRefusal(words.replaceAll('\n', ' '), by);
  if (isCapsuleHook(name)) return [{finding: {stage: 'webhook', problem: rest, by, ...capsuleFinding(rest)}}];

  const objections = readEngine(body, isOfController);
  const whole: ParsedDenial = {
    finding: {
      stage: 'webhook',
      problem: words || 'the text holds no reason after "denied the request"',
      message: `${start} ${words}`,
      remarks: [
        'a webhook is a program outside the API server, so its rules cannot be read',
        ...(hasMore ? ['what follows the blank line was not taken for a part of its message'] : []),
      ],
      administrator: `see why ${name || 'the webhook'} objects, if its message does not say`,
    },
  };
  return (objections.length > 0 ? objections : [whole]).map(each => {
    const isSecret = (each.subject?.kind ?? subject.kind) === 'Secret';
    return {
      ...each,
      finding: {
        ...each.finding,
        by: each.finding.by ?? by,
        ...(isSecret && {problem: withheld, message: withheld}),
      },
    };
  });
}

function noDryRun({head: [, name]}: MessageMatch): ParsedDenial[] {
  const problem = `this is no denial: the webhook ${name} takes no dry run, until an administrator sets its sideEffects to None`;
  return [{effect: 'unjudged', finding: {stage: 'webhook', problem}}];
}

function webhookDown({head: [, name], rest}: MessageMatch): ParsedDenial[] {
  const problem = `this is no denial: the webhook ${name} did not answer (${rest}); try again, or tell an administrator`;
  return [{effect: 'unjudged', finding: {stage: 'webhook', problem}}];
}

function rbac({
  head: [problem, username = '', verb = '', path, resource, subresource, group, namespace],
  rest,
  subject,
}: MessageMatch): ParsedDenial[] {
  // After a colon, the authorizer says why.
  const why = /^: (.+)/.exec(rest)?.[1];
  const refused = {kind: '', name: '', namespace};
  if (why?.includes('GKE Warden')) {
    const remarks = ['GKE itself refuses this, so no binding allows it'];
    const fixes = [advice('leave that object out, or put it in a namespace of your own')];
    return [{finding: {stage: 'rbac', problem: `${problem}: ${why}`, remarks, fixes}, subject: refused}];
  }
  const ofMissingRole = /role\.rbac\.authorization\.k8s\.io "[^"]*" not found/.test(why ?? '')
    ? ['a binding gives the caller a role that does not exist; correcting its name may be all that is needed']
    : [];
  const access = {
    verb,
    path: path || undefined,
    group: group ?? (path ? undefined : ''),
    resource,
    subresource,
    namespace,
    name: subject.name || undefined,
  };
  return [
    {
      finding: {
        stage: 'rbac',
        problem,
        message: problem,
        remarks: why ? [`the authorizer adds: ${why}`, ...ofMissingRole] : undefined,
      },
      asked: {username, access},
      subject: refused,
    },
  ];
}

function escalation({head: [start], body}: MessageMatch): ParsedDenial[] {
  const rules = body.replace(/\s+/g, ' ').match(/\{(?:APIGroups|NonResourceURLs):[^}]*\}/g) ?? [];
  const remarks = /resolution errors: .*/.exec(body) ?? undefined;
  return [
    {
      finding: {
        stage: 'escalation',
        problem: [start, ...rules].join('\n'),
        remarks: remarks && [...remarks],
        ...escalationAdvice,
      },
    },
  ];
}
