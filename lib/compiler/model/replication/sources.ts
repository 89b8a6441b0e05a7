// The objects of the repository that `namespacedItems` and `context` find.
import {builtInKind, isKind, type KindInfo, kinds, kindsDefinedIn} from '../../../kube/core/kinds.js';
import {groupKindOf, type KubeObject, type TypeMeta} from '../../../kube/core/object.js';
import {formatSelector, selects} from '../../../kube/core/selector.js';
import {errorAt} from '../../../util/diagnostic.js';
import type {FieldPath} from '../../../util/field-path.js';
import {groupBy} from '../../../util/group-by.js';
import {compareText, quoted} from '../../../util/text.js';
import {originOf} from '../../format/copies.js';
import type {Sourced} from '../../source/objects.js';
import {isTemplate} from '../checks/field.js';
import type {ResourceReference} from '../generated/types.js';
import type {Model} from '../types.js';
import {mayExpandTo, withPlaceholders} from './placeholders.js';
import {isTenantResource, placeholdersOf, type Run} from './target.js';
import {tenantAsInGit} from './template-data.js';

type Source = Sourced<KubeObject>;

export class Sources {
  readonly #model: Model;
  readonly #defined: Map<string, KindInfo>;
  #byKind: Map<string, Source[]> | undefined;
  readonly #byNamespace = new Map<string, Map<string | undefined, Source[]>>();

  constructor(model: Model) {
    this.#model = model;
    const {copySources, others} = model.repository;
    this.#defined = new Map(
      kindsDefinedIn((copySources ?? others).map(({value}) => value)).map(info => [groupKindOf(info), info]),
    );
  }

  /** Undefined for a custom kind whose definition is not in the repository. */
  kindOf(type: TypeMeta): KindInfo | undefined {
    return (
      builtInKind(type) ??
      [kinds.tenant, kinds.tenantOwner, kinds.configuration].find(kind => isKind(type, kind)) ??
      this.#defined.get(groupKindOf(type))
    );
  }

  /** A manifest with no namespace counts as in `default`, where kubectl would put it. */
  namespaceOf(object: KubeObject): string | undefined {
    return this.kindOf(object)?.namespaced === false ? undefined : object.metadata.namespace || 'default';
  }

  /** What a reference of a run matches, in `namespace` unless it names its own. With no match it reports that. */
  find(run: Run, written: ResourceReference, path: FieldPath, namespace: string | undefined): Source[] {
    const reference = withPlaceholders(written, placeholdersOf(run));
    const {kind, name, selector} = reference;
    const where = this.kindOf(reference)?.namespaced === false ? undefined : reference.namespace || namespace;
    const refuse = (code: string, message: string, fix: string): Source[] => {
      run.report(errorAt(run.origin.locate(path), code, `${originOf(run.origin.value)}: ${message}`, fix));
      return [];
    };
    if (
      isTenantResource(run.origin.value) &&
      !run.tenant?.namespaces.some(each => each.name === where && each.writer === 'git')
    )
      return refuse(
        'copy-outside-tenant',
        `it reads ${where === undefined ? `a ${kind}, which is in no namespace` : `from ${quoted(where)}, which is no namespace that Git declares for tenant "${run.tenant?.name}"`}`,
        'name a namespace of the tenant, or have an administrator write a GlobalTenantResource',
      );

    const found = this.#inNamespace(reference, where).filter(({value: {metadata}}) =>
      name ? metadata.name === name : selects(selector, metadata.labels ?? {}),
    );
    if (found.length > 0) return found;
    const which = name
      ? ` ${quoted(name)}`
      : formatSelector(selector) && ` with the labels ${formatSelector(selector)}`;
    return refuse(
      'source-missing',
      `the repository has no ${kind}${which}${where ? ` in namespace ${quoted(where)}` : ''}, and objects on the cluster are not read`,
      kind === 'Secret'
        ? 'to keep a Secret out of Git, put an ExternalSecret in rawItems, so that each namespace fetches its own'
        : `put the ${kind} in the repository, or write it under rawItems`,
    );
  }

  /** All that a reference could match for a tenant or a namespace that is not known yet. */
  mayFind({name, namespace, selector, ...type}: ResourceReference): Source[] {
    const hasFixedSelector = !isTemplate(JSON.stringify(selector ?? {}));
    const fixed = namespace && !isTemplate(namespace) && this.kindOf(type)?.namespaced !== false;
    return this.#inNamespace(type, fixed ? namespace : undefined).filter(({value}) => {
      const where = this.namespaceOf(value);
      return (
        (!namespace || where === undefined || mayExpandTo(namespace, where)) &&
        (name
          ? mayExpandTo(name, value.metadata.name)
          : !hasFixedSelector || selects(selector, value.metadata.labels ?? {}))
      );
    });
  }

  /** Each of these once, in the order in which a reference finds them. */
  inOrder(found: Source[]): Source[] {
    const wanted = new Set(found);
    return [...(this.#byKind?.values() ?? [])].flat().filter(source => wanted.has(source));
  }

  #inNamespace(type: TypeMeta, namespace: string | undefined): Source[] {
    this.#byKind ??= groupBy(allSources(this.#model), ({value}) => groupKindOf(value));
    const key = groupKindOf(type);
    const ofKind = this.#byKind.get(key) ?? [];
    if (namespace === undefined) return ofKind;
    const grouped = this.#byNamespace.get(key) ?? groupBy(ofKind, ({value}) => this.namespaceOf(value));
    this.#byNamespace.set(key, grouped);
    return grouped.get(namespace) ?? [];
  }
}

/** A tenant's Namespace is seen with the metadata that the Tenant adds. A copy is never a source. */
function allSources({repository, tenants}: Model): Source[] {
  if (repository.copySources) return repository.copySources;
  const ofTenants = tenants.flatMap(({source, namespaces}) =>
    namespaces
      .filter(({writer}) => writer === 'git')
      .map(({name, labels, annotations, at}) => ({
        value: {apiVersion: 'v1', kind: 'Namespace', metadata: {name, labels, annotations}},
        file: source.file,
        locate: () => at,
      })),
  );
  const claimed = new Set(ofTenants.map(({value}) => value.metadata.name));
  const namespaces = [
    ...ofTenants,
    ...repository.namespaces.filter(({value}) => !claimed.has(value.metadata.name)),
  ];
  return [
    ...repository.others,
    ...repository.tenants.map(source => ({...source, value: tenantAsInGit(source.value)})),
    ...repository.tenantOwners,
    ...namespaces.sort((a, b) => compareText(a.value.metadata.name, b.value.metadata.name)),
  ];
}
