// Builds the images as OCI archives, with no daemon and no registry. It runs under isolate.sh.
import {execFileSync} from 'node:child_process';
import {cpSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import type {Tools} from '../machine/tools.js';
import {image, sandboxImage} from './names.js';
import {pause, type StandIn, standInFor} from './stand-ins.js';

export type BuildOrder = {tools: Tools; npmFolder: string; output: string};

const {tools, npmFolder, output} = JSON.parse(process.argv[2] ?? '') as BuildOrder;
const dockerfile = 'plugin/Dockerfile';
const policy = join(tmpdir(), 'policy.json');
writeFileSync(policy, JSON.stringify({default: [{type: 'insecureAcceptAnything'}]}));

function buildah(verb: string, ...args: string[]): void {
  const storage = ['--root=/var/lib/buildah', '--runroot=/run/buildah', '--storage-driver=overlay'];
  execFileSync('buildah', [...storage, verb, `--signature-policy=${policy}`, ...args], {stdio: 'inherit'});
}

function build(name: string, ...args: string[]): void {
  buildah(
    'build',
    '--isolation=oci',
    '--runtime=runc',
    '--cgroup-manager=cgroupfs',
    '--network=host',
    '--pull-never',
    `--tag=${name}`,
    ...args,
  );
}

function buildStandIn(name: string, standIn: StandIn): void {
  const context = mkdtempSync(join(tmpdir(), 'context-'));
  mkdirSync(join(context, 'root'));
  const steps = standIn(join(context, 'root'), tools, npmFolder);
  writeFileSync(join(context, 'Dockerfile'), ['FROM scratch', 'COPY root/ /', ...steps].join('\n'));
  build(name, context);
}

function save(name: string, file: string): void {
  buildah('push', '--disable-compression', name, `oci-archive:${join(output, file)}:${name}`);
}

buildStandIn(sandboxImage, pause);
save(sandboxImage, 'sandbox.tar');

for (const base of new Set(readFileSync(dockerfile, 'utf8').match(/(?<=^FROM (--\S+ )?)\w\S*/gm)))
  buildStandIn(...standInFor(base, tools));

// `npm ci` reads a copy of the cache, since it also writes there.
const npm = mkdtempSync(join(tmpdir(), 'npm-'));
cpSync(tools.npm.cache, join(npm, 'cache'), {recursive: true});
writeFileSync(
  join(npm, '.npmrc'),
  `offline=true\naudit=false\ncache=/root/cache\nregistry=${tools.npm.registry}\n`,
);
build(image, `--volume=${npm}:/root`, `--file=${dockerfile}`, `--ignorefile=${dockerfile}.dockerignore`, '.');
save(image, 'capsule-gitops.tar');
