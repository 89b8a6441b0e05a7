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
import {findCordons} from '../lib/tenancy/cordons.js';
import {findNamespaces} from '../lib/tenancy/namespaces.js';
import {readCallerRights} from '../lib/tenancy/rights.js';
import {findTenants, isEdited, warningsAbout} from '../lib/tenancy/tenants.js';
import {CannotTell} from '../lib/util/errors.js';
import type {Io} from '../lib/util/io.js';
import {formatListing, isDataFormat, type Listing, type OutputOptions} from '../lib/util/output.js';
import {printNotes} from './shared/notes.js';
import {checkName, parseReference} from './shared/reference.js';

export type ListFlags = ConnectionOptions &
  OutputOptions & {tenant?: string; group?: string[]; selector?: string; allNamespaces?: boolean};

export async function list(word: string, options: ListFlags, io: Io): Promise<number> {
  const {type, name} = parseReference(word, undefined, ['namespace', 'tenant', 'promotion', 'access']);
  if (name !== undefined)
    throw new CannotTell('list takes no name', 'use describe for one tenant or namespace');
  if (options.group && type !== 'access')
    throw new CannotTell(
      '--group goes with "list access"',
      'to act as a member of a group, use --as and --as-group',
    );
  if (options.tenant !== undefined) checkName('tenant', options.tenant);
  const selector = parseLabelQuery(options.selector);
  const wide = options.output === 'wide';
  const namespace = options.allNamespaces ? undefined : options.namespace;

  // With `access`, --user names a subject, and not a user of the kubeconfig.
  const cluster = await connect(type === 'access' ? {...options, user: undefined} : options, io.env);
  const rights = await readCallerRights(cluster);
  const print = <Row>(
    listing: Listing<Row>,
    rows: Row[],
    unseen: string[],
    warnings: string[] = [],
  ): number => {
    io.stdout.write(formatListing(listing, rows, options));
    if (rows.length === 0 && !isDataFormat(options.output))
      io.stderr.write(`No ${type === 'access' ? type : `${type}s`} found.\n`);
    printNotes('note', unseen, io);
    printNotes('warning', warnings, io);
    return 0;
  };

  if (type === 'namespace') {
    const [{namespaces, unseen}, cordons] = await Promise.all([
      findNamespaces(cluster, rights, options.tenant),
      findCordons(cluster, rights),
    ]);
    const rows = namespaces.filter(each => selects(selector, each.namespace.metadata.labels));
    return print(namespaceListing(rights, cordons, wide), rows, unseen);
  }

  if (type === 'access') {
    const {listAccess, accessListing, heldBindingWarnings} = await import('../lib/features/list/access.js');
    const {access, unseen} = await listAccess(cluster, rights, {...options, namespace});
    const rows = access.filter(row => selects(selector, row.binding.metadata.labels));
    return print(accessListing(options), rows, unseen, heldBindingWarnings(rows));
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
    return print(tenantListing(rights, rows, wide), rows, [...unseen, ...left], rows.flatMap(warningsAbout));
  }

  const {findPromotions} = await import('../lib/features/promote/find.js');
  const found = await findPromotions(cluster, views, namespace);
  const promotions = found.promotions.filter(({labels}) => selects(selector, labels));
  const rows = isDataFormat(options.output) ? promotions : promotions.flatMap(tableRowsOf);
  return print(
    promotionListing,
    rows,
    [...unseen, ...found.unseen],
    [...views.filter(isEdited).flatMap(warningsAbout), ...promotions.flatMap(({advice}) => advice ?? [])],
  );
}
