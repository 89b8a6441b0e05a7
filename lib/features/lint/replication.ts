// Notes on GlobalTenantResources and TenantResources.
import {originOf} from '../../compiler/format/copies.js';
import {notedFields} from '../../compiler/model/checks/support.js';
import {allCopies} from '../../compiler/model/replication/copies.js';
import type {Model} from '../../compiler/model/types.js';
import {sortedUnique} from '../../util/text.js';
import type {Advice} from './notes.js';

export function operatorFieldNote({repository}: Model): Advice {
  const found = repository.replications.flatMap(({value, locate}) =>
    notedFields(value).map(({row, path}) => ({at: locate(path), row})),
  );
  const fields = sortedUnique(found.map(({row}) => `${row.path.slice('spec.'.length)} (${row.note})`));
  return {
    places: found,
    message: `copies are rendered, so these fields have no effect: ${fields.join(', ')}`,
    fix: 'remove them, unless Capsule reads these files too',
  };
}

export function noCopiesNote(model: Model): Advice {
  const used = new Set(allCopies(model).map(({origin}) => origin));
  // With the webhook, a namespace that is made later may get them.
  if (model.settings.webhook.enabled) for (const {origin} of model.copies.samples) used.add(origin);
  const unused = model.repository.replications.filter(source => !used.has(source));
  return {
    places: unused.map(({locate}) => ({at: locate(['metadata', 'name'])})),
    message: `no copy is made by ${unused.map(({value}) => originOf(value)).join(', ')}`,
    fix: 'compare its selectors with the labels of the Tenants and their Namespaces',
  };
}
