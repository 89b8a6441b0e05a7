// The settings of containerd, the kubelet and kube-proxy. None of them may change the machine's kernel or limits.
import {execFileSync} from 'node:child_process';
import {sandboxImage} from '../images/names.js';
import {nodeAddress, nodeName, podRange} from './network.js';

export type KeyFiles = {cert: string; key: string};

export function containerdConfig(cniPrograms: string, cniConfigs: string): string {
  const unused = ['aufs', 'btrfs', 'devmapper', 'zfs'].map(name => `io.containerd.snapshotter.v1.${name}`);
  return `version = 2
disabled_plugins = ${JSON.stringify(['io.containerd.internal.v1.opt', ...unused])}
[plugins."io.containerd.grpc.v1.cri"]
  sandbox_image = "${sandboxImage}"
  restrict_oom_score_adj = true
  disable_apparmor = true
  [plugins."io.containerd.grpc.v1.cri".cni]
    bin_dir = ${JSON.stringify(cniPrograms)}
    conf_dir = ${JSON.stringify(cniConfigs)}
`;
}

/** It answers only a caller who has the certificate `client`, and whom the API server authorizes. */
export function kubeletConfig(serving: KeyFiles, client: string): object {
  return {
    apiVersion: 'kubelet.config.k8s.io/v1beta1',
    kind: 'KubeletConfiguration',
    address: nodeAddress,
    tlsCertFile: serving.cert,
    tlsPrivateKeyFile: serving.key,
    authentication: {anonymous: {enabled: false}, x509: {clientCAFile: client}},
    authorization: {mode: 'Webhook'},
    containerRuntimeEndpoint: 'unix:///run/containerd/containerd.sock',
    cgroupDriver: 'cgroupfs',
    failCgroupV1: false,
    failSwapOn: false,
    oomScoreAdj: 0,
    maxOpenFiles: Number(execFileSync('bash', ['-c', 'ulimit -Hn'])),
    protectKernelDefaults: true,
    makeIPTablesUtilChains: false,
    resolvConf: '',
    volumePluginDir: '/var/lib/kubelet/volume-plugins',
    // Nothing can be pulled again, and a full machine is no reason to evict.
    imageGCHighThresholdPercent: 100,
    evictionHard: {'memory.available': '0%'},
  };
}

export function proxyConfig(kubeconfig: string): object {
  return {
    apiVersion: 'kubeproxy.config.k8s.io/v1alpha1',
    kind: 'KubeProxyConfiguration',
    clientConnection: {kubeconfig},
    hostnameOverride: nodeName,
    mode: 'nftables',
    clusterCIDR: podRange,
    oomScoreAdj: 0,
    conntrack: {maxPerCore: 0, tcpEstablishedTimeout: '0s', tcpCloseWaitTimeout: '0s'},
  };
}
