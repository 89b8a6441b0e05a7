import {
  namespaceListing,
  promotionListing,
  tableRowsOf,
  tenantListing,
} from '../lib/features/list/columns.js';
import {connect} from '../lib/kube/client/connect.js';
import type {ConnectionOptions} from '../lib/kube/client/options.js';
import {parseLabelQuery} from '../lib/kube/core/parse-selector.js';
import {selects} from '../lib/kube/core/selector.js';
import {findNamespaces} from '../lib/tenancy/namespaces.js';
import {readCallerRights} from '../lib/tenancy/rights.js';
import {findTenants} from '../lib/tenancy/tenants.js';
import {CannotTell} from '../lib/util/errors.js';
import type {Io} from '../lib/util/io.js';
import {formatListing, isDataFormat, type Listing, type OutputOptions} from '../lib/util/output.js';
import {printNotes} from './shared/notes.js';
import {checkName, parseReference} from './shared/reference.js';

export type ListFlags = ConnectionOptions &
  OutputOptions & {tenant?: string; selector?: string; allNamespaces?: boolean};

export async function list(word: string, options: ListFlags, io: Io): Promise<number> {
  const {type, name} = parseReference(word, undefined, ['namespace', 'tenant', 'promotion']);
  if (name !== undefined)
    throw new CannotTell('list takes no name', 'use describe for one tenant or namespace');
  if (options.tenant !== undefined) checkName('tenant', options.tenant);
  const selector = parseLabelQuery(options.selector);
  const wide = options.output === 'wide';

  const cluster = await connect(options, io.env);
  const rights = await readCallerRights(cluster);
  const print = <Row>(listing: Listing<Row>, rows: Row[], unseen: string[]): void => {
    io.stdout.write(formatListing(listing, rows, options));
    if (rows.length === 0 && !isDataFormat(options.output)) io.stderr.write(`No ${type}s found.\n`);
    printNotes('note', unseen, io);
  };

  if (type === 'namespace') {
    const {namespaces, unseen} = await findNamespaces(cluster, rights, options.tenant);
    const rows = namespaces.filter(({namespace}) => selects(selector, namespace.metadata.labels));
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

  const {findPromotions} = await import('../lib/features/promote/find.js');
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
