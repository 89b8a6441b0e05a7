import {cannotTell, fail} from '../failure.js';
import {scanCost} from '../limits.js';
import {trimSpace} from '../text.js';
import type {Authorize, AuthorizerCheck, Json, ResourceAttributes} from '../types.js';
import {Boxed, type Value} from '../values.js';
import {dns1123Label, dns1123Subdomain} from './formats.js';
import {overload, type Overload} from './overload.js';

const Authorizer = 'kubernetes.authorization.Authorizer';
const PathCheck = 'kubernetes.authorization.PathCheck';
const GroupCheck = 'kubernetes.authorization.GroupCheck';
const ResourceCheck = 'kubernetes.authorization.ResourceCheck';
const DecisionType = 'kubernetes.authorization.Decision';

type Attributes = Partial<ResourceAttributes & Pick<AuthorizerCheck, 'serviceAccount'> & {path: string}>;

const blank: ResourceAttributes = {group: '', resource: '', subresource: '', namespace: '', name: ''};

/** A question in the making, from `authorizer` up to the call of `check`. */
class Builder extends Boxed {
  constructor(
    readonly type: string,
    readonly authorize: Authorize,
    readonly attributes: Attributes,
    readonly request?: Attributes,
  ) {
    super();
  }
  with(type: string, more: Attributes): Builder {
    return new Builder(type, this.authorize, {...this.attributes, ...more});
  }
  override field(name: string): Value | undefined {
    if (name !== 'requestResource' || this.type !== Authorizer) return undefined;
    return this.with(ResourceCheck, {
      ...blank,
      ...(this.request ?? cannotTell("the request's resource is not known")),
    });
  }
  toJson(): Json {
    return {...this.attributes};
  }
}

class Decision extends Boxed {
  readonly type = DecisionType;
  constructor(
    readonly allowed: boolean,
    readonly reason?: string,
  ) {
    super();
  }
  toJson(): Json {
    return {allowed: this.allowed};
  }
}

/** The `authorizer` input. `request` describes the request itself, for `authorizer.requestResource`. */
export function authorizer(authorize: Authorize, request?: Partial<ResourceAttributes>): unknown {
  return new Builder(Authorizer, authorize, {}, request);
}

function check({authorize, attributes}: Builder, verb: string): Decision {
  const answer = authorize({...attributes, verb} as AuthorizerCheck);
  return 'unknown' in answer ? cannotTell(answer.unknown) : new Decision(answer.allowed, answer.reason);
}

function serviceAccount(builder: Builder, namespace: string, name: string): Builder {
  if (dns1123Subdomain(name).length > 0) fail('Invalid service account name');
  if (dns1123Label(namespace).length > 0) fail('Invalid service account namespace');
  return builder.with(Authorizer, {serviceAccount: {namespace, name}});
}

function required(what: string, text: string): string {
  return trimSpace(text) === '' ? fail(`${what} must not be empty`) : text;
}

const selectorTraits = {
  since: 32,
  cost: (_: Builder, {length}: string) => 10 + scanCost(length) + Math.ceil(length / 2) * 50,
};

export const authorization: Overload[] = [
  overload(`.serviceAccount(${Authorizer}, string, string): ${Authorizer}`, serviceAccount),
  overload(`.path(${Authorizer}, string): ${PathCheck}`, (builder: Builder, path: string) =>
    builder.with(PathCheck, {path: required('path', path)}),
  ),
  overload(`.group(${Authorizer}, string): ${GroupCheck}`, (builder: Builder, group: string) =>
    builder.with(GroupCheck, {...blank, group}),
  ),
  overload(`.resource(${GroupCheck}, string): ${ResourceCheck}`, (builder: Builder, resource: string) =>
    builder.with(ResourceCheck, {resource: required('resource', resource)}),
  ),
  ...['subresource', 'namespace', 'name', 'fieldSelector', 'labelSelector'].map(key =>
    overload(
      `.${key}(${ResourceCheck}, string): ${ResourceCheck}`,
      (builder: Builder, text: string) => builder.with(ResourceCheck, {[key]: text}),
      key.endsWith('Selector') ? selectorTraits : {},
    ),
  ),
  ...[PathCheck, ResourceCheck].map(each =>
    overload(`.check(${each}, string): ${DecisionType}`, check, {cost: () => 350_000}),
  ),
  overload(`.allowed(${DecisionType}): bool`, ({allowed}: Decision) => allowed),
  overload(
    `.reason(${DecisionType}): string`,
    ({reason}: Decision) => reason ?? cannotTell("the authorizer's reason is not known"),
  ),
  overload(`.errored(${DecisionType}): bool`, () => false),
  overload(`.error(${DecisionType}): string`, () => ''),
];
