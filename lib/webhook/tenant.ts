// One tenant as the cluster has it, resolved by the same code that resolves a repository.
import {annotationKeys, labelKeys, webhookKeys} from '../compiler/format/keys.js';
import {webhookNamespace} from '../compiler/format/names.js';
import {setByGit} from '../compiler/format/namespace-data.js';
import {declaredNamesOf, tenantLabelOf} from '../compiler/format/ownership.js';
import {type Live, resolve} from '../compiler/model/resolve/resolve.js';
import type {LiveTenant, LoadedRepository, Model, ResolvedTenant} from '../compiler/model/types.js';
import {digestOfReplications, replicationsOfTenant} from '../compiler/render/webhook/replications.js';
import type {Sourced} from '../compiler/source/objects.js';
import type {KubeObject, StringMap} from '../kube/core/object.js';
import type {Diagnostic} from '../util/diagnostic.js';
import {compareText} from '../util/text.js';
import {withoutEndedPromotions} from './promotions.js';
import {configOf, replicationsOf, type WebhookCache} from './state.js';

export type Resolved = {model: Model; tenant: ResolvedTenant; diagnostics: Diagnostic[]};

export type CachedTenant = {
  object: LiveTenant;
  /** The namespaces that Git declares for it, whether or not they exist yet. */
  declaredNames: Set<string>;
  declared: KubeObject[];
  /** With those that Git has begun to take over. */
  selfService: KubeObject[];
  /** Set while the replications cannot be read, or are of another sync than the Tenant. It then resolves as if there were none. */
  lacksReplications: boolean;
  /** Resolves it with these of its namespaces, and the accounts that are promoted by label. */
  resolve(selfService: KubeObject[]): Resolved;
  /** Resolves what Git alone says, with `more` namespaces counted as Git's. */
  resolveDeclared(more?: KubeObject[]): Resolved;
};

export function isSelfService({metadata}: KubeObject): boolean {
  return metadata.labels?.[labelKeys.managedBy] === 'webhook';
}

/** Git has written the Namespace, but perhaps not yet what belongs in it. */
export function isBeingHandedOver(namespace: KubeObject): boolean {
  return !isSelfService(namespace) && namespace.metadata.annotations?.[webhookKeys.assigned] !== undefined;
}

/** Undefined unless Git rendered such a Tenant with the webhook on. */
export function cachedTenant(state: WebhookCache, name: string): CachedTenant | undefined {
  const object = state.tenants.get(name);
  const config = configOf(state);
  const listed = object && declaredNamesOf(object);
  if (!object || !config || listed === undefined) return undefined;

  const declaredNames = new Set(listed);
  const namespaces = state.namespaces
    .find(name)
    .toSorted((a, b) => compareText(a.metadata.name, b.metadata.name));
  const selfService = namespaces.filter(each => isSelfService(each) || isBeingHandedOver(each));
  const declared = namespaces.filter(
    each => declaredNames.has(each.metadata.name) && !selfService.includes(each),
  );
  const accounts = namespaces.flatMap(namespace =>
    state.accounts
      .flatMap(informer => informer.find(namespace.metadata.name))
      .map(account => withoutEndedPromotions(object, namespace, account)),
  );
  const {settings, classDefaults, networkLabels} = config;

  // The annotation could name a namespace that Git has not made yet, and nothing can be written there.
  const {[annotationKeys.namespaces]: _named, ...annotations} = object.metadata.annotations ?? {};
  const source = sourced({...object, metadata: {...object.metadata, annotations}}, annotations);
  const configuration = state.configurations.all()[0];

  const known = replicationsOf(state);
  const own = known ? replicationsOfTenant(known, declaredNames) : [];
  const lacksReplications = !known || digestOfReplications(own) !== annotations[webhookKeys.replications];
  const replications = lacksReplications ? [] : own;

  function resolveWith(manifests: KubeObject[], live: Live): Resolved {
    const inGit = new Set(manifests.map(({metadata}) => metadata.name));
    const repository: LoadedRepository = {
      settings,
      configuration: configuration && sourced(configuration),
      tenants: [source],
      tenantOwners: state.tenantOwners.all().map(owner => sourced(owner)),
      namespaces: manifests.map(namespace => sourced(asInGit(namespace))),
      replications,
      copySources: known?.copySources ?? [],
      others: accounts
        .filter(
          ({metadata: {namespace = '', name}}) =>
            inGit.has(namespace) && declaredNames.has(`${namespace}/${name}`),
        )
        .map(account => sourced(account)),
    };
    const {model, diagnostics} = resolve(repository, live);
    return {model: {...model, classDefaults, networkLabels}, tenant: model.tenants[0]!, diagnostics};
  }

  return {
    object,
    declaredNames,
    declared,
    selfService,
    lacksReplications,
    resolve: namespaces => resolveWith(declared, {namespaces, accounts}),
    resolveDeclared: (more = []) => resolveWith([...declared, ...more], {}),
  };
}

/** With only the keys that Git sets. Rules do not follow a label that an administrator adds to a declared namespace. */
function asInGit(namespace: KubeObject): KubeObject {
  const metadata = {
    name: namespace.metadata.name,
    labels: {...setByGit(namespace, 'labels'), [labelKeys.capsuleTenant]: tenantLabelOf(namespace)},
    annotations: setByGit(namespace, 'annotations'),
  };
  return {...namespace, metadata};
}

function sourced<T>(value: T, annotations?: StringMap): Sourced<T> {
  const file = annotations?.[annotationKeys.source] ?? '';
  return {value, file, locate: () => ({file, line: 1, column: 1})};
}

export const replicationsUnknown = `the Secrets with the replications in ${webhookNamespace} are missing or from another sync`;

/** The errors that `before` does not have too. Git has judged its part, from files that we do not see. */
export function newErrors(diagnostics: Diagnostic[], before: Resolved): string[] {
  const known = new Set(before.diagnostics.map(({message}) => message));
  return diagnostics
    .filter(({severity, message}) => severity === 'error' && !known.has(message))
    .map(({message}) => message);
}
