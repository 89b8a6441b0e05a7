// Starts the programs of the one-node cluster. It runs under isolate.sh.
import {execFile, execFileSync} from 'node:child_process';
import {mkdirSync, readdirSync, writeFileSync} from 'node:fs';
import {dirname, join} from 'node:path';
import {promisify} from 'node:util';
import {type Daemon, startDaemon} from '../../control-plane/daemon.js';
import {type ControlPlane, startControlPlane} from '../../control-plane/start.js';
import {containerdConfig, type KeyFiles, kubeletConfig, proxyConfig} from './configs.js';
import {apiServiceAddress, cniConfig, nodeAddress, nodeName, serviceRange} from './network.js';

const state = '/var/lib/cluster';
const kubelet = {user: `system:node:${nodeName}`, groups: ['system:nodes']};
const [scheduler, proxy] = ['system:kube-scheduler', 'system:kube-proxy'];

function write(name: string, content: string | object): string {
  const file = join(state, name);
  mkdirSync(dirname(file), {recursive: true});
  writeFileSync(file, typeof content === 'string' ? content : JSON.stringify(content));
  return file;
}

function run(program: string, ...args: string[]): Daemon {
  return startDaemon(program, args, `/var/log/${program}.log`);
}

function selfSigned(name: string, subject: string, ...addresses: string[]): KeyFiles {
  const [cert, key] = [write(`${name}.crt`, ''), write(`${name}.key`, '')];
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2'.split(' ');
  const names =
    addresses.length > 0 ? ['-addext', `subjectAltName=${addresses.map(each => `IP:${each}`).join()}`] : [];
  execFileSync('openssl', [...request, '-subj', subject, '-out', cert, '-keyout', key, ...names], {
    stdio: 'pipe',
  });
  return {cert, key};
}

async function startContainerd(debian: string, images: string): Promise<void> {
  const ctr = (...args: string[]): Promise<unknown> =>
    promisify(execFile)('ctr', ['--namespace=k8s.io', ...args]);
  const config = containerdConfig(
    join(debian, 'usr/lib/cni'),
    dirname(write('cni/pods.conflist', cniConfig)),
  );
  const containerd = run('containerd', '--config', write('containerd.toml', config));
  await containerd.until(() => containerd.log().includes('successfully booted'));
  for (const archive of readdirSync(images)) await ctr('images', 'import', join(images, archive));
}

/** Returns once the node takes Pods. `images` is a folder of archives. */
export async function startPrograms(debian: string, images: string): Promise<ControlPlane> {
  const serving = selfSigned('kubelet', '/CN=kubelet', nodeAddress);
  const client = selfSigned('kubelet-client', '/O=system:masters/CN=kube-apiserver');
  const [plane] = await Promise.all([
    startControlPlane({
      users: [kubelet, scheduler, proxy],
      tls: selfSigned('kube-apiserver', '/CN=kubernetes', '127.0.0.1', apiServiceAddress),
      apiServerFlags: [
        // These are only the interfaces of the node's own network.
        '--bind-address=0.0.0.0',
        `--advertise-address=${nodeAddress}`,
        '--endpoint-reconciler-type=lease',
        `--service-cluster-ip-range=${serviceRange}`,
        '--authorization-mode=Node',
        '--enable-admission-plugins=NodeRestriction',
        '--kubelet-preferred-address-types=InternalIP',
        `--kubelet-certificate-authority=${serving.cert}`,
        `--kubelet-client-certificate=${client.cert}`,
        `--kubelet-client-key=${client.key}`,
      ],
    }),
    startContainerd(debian, images),
  ]);

  const daemons = [
    run(
      'kube-scheduler',
      `--kubeconfig=${plane.kubeconfigFor(scheduler)}`,
      '--secure-port=0',
      '--leader-elect=false',
    ),
    run(
      'kubelet',
      `--config=${write('kubelet.json', kubeletConfig(serving, client.cert))}`,
      `--kubeconfig=${plane.kubeconfigFor(kubelet)}`,
      `--hostname-override=${nodeName}`,
      `--node-ip=${nodeAddress}`,
    ),
    run('kube-proxy', `--config=${write('kube-proxy.json', proxyConfig(plane.kubeconfigFor(proxy)))}`),
  ];
  await Promise.all(daemons.map(daemon => daemon.until(() => takesPods(plane))));
  return plane;
}

/** A node is tainted until it is Ready, and Pods reach the API server only through a rule of kube-proxy. */
async function takesPods({request}: ControlPlane): Promise<boolean> {
  const {status, body} = await request('GET', `/api/v1/nodes/${nodeName}`);
  if (status !== 200 || body.spec.taints) return false;
  return execFileSync('nft', ['list', 'ruleset'], {encoding: 'utf8'}).includes(apiServiceAddress);
}
