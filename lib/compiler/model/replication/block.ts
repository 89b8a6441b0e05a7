// The copies that one run of a block makes, from its sources, raw items and generators.
import {errorAt, type Position} from '../../../util/diagnostic.js';
import type {FieldPath} from '../../../util/field-path.js';
import {put} from '../../../util/json.js';
import {quoted} from '../../../util/text.js';
import {originOf} from '../../format/copies.js';
import {type FieldDiagnostic, FieldReporter} from '../checks/field.js';
import type {ContextReference} from '../generated/types.js';
import type {Copy, ResolvedTenant, Settings} from '../types.js';
import {asItem, contentOf} from './content.js';
import {generate} from './generators.js';
import {placeholdersUsedBy, withPlaceholders} from './placeholders.js';
import {type Item, placementOf} from './placement.js';
import {Sources} from './sources.js';
import {forTarget, isTenantResource, placeholdersOf, type Run} from './target.js';
import {contextData, namespaceData} from './template-data.js';
import {checkConfined} from './tenant-resource.js';

type Checked = {item: Item | undefined; problems: FieldDiagnostic[]};

export type Lookups = {
  settings: Settings;
  sources: Sources;
  tenantData(tenant: ResolvedTenant | undefined): object;
};

/** Most items are the same in all of a tenant's namespaces, or everywhere, and are then checked once. */
export class Block {
  readonly #caches = new Map<object, {used: Set<string>; key: string; items: Map<object, Checked>}>();

  constructor(private readonly lookups: Lookups) {}

  copies(run: Run): Copy[] {
    return [...this.sourceCopies(run), ...this.rawCopies(run), ...this.generatedCopies(run)];
  }

  rawCopies(run: Run): Copy[] {
    return (run.block.rawItems ?? []).flatMap((raw, index) => {
      const path = [...run.path, 'rawItems', index];
      const checked = this.#cached(run, raw, raw, () => withPlaceholders(raw, placeholdersOf(run)));
      return this.#copy(run, checked, path, inside => run.origin.locate([...path, ...inside]));
    });
  }

  sourceCopies(run: Run): Copy[] {
    const {origin, block, namespace} = run;
    if (!namespace) return [];
    const {sources} = this.lookups;
    const seen = new Set<object>();
    return (block.namespacedItems ?? []).flatMap((reference, index) => {
      const path = [...run.path, 'namespacedItems', index];
      if (sources.kindOf(reference)?.namespaced === false) {
        const message = `${originOf(origin.value)}: a ${reference.kind} is in no namespace, so it cannot be copied into one`;
        run.report(
          errorAt(
            origin.locate(path),
            'invalid-value',
            message,
            'read it in context, and make the copy with a generator',
          ),
        );
        return [];
      }
      return sources.find(run, reference, path, origin.value.metadata.namespace).flatMap(source => {
        if (seen.has(source) || sources.namespaceOf(source.value) === namespace.name) return [];
        seen.add(source);
        const checked = this.#cached(run, source, reference, () =>
          asItem(source.value, withPlaceholders(reference, placeholdersOf(run))),
        );
        return this.#copy(run, checked, path, () => origin.locate(path));
      });
    });
  }

  generatedCopies(run: Run): Copy[] {
    const {generators = [], context} = run.block;
    const data = generators.length > 0 && this.#templateData(run, context?.resources ?? []);
    if (!data) return [];
    return generators.flatMap((generator, index) => {
      const path = [...run.path, 'generators', index];
      return generate(run, generator, path, data).flatMap(document =>
        this.#copy(run, this.#check(run, document), path, () => run.origin.locate([...path, 'template'])),
      );
    });
  }

  /** Undefined if a reference matches nothing: the template would then fail for a reason that only follows from it. */
  #templateData(run: Run, references: ContextReference[]): object | undefined {
    const data: Record<string, unknown> = {
      tenant: this.lookups.tenantData(run.tenant),
      ...(run.namespace && {namespace: namespaceData(run.namespace)}),
    };
    let isWhole = true;
    for (const [position, reference] of references.entries()) {
      const found = this.lookups.sources.find(
        run,
        reference,
        [...run.path, 'context', 'resources', position],
        run.namespace?.name,
      );
      isWhole &&= found.length > 0;
      put(
        data,
        reference.index || String(position),
        found.map(({value}) => contextData(value)),
      );
    }
    return isWhole ? data : undefined;
  }

  /** `written` is the part of the block whose placeholders decide the item. */
  #cached(run: Run, identity: object, written: object, item: () => unknown): Checked {
    const cache = this.#caches.get(written) ?? {
      used: placeholdersUsedBy([written, run.block.additionalMetadata]),
      key: '',
      items: new Map<object, Checked>(),
    };
    this.#caches.set(written, cache);
    const key = `${cache.used.has('tenant.name') && run.tenant?.name}/${cache.used.has('namespace') && run.namespace?.name}`;
    if (key !== cache.key) cache.items.clear();
    cache.key = key;
    const checked = cache.items.get(identity) ?? this.#check(run, item());
    cache.items.set(identity, checked);
    return checked;
  }

  #check(run: Run, value: unknown): Checked {
    const added = withPlaceholders(run.block.additionalMetadata ?? {}, placeholdersOf(run));
    let item: Item | undefined;
    const problems = FieldReporter.check([], at => {
      const content = contentOf(value, added, at);
      if (!content) return;
      if (run.tenant && isTenantResource(run.origin.value))
        checkConfined(content, run.tenant, this.lookups.settings, at);
      const {namespace: stated, ...metadata} = content.metadata;
      item = {content: {...content, metadata}, stated: stated || undefined};
    });
    return {item, problems};
  }

  #copy(
    run: Run,
    {item, problems}: Checked,
    path: FieldPath,
    locate: (inside: FieldPath) => Position,
  ): Copy[] {
    const {origin, block} = run;
    const placed =
      item && problems.every(({severity}) => severity !== 'error')
        ? placementOf(run, item, this.lookups)
        : undefined;
    const what = item ? `${item.content.kind} ${quoted(item.content.metadata.name)}` : 'a copy';
    for (const problem of [...problems, ...(placed?.problems ?? [])])
      run.report({
        ...problem,
        at: locate(problem.at),
        message: `${originOf(origin.value)}, ${what}${forTarget(run)}: ${problem.message}`,
      });
    if (!item || !placed || placed.problems.some(({severity}) => severity === 'error')) return [];
    return [
      {
        content: item.content,
        namespace: placed.namespace,
        origin,
        path,
        isGuarded: block.policy?.protect !== false,
        isKept: placed.isKept,
      },
    ];
  }
}
