import {symlinkSync} from 'node:fs';
import {join} from 'node:path';
import {pathToFileURL} from 'node:url';
import test from 'ava';
import which from 'which';
import {folderWith} from '../../../test/support/cli.js';
import {repositoryWith} from '../../../test/support/git.js';
import {tenant} from '../../../test/support/repository.js';

const unrelated = Object.fromEntries(
  ['apps/web/deploy.yaml', 'apps/api/main.go', 'platform/other/big.json'].map(file => [file, `# ${file}\n`]),
);
const solar = (...namespaces: string[]) => tenant('solar', namespaces);
const hasKustomize = ['kustomize', 'kubectl'].some(name => which.sync(name, {nothrow: true}));

const layouts = [
  {name: 'a plain folder', file: 'platform/tenants/solar.json', more: {}},
  {
    name: 'a link to another folder',
    file: 'platform/base/solar.json',
    more: {'platform/tenants/.keep': ''},
    link: '../base',
  },
  {
    name: 'a Kustomize base',
    file: 'platform/base/solar.json',
    more: {
      'platform/tenants/kustomization.yaml': 'resources:\n  - ../base\n',
      'platform/base/kustomization.yaml': 'resources:\n  - solar.json\n',
    },
    isSkipped: !hasKustomize,
  },
];

for (const {name, file, more, link, isSkipped} of layouts) {
  (isSkipped ? test.skip : test)(`a sparse, partial clone fetches no unrelated file for ${name}`, async t => {
    const origin = repositoryWith({...unrelated, ...more, [file]: solar('solar-dev')});
    if (link) symlinkSync(link, join(origin.root, 'platform/tenants/base'));
    origin.commit();
    origin.commit({[file]: solar('solar-dev', 'solar-prod')});
    origin.git('config', 'uploadpack.allowFilter', 'true');

    const clone = folderWith();
    const git = (...args: string[]) => origin.git('-C', clone, ...args);
    origin.git(
      'clone',
      '--quiet',
      '--filter=blob:none',
      '--sparse',
      '-c',
      'user.name=Test',
      '-c',
      'user.email=test@example.com',
      pathToFileURL(origin.root).href,
      clone,
    );
    git('sparse-checkout', 'set', '--sparse-index', 'platform/tenants', 'platform/base');
    const tenants = join(clone, 'platform/tenants');

    const planned = await origin.capsule('plan', tenants, '--from', 'HEAD~');
    t.regex(planned.stdout, /solar-prod/, planned.stderr);
    for (const flags of [['--push'], ['--branch', 'main']]) {
      const {code, stderr} = await origin.capsule(
        'create',
        'tenant',
        'wind',
        '--owner',
        'bob',
        '--git',
        tenants,
        ...flags,
      );
      t.is(code, 0, stderr);
    }

    const missing = git('rev-list', '--objects', '--missing=print', 'HEAD');
    for (const path of Object.keys(unrelated)) {
      const id = origin.git('rev-parse', `create-tenant-wind:${path}`);
      t.true(missing.includes(`?${id}`), path);
    }
  });
}
