import {connect} from '../lib/cluster/connect.js';
import type {ConnectionOptions} from '../lib/cluster/options.js';
import {CannotTell} from '../lib/errors.js';
import type {Io} from '../lib/io.js';
import {selects} from '../lib/kube/selector.js';
import {formatListing, isDataFormat, type Listing, type OutputOptions} from '../lib/output.js';
import {parseLabelQuery} from '../lib/owner/label-query.js';
import {namespaceListing, promotionListing, tableRowsOf, tenantListing} from '../lib/owner/listings.js';
import {findPlaces} from '../lib/owner/places.js';
import {checkName, parseReference} from '../lib/owner/reference.js';
import {rightsOf} from '../lib/owner/rights.js';
import {findTenants} from '../lib/owner/tenants.js';
import {printNotes} from './notes.js';

export type ListOptions = ConnectionOptions &
  OutputOptions & {tenant?: string; selector?: string; allNamespaces?: boolean};

export async function list(word: string, options: ListOptions, io: Io): Promise<number> {
  const {type, name} = parseReference(word, undefined, ['namespace', 'tenant', 'promotion']);
  if (name !== undefined)
    throw new CannotTell('list takes no name', 'use describe for one tenant or namespace');
  if (options.tenant !== undefined) checkName('tenant', options.tenant);
  const selector = parseLabelQuery(options.selector);
  const wide = options.output === 'wide';

  const cluster = await connect(options, io.env);
  const rights = await rightsOf(cluster);
  const print = <Row>(listing: Listing<Row>, rows: Row[], unseen: string[]): void => {
    io.stdout.write(formatListing(listing, rows, options));
    if (rows.length === 0 && !isDataFormat(options.output)) io.stderr.write(`No ${type}s found.\n`);
    printNotes('note', unseen, io);
  };

  if (type === 'namespace') {
    const {places, unseen} = await findPlaces(cluster, rights, options.tenant);
    const rows = places.filter(({namespace}) => selects(selector, namespace.metadata.labels));
    print(namespaceListing(rights, wide), rows, unseen);
    return 0;
  }

  const {views, unseen} = await findTenants(cluster, rights, options.tenant);
  if (type === 'tenant') {
    const rows = views.filter(({tenant}) =>
      tenant ? selects(selector, tenant.metadata.labels) : !options.selector,
    );
    const unread = options.selector ? views.filter(({tenant}) => !tenant) : [];
    const left = unread.map(
      view => `only owners read the labels of tenant "${view.name}", so -l left it out`,
    );
    print(tenantListing(rights, wide), rows, [...unseen, ...left]);
    return 0;
  }

  const {findPromotions} = await import('../lib/owner/promotion/survey.js');
  const found = await findPromotions(cluster, views, options.allNamespaces ? undefined : options.namespace);
  const promotions = found.promotions.filter(({labels}) => selects(selector, labels));
  const rows = isDataFormat(options.output) ? promotions : promotions.flatMap(tableRowsOf);
  print(promotionListing, rows, [...unseen, ...found.unseen]);
  printNotes(
    'warning',
    promotions.flatMap(({advice}) => advice ?? []),
    io,
  );
  return 0;
}
