import {CannotTell, Refusal} from '../../util/errors.js';
import {kindInfo, type KindInfo, kinds, versionPath} from '../core/kinds.js';
import type {KubeObject, TypeMeta} from '../core/object.js';
import type {PolicyRule, UserInfo} from '../core/types.js';
import {ApiError, hasStatus, ignoreStatus} from './api-error.js';
import type {HttpMethod, Impersonation, RequestOptions, Transport} from './transport.js';

/** What names one object. Any `KubeObject` is one. */
export type ObjectRef = TypeMeta & {metadata: {name: string; namespace?: string}};

export function refTo({apiVersion, kind}: TypeMeta, name: string, namespace?: string): ObjectRef {
  return {apiVersion, kind, metadata: {name, namespace}};
}

export type ListOptions = {
  /** Without it, every namespace. */
  namespace?: string;
  labelSelector?: string;
  fieldSelector?: string;
  metadataOnly?: boolean;
};

export type WriteOptions = {
  dryRun?: boolean;
  subresource?: string;
  fieldManager?: string;
  fieldValidation?: 'Ignore' | 'Warn' | 'Strict';
  /** Has the server answer with metadata alone. */
  metadataOnly?: boolean;
  onWarning?: (text: string) => void;
};

export type DeleteOptions = WriteOptions & {
  preconditions?: {uid?: string; resourceVersion?: string};
  propagationPolicy?: 'Background' | 'Foreground' | 'Orphan';
};

export type ServerVersion = {
  gitVersion: string;
  /** The release that it behaves as, such as `1.36`. */
  release: string;
  minor: number;
};

export type RulesReview = {resourceRules: PolicyRule[]; incomplete: boolean; evaluationError?: string};
export type ResourceAction = {
  verb: string;
  group?: string;
  resource: string;
  subresource?: string;
  namespace?: string;
  name?: string;
};

export const patchTypes = {
  json: 'application/json-patch+json',
  merge: 'application/merge-patch+json',
  strategic: 'application/strategic-merge-patch+json',
  apply: 'application/apply-patch+yaml',
};

/** The `Accept` header that asks for metadata alone. */
export const metadataAs = (kind: string): string =>
  `application/json;as=${kind};g=meta.k8s.io;v=v1,application/json`;

/** Requests for objects of any kind. All but `request` throw an `ApiError` for an answer that is no success. */
export class Client {
  readonly #known = new Map(Object.values(kinds).map(each => [`${each.apiVersion}/${each.kind}`, each]));
  readonly #discovering = new Map<string, Promise<KindInfo[] | undefined>>();

  /** Any request, whatever its status. It throws only when there is no answer, or the credentials are refused. */
  readonly request: Transport['send'];

  constructor(
    transport: Pick<Transport, 'send'>,
    /** That of `--namespace` or the context: where a namespaced object goes if it names none. */
    readonly namespace: string,
  ) {
    this.request = transport.send;
  }

  async get<T = KubeObject>(ref: ObjectRef, subresource?: string): Promise<T> {
    return this.call('GET', await this.pathOf(ref, subresource));
  }

  /** Undefined if there is no such object. */
  find<T = KubeObject>(ref: ObjectRef): Promise<T | undefined> {
    return ignoreStatus([404], this.get<T>(ref));
  }

  async list<T = KubeObject>(kind: TypeMeta, options: ListOptions = {}): Promise<T[]> {
    const items: T[] = [];
    try {
      await this.listPages<T>(kind, options, 2000, item => items.push(item));
    } catch (error) {
      if (!hasStatus(error, 410)) throw error;
      // The version that the pages belong to has expired. A list in one piece cannot be overtaken again.
      items.length = 0;
      await this.listPages<T>(kind, options, 0, item => items.push(item));
    }
    return items;
  }

  /**
   * Hands over the objects page by page, or with a limit of 0 all at once, and returns the list's resourceVersion.
   * After an `ApiError` with status 410, those handed over so far are no whole list, and the caller must start again.
   */
  async listPages<T = KubeObject>(
    {apiVersion, kind}: TypeMeta,
    {namespace, labelSelector, fieldSelector, metadataOnly}: ListOptions,
    limit: number,
    each: (item: T) => void,
  ): Promise<string> {
    type Page = {items: T[] | null; metadata: {resourceVersion: string; continue?: string}};
    const path = await this.collectionOf({apiVersion, kind}, namespace);
    const accept = metadataOnly ? metadataAs('PartialObjectMetadataList') : undefined;
    for (let next: string | undefined; ;) {
      const query = {labelSelector, fieldSelector, limit: limit || undefined, continue: next};
      const {items, metadata}: Page = await this.call<Page>('GET', path, {query, accept});
      // The items of a built-in list have no apiVersion or kind.
      for (const item of items ?? []) each({...item, apiVersion, kind});
      if (!metadata.continue) return metadata.resourceVersion;
      next = metadata.continue;
    }
  }

  async create<T = KubeObject>(object: KubeObject, options: WriteOptions = {}): Promise<T> {
    const path = options.subresource
      ? await this.pathOf(object, options.subresource)
      : await this.collectionOf(object, object.metadata.namespace ?? this.namespace);
    return this.#write('POST', path, {body: object}, options);
  }

  async replace<T = KubeObject>(object: KubeObject, options: WriteOptions = {}): Promise<T> {
    return this.#write('PUT', await this.pathOf(object, options.subresource), {body: object}, options);
  }

  async patch<T = KubeObject>(
    ref: ObjectRef,
    type: 'json' | 'merge' | 'strategic',
    body: unknown,
    options: WriteOptions = {},
  ): Promise<T> {
    const path = await this.pathOf(ref, options.subresource);
    return this.#write('PATCH', path, {body, contentType: patchTypes[type]}, options);
  }

  /** Server-side apply. It takes fields from other managers unless `force` is false. */
  async apply<T = KubeObject>(
    object: KubeObject,
    options: WriteOptions & {fieldManager: string; force?: boolean},
  ): Promise<T> {
    const request = {body: object, contentType: patchTypes.apply, query: {force: options.force ?? true}};
    return this.#write('PATCH', await this.pathOf(object, options.subresource), request, options);
  }

  /** False if it was gone already. */
  async delete(
    ref: ObjectRef,
    {preconditions, propagationPolicy, dryRun, onWarning}: DeleteOptions = {},
  ): Promise<boolean> {
    // With a body, the server does not look at the query.
    const body = {preconditions, propagationPolicy, dryRun: dryRun ? ['All'] : undefined};
    return (
      (await ignoreStatus([404], this.call('DELETE', await this.pathOf(ref), {body}, onWarning))) !==
      undefined
    );
  }

  async version(): Promise<ServerVersion> {
    const info = await this.call<Record<string, string | undefined>>('GET', '/version');
    // Managed clusters answer with minors such as "33+".
    const minor = parseInt(info['emulationMinor'] || info['minor'] || '');
    if (Number.isNaN(minor)) throw new CannotTell('the server does not say which Kubernetes release it is');
    return {gitVersion: info['gitVersion'] ?? '', release: `1.${minor}`, minor};
  }

  async whoAmI(): Promise<UserInfo> {
    const path = '/apis/authentication.k8s.io/v1/selfsubjectreviews';
    const {userInfo} = (await this.call<{status: {userInfo: UserInfo}}>('POST', path, {body: {}})).status;
    return {...userInfo, groups: userInfo.groups ?? []};
  }

  async can(action: ResourceAction): Promise<boolean> {
    const path = '/apis/authorization.k8s.io/v1/selfsubjectaccessreviews';
    const body = {spec: {resourceAttributes: action}};
    return (await this.call<{status: {allowed: boolean}}>('POST', path, {body})).status.allowed;
  }

  /** `can` for someone else, which takes an administrator's rights. */
  async allows({user, groups}: Impersonation, action: ResourceAction): Promise<boolean> {
    const path = '/apis/authorization.k8s.io/v1/subjectaccessreviews';
    const body = {spec: {user, groups, resourceAttributes: action}};
    return (await this.call<{status: {allowed: boolean}}>('POST', path, {body})).status.allowed;
  }

  /** The caller's cluster-wide rules, then those in the namespace, which need not exist. */
  async rulesIn(namespace: string): Promise<RulesReview> {
    const path = '/apis/authorization.k8s.io/v1/selfsubjectrulesreviews';
    const {status} = await this.call<{status: RulesReview}>('POST', path, {body: {spec: {namespace}}});
    return {...status, resourceRules: status.resourceRules ?? []};
  }

  /** What the server has in one API version, without subresources. Undefined if it does not serve that version. */
  discover(apiVersion: string): Promise<KindInfo[] | undefined> {
    const ask = async (): Promise<KindInfo[] | undefined> => {
      type Listed = {resources?: {name: string; kind: string; namespaced: boolean}[]};
      const listed = await ignoreStatus([404], this.call<Listed>('GET', versionPath(apiVersion)));
      return listed?.resources
        ?.filter(({name}) => !name.includes('/'))
        .map(({name, kind, namespaced}) => kindInfo(apiVersion, kind, name, namespaced));
    };
    // Shared only while under way: a CRD may arrive at any time.
    const answer =
      this.#discovering.get(apiVersion) ?? ask().finally(() => this.#discovering.delete(apiVersion));
    this.#discovering.set(apiVersion, answer);
    return answer;
  }

  /** Throws an `ApiError` with status 404 for a kind that the server lacks. */
  async resourceOf({apiVersion, kind}: TypeMeta): Promise<KindInfo> {
    const key = `${apiVersion}/${kind}`;
    if (!this.#known.has(key))
      for (const each of (await this.discover(apiVersion)) ?? [])
        this.#known.set(`${apiVersion}/${each.kind}`, each);
    const resource = this.#known.get(key);
    if (resource) return resource;
    const body = {reason: 'NotFound', message: `the cluster has no kind ${kind} in ${apiVersion}`};
    throw new ApiError('GET', versionPath(apiVersion), {status: 404, body, warnings: []});
  }

  async collectionOf(kind: TypeMeta, namespace?: string): Promise<string> {
    const {apiVersion, resource, namespaced} = await this.resourceOf(kind);
    return `${versionPath(apiVersion)}${namespaced && namespace ? `/namespaces/${segment(namespace)}` : ''}/${resource}`;
  }

  async pathOf(ref: ObjectRef, subresource?: string): Promise<string> {
    const collection = await this.collectionOf(ref, ref.metadata.namespace || this.namespace);
    return `${collection}/${segment(ref.metadata.name)}${subresource ? `/${segment(subresource)}` : ''}`;
  }

  /** The body of any request that succeeds. */
  async call<T>(
    method: HttpMethod,
    path: string,
    options?: RequestOptions,
    onWarning?: (text: string) => void,
  ): Promise<T> {
    const reply = await this.request(method, path, options);
    if (onWarning) for (const text of reply.warnings) onWarning(text);
    if (reply.status >= 300) throw new ApiError(method, path, reply);
    if (typeof reply.body !== 'object')
      throw new CannotTell(`the answer to ${method} ${path} is not that of a Kubernetes API server`);
    return reply.body as T;
  }

  #write<T>(method: HttpMethod, path: string, request: RequestOptions, options: WriteOptions): Promise<T> {
    const {dryRun, fieldManager, fieldValidation, metadataOnly, onWarning} = options;
    const query = {...request.query, fieldManager, fieldValidation, dryRun: dryRun ? 'All' : undefined};
    const accept = metadataOnly ? metadataAs('PartialObjectMetadata') : undefined;
    return this.call(method, path, {...request, query, accept}, onWarning);
  }
}

/** A name must not lead to another path: an empty one would address the whole collection. */
function segment(name: string): string {
  if (!name || name === '.' || name === '..' || /[/%]/.test(name))
    throw new Refusal(`"${name ?? ''}" cannot be the name of a Kubernetes object`);
  return encodeURIComponent(name);
}
