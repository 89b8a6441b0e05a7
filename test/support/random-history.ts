// Seeded histories of a few tenants, after each apply of which the API server is asked who reads whose Secrets.
import test from 'ava';
import fc from 'fast-check';
import {accessTools, applyLease} from './access.js';
import {eventually, useControlPlane} from './control-plane.js';
import {killedAfter} from './interrupt.js';
import {account, bindingOf, configuration, namespace, serviceAccount, settings, user} from './repository.js';
import {folderOf, tenantOf} from './tenants.js';
import {deletionOver, useWebhook} from './webhook.js';

const tenants = ['oak', 'elm', 'ash'];
const people = ['ann', 'bob', 'cal', 'dan', 'eve'];
const fromGit = ['n1', 'n2', 'n3', 'n4', 'n5'];
const selfServed = ['s1', 's2'];
const rounds = Number(process.env['HISTORY_ROUNDS'] ?? 12);

export async function testRandomHistory({withWebhook, seed}: {withWebhook: boolean; seed: number}) {
  const cluster = await useControlPlane();
  const webhook = await useWebhook(cluster);
  const {run, access, readsSecrets} = accessTools(cluster);
  const draws = fc.sample(fc.noBias(fc.nat({max: 9999})), {
    seed: Number(process.env['HISTORY_SEED'] ?? seed),
    numRuns: rounds * 100,
  });
  const random = () => draws.pop()! / 10_000;
  const pick = <T>(items: T[]): T => items[Math.floor(random() * items.length)];

  // What Git says. A tenant with no entry in `owners` is removed.
  const owners = new Map(tenants.map((name, index) => [name, new Set([people[index]])]));
  const declared = new Map(fromGit.map((name, index) => [name, tenants[index % tenants.length]]));
  /** For the namespace of each promoted account, the tenant that promoted it. */
  const promotedIn = new Map<string, string>();
  const log: string[] = [];

  const repository = () =>
    folderOf(
      withWebhook ? webhook.settings() : settings({}),
      configuration({allowServiceAccountPromotion: true, rbac: {promotionClusterRoles: ['admin']}}),
      ...[...owners].map(([name, names]) =>
        tenantOf(name, '', fromGit.filter(each => declared.get(each) === name).join(), {
          owners: [...names].map(user),
          rules: [{permissions: {promotions: [{clusterRoles: ['edit']}]}}],
        }),
      ),
    );

  /** The tenant of each namespace that is on the cluster. */
  async function homes() {
    const {items} = (await cluster.request('GET', '/api/v1/namespaces?labelSelector=capsule-gitops/tenant'))
      .body;
    return new Map<string, string>(
      items.map(({metadata}) => [metadata.name, metadata.labels['capsule-gitops/tenant']]),
    );
  }

  async function remove(name: string) {
    await cluster.delete(namespace(name));
    await eventually(async () => (await cluster.get(namespace(name))).status === 404);
    promotedIn.delete(name);
    return `${name} is deleted`;
  }

  /** What owners do. Each returns what happened, or nothing if it was refused or made no sense. */
  const acts: ((as: string, tenant: string, own: string[]) => Promise<string | false>)[] = [
    async (as, _tenant, own) => {
      const [where, subject] = [
        pick(own),
        pick([user(as), user(pick(people)), serviceAccount(pick(own), 'bot')]),
      ];
      const {status} = await cluster.create(bindingOf(where, `own-${log.length}`, 'admin', [subject]), {as});
      return status === 201 && `${as} binds ${JSON.stringify(subject)} in ${where}`;
    },
    async (as, tenant, own) => {
      const where = pick(own);
      await cluster.create(account(where, 'bot', {}), {as});
      const {code} = await run(`promote sa bot -n ${where}${pick(['', ' --owner'])}`, {as});
      if (code === 0) promotedIn.set(where, tenant);
      return code === 0 && `${as} promotes ${where}/bot`;
    },
    async (as, tenant, own) => {
      const name = pick(selfServed);
      if (own.includes(name)) return remove(name);
      if (withWebhook) await deletionOver(cluster, name, tenant);
      const made = withWebhook && (await run(`create namespace ${name} --tenant ${tenant}`, {as})).code === 0;
      return made && `${as} creates ${name}`;
    },
  ];

  const commits: (() => string | Promise<string>)[] = [
    () => {
      const [tenant, person] = [pick([...owners.keys()]), pick(people)];
      owners.get(tenant)!.add(person);
      return `${person} joins ${tenant}`;
    },
    () => {
      const [tenant, successor] = [pick([...owners.keys()]), pick(people)];
      const leaver = pick([...owners.get(tenant)!]);
      owners.get(tenant)!.delete(leaver);
      if (owners.get(tenant)!.size === 0) owners.get(tenant)!.add(successor);
      return `${leaver} leaves ${tenant}`;
    },
    () => {
      const [name, tenant] = [pick(fromGit), pick([...owners.keys()])];
      declared.set(name, tenant);
      return `${name} goes to ${tenant}`;
    },
    async () => {
      const [name, tenant] = [pick(fromGit), pick([...owners.keys()])];
      declared.set(name, tenant);
      return `${await remove(name)}, and made again for ${tenant}`;
    },
    () => {
      const absent = tenants.find(name => !owners.has(name));
      const tenant = absent ?? pick(tenants);
      if (absent) owners.set(tenant, new Set([pick(people)]));
      else owners.delete(tenant);
      return `${tenant} ${absent ? 'comes back' : 'is removed'}`;
    },
  ];

  async function compare(home: Map<string, string>) {
    const candidates = [...people, ...[...fromGit, ...selfServed].map(name => `${name}/bot`)];
    const pairs = [...home.keys()].flatMap(where => candidates.map(who => [who, where] as const));
    const answers = await Promise.all(pairs.map(pair => readsSecrets(...pair)));
    const lists = await Promise.all([...new Set(home.values())].map(tenant => access(`--tenant ${tenant}`)));
    const rows = lists
      .flat()
      .filter(({role}) => role === 'admin' || role === 'edit')
      .map(row => ({...row, who: [row.subject.namespace, row.subject.name].filter(Boolean).join('/')}));
    return {
      rows,
      readers: pairs
        .filter((_, index) => answers[index])
        .map(pair => pair.join(' in '))
        .sort(),
      listed: [...new Set(rows.map(row => `${row.who} in ${row.namespace}`))].sort(),
    };
  }

  test(`who reads a tenant's Secrets is what list access says, and nobody who slipped in (seed ${seed})`, async t => {
    await cluster.applyRepository(repository());
    if (withWebhook) await webhook.start();
    const seen = new Set<string>();

    for (let round = 0; round < rounds; round++) {
      for (let step = 0; step < 4; step++) {
        const tenant = pick([...owners.keys()]);
        const own = [...(await homes())].flatMap(([name, home]) =>
          home === tenant && (declared.get(name) ?? tenant) === tenant ? [name] : [],
        );
        const done = own.length > 0 && (await pick(acts)(pick([...owners.get(tenant)!]), tenant, own));
        if (done) log.push(done);
      }
      for (let step = 0; step < 2; step++) log.push(await pick(commits)());
      const folder = repository();
      if (random() < 0.35) {
        const writes = 1 + Math.floor(random() * 25);
        if (await killedAfter(cluster, writes, `apply ${folder} --yes`))
          log.push(`apply is killed after ${writes} writes`);
        // Its expiry has a test of its own.
        await cluster.delete(applyLease);
      }
      const {warnings} = JSON.parse((await cluster.applyRepository(folder, ['-o', 'json'])).stdout);
      log.push('apply');

      const home = await homes();
      for (const [name, tenant] of promotedIn)
        if (home.get(name) !== tenant || !owners.has(tenant)) promotedIn.delete(name);

      // Grants by the webhook, and the authorizer's cache, follow within moments.
      let found = await compare(home);
      const first = found.rows;
      await eventually(
        async () => String(found.readers) === String(found.listed) || void (found = await compare(home)),
        {timeout: 15_000},
      ).catch(() => undefined);
      t.deepEqual(found.listed, found.readers, log.join('\n'));

      const unexplained = [...first, ...found.rows].filter(
        ({who, subject, tenant, namespace, binding, origin}) => {
          seen.add(origin);
          const isOwner = (name: string) => owners.get(name)?.has(who) ?? false;
          if (origin === 'git') return !isOwner(tenant);
          if (origin === 'promotion')
            return promotedIn.get(subject.namespace) !== tenant || home.get(namespace) !== tenant;
          const isForeign = subject.namespace
            ? home.get(subject.namespace) !== tenant
            : !isOwner(tenant) && tenants.some(isOwner);
          const isNamed = warnings.some(
            ({message}) =>
              message.includes(` ${who} `) &&
              message.includes(`in ${namespace} through RoleBinding "${binding}"`),
          );
          if (isForeign) seen.add('foreign');
          return isForeign && !isNamed;
        },
      );
      t.deepEqual(unexplained, [], log.join('\n'));
    }

    t.deepEqual([...seen].sort(), ['foreign', 'git', 'person', 'promotion']);
    t.regex(log.join('\n'), /is killed/);
  });
}
