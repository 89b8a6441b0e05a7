// Runs every replication for what it selects, and puts each copy where it is rendered.
import {isKind, kinds} from '../../../kube/core/kinds.js';
import {groupKindOf, type KubeObject, namespaceNameLabel, type StringMap} from '../../../kube/core/object.js';
import {keysReadBy, selects} from '../../../kube/core/selector.js';
import {type Diagnostic, errorAt} from '../../../util/diagnostic.js';
import {quoted, sortedUnique} from '../../../util/text.js';
import {originOf} from '../../format/copies.js';
import {labelKeys} from '../../format/keys.js';
import type {Sourced} from '../../source/objects.js';
import type {ResourceBlock} from '../generated/types.js';
import {networkLabelsOf} from '../resolve/cluster.js';
import {ownLabelsOf} from '../resolve/metadata.js';
import {withNothingAdded} from '../resolve/namespace.js';
import type {Copy, Model, Replication, ResolvedNamespace, ResolvedTenant} from '../types.js';
import {Block, type Lookups} from './block.js';
import {copiesAndSamples} from './copies.js';
import {checkDependencies} from './dependencies.js';
import {syntaxErrorsOf} from './generators.js';
import {Sources} from './sources.js';
import {forTarget, isTenantResource, type Run, type Target} from './target.js';
import {tenantData} from './template-data.js';

type Cluster = {
  /** The tenants as Git alone has them. */
  declared(): ResolvedTenant[];
  /** The self-service Namespaces. */
  live: readonly KubeObject[];
};

/** Fills in the copies of a model, and of its tenants and namespaces. */
export function addCopies(model: Model, cluster: Cluster, diagnostics: Diagnostic[]): void {
  const {replications} = model.repository;
  diagnostics.push(...checkDependencies(replications), ...replications.flatMap(syntaxErrorsOf));
  const replicator = new Replicator(model, cluster, diagnostics);
  for (const origin of replications) replicator.replicate(origin);

  // An owner's own NetworkPolicy locks no label in other tenants, so one from a TenantResource does not either.
  const global = copiesAndSamples(model).filter(({origin}) => !isTenantResource(origin.value));
  const selected = networkLabelsOf([], [...new Set(global.map(({content}) => content))]);
  model.networkLabels = sortedUnique([...model.networkLabels, ...selected]);
}

class Replicator {
  readonly #lookups: Lookups;
  readonly #namespaces: Map<string, {tenant: ResolvedTenant; namespace: ResolvedNamespace}>;
  readonly #ownLabels: Map<string, StringMap>;
  readonly #made = new Map<string, {copy: Copy; target: Target}>();
  readonly #said = new Set<string>();

  constructor(
    private readonly model: Model,
    cluster: Cluster,
    private readonly diagnostics: Diagnostic[],
  ) {
    this.#namespaces = new Map(
      model.tenants.flatMap(tenant =>
        tenant.namespaces.map(namespace => [namespace.name, {tenant, namespace}]),
      ),
    );
    this.#ownLabels = new Map(
      cluster.live.map(namespace => [namespace.metadata.name, ownLabelsOf(namespace)]),
    );
    let declared: Map<string, ResolvedTenant> | undefined;
    const data = new Map<ResolvedTenant | undefined, object>();
    this.#lookups = {
      settings: model.settings,
      sources: new Sources(model),
      tenantData(tenant) {
        declared ??= new Map(cluster.declared().map(each => [each.name, each]));
        if (!data.has(tenant)) data.set(tenant, tenantData(tenant && declared.get(tenant.name)));
        return data.get(tenant)!;
      },
    };
  }

  replicate(origin: Sourced<Replication>): void {
    const {scope = 'Namespace', resources} = origin.value.spec;
    const tenants = scope === 'None' ? [undefined] : this.#tenantsOf(origin);
    for (const [index, block] of resources.entries()) {
      const maker = new Block(this.#lookups);
      const runFor = (target: Target): Run => ({
        ...target,
        origin,
        block,
        path: ['spec', 'resources', index],
        report: problem => this.#report(problem, target),
      });
      for (const tenant of tenants) {
        const targets = tenant && scope === 'Namespace' ? this.#namespacesOf(tenant, block) : [undefined];
        const before = this.#made.size;
        for (const namespace of targets) {
          const run = runFor({tenant, namespace});
          for (const copy of maker.copies(run)) this.#add(copy, run);
        }
        if (tenant && scope === 'Namespace' && !this.model.repository.copySources)
          this.#sample(maker, runFor({tenant, namespace: sampleNamespace(tenant)}), this.#made.size > before);
      }
    }
  }

  /** The webhook needs its rights on a kind before a namespace asks for it. A source's own namespace shows no copy of it. */
  #sample(maker: Block, run: Run, hasCopies: boolean): void {
    const quiet = {...run, report: (): void => undefined};
    const unseen = hasCopies ? [] : [...maker.rawCopies(run), ...maker.generatedCopies(quiet)];
    this.model.copies.samples.push(...maker.sourceCopies(quiet), ...unseen);
  }

  #tenantsOf({value, locate}: Sourced<Replication>): ResolvedTenant[] {
    const {metadata, spec} = value;
    if (!isTenantResource(value))
      return this.model.tenants.filter(({name, source}) =>
        selects(spec.tenantSelector, {...source.value.metadata.labels, [namespaceNameLabel]: name}),
      );
    const home = this.#namespaces.get(metadata.namespace ?? '');
    if (home?.namespace.writer === 'git') return [home.tenant];
    this.diagnostics.push(
      errorAt(
        locate(['metadata', 'namespace']),
        'replication-outside-tenant',
        `${originOf(value)} is in no namespace that Git declares for a tenant`,
        "set metadata.namespace to one of the tenant's",
      ),
    );
    return [];
  }

  #namespacesOf({namespaces, spec}: ResolvedTenant, {namespaceSelector}: ResourceBlock): ResolvedNamespace[] {
    if (!namespaceSelector) return namespaces;
    const cordoned = spec.cordoned && {[labelKeys.cordoned]: 'true'};
    for (const {copyLabels} of namespaces) copyLabels.push(...keysReadBy(namespaceSelector));
    return namespaces.filter(({name, labels}) =>
      selects(namespaceSelector, {...this.#ownLabels.get(name), ...cordoned, ...labels}),
    );
  }

  #add(copy: Copy, run: Run): void {
    const {content, origin} = copy;
    if (
      run.namespace?.writer === 'webhook' &&
      isKind(content, kinds.secret) &&
      !this.model.settings.webhook.copySecrets
    )
      return;
    const identity = `${groupKindOf(content)}/${copy.namespace ?? ''}/${content.metadata.name}`;
    const first = this.#made.get(identity);
    if (first) {
      const {file, line} = first.copy.origin.locate(first.copy.path);
      const isSameItem = first.copy.origin === origin && first.copy.path.join() === copy.path.join();
      return run.report(
        errorAt(
          origin.locate(copy.path),
          'duplicate-object',
          `${originOf(origin.value)} makes ${content.kind} ${quoted(content.metadata.name)}${forTarget(run)}, and ${isSameItem ? 'the same item' : `the item at ${file}:${line}`} makes it${forTarget(first.target)} too. Copies are never merged`,
          isSameItem
            ? 'give each copy a name of its own, or make one object for all with scope: None and the Tenants in context'
            : 'rename one, narrow a selector, or make the object in one item',
        ),
      );
    }
    this.#made.set(identity, {copy, target: run});
    // Git writes what the other scopes make, so that never joins the copies of a self-service namespace.
    const home = this.#namespaces.get(copy.namespace ?? '')?.namespace;
    const inside = home && (home === run.namespace || home.writer === 'git') ? home.copies : undefined;
    (inside ?? run.tenant?.outsideCopies ?? this.model.copies.shared).push(copy);
  }

  /** One mistake shows in every namespace, and is reported for the first. */
  #report(problem: Diagnostic, {namespace}: Target): void {
    if (namespace?.writer === 'webhook') {
      if (problem.severity === 'error') namespace.copyErrors.push(problem.message);
      return;
    }
    const {at, code, fix} = problem;
    const key = `${at.file}:${at.line}:${at.column}:${code}:${fix}`;
    if (!this.#said.has(key)) this.diagnostics.push(problem);
    this.#said.add(key);
  }
}

function sampleNamespace({name: tenant, source}: ResolvedTenant): ResolvedNamespace {
  const name = `${tenant.slice(0, 59)}-new`;
  return {
    name,
    writer: 'git',
    at: source.locate([]),
    labels: {[labelKeys.capsuleTenant]: tenant, [namespaceNameLabel]: name},
    annotations: {},
    rules: [],
    ...withNothingAdded(),
  };
}
