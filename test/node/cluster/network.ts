// The node's network. It exists only under isolate.sh, and has no default route.
import {execFileSync} from 'node:child_process';

export const nodeName = 'node';
export const nodeAddress = '10.199.0.1';
export const podRange = '10.200.0.0/24';
export const serviceRange = '10.201.0.0/24';
/** Of the Service `kubernetes`, through which Pods reach the API server. */
export const apiServiceAddress = '10.201.0.1';

export function setUpNetwork(): void {
  for (const command of [
    'link set lo up',
    // Not every kernel has dummy interfaces, and Pods need veth anyway.
    'link add node0 type veth peer name node1',
    'link set node0 up',
    'link set node1 up',
    `address add ${nodeAddress}/32 dev node0`,
    `route add ${serviceRange} dev node0 src ${nodeAddress}`,
  ])
    execFileSync('ip', command.split(' '));
}

export const cniConfig = {
  cniVersion: '0.4.0',
  name: 'pods',
  plugins: [
    {
      type: 'ptp',
      ipMasq: false,
      ipam: {
        type: 'host-local',
        ranges: [[{subnet: podRange}]],
        routes: [{dst: serviceRange}, {dst: `${nodeAddress}/32`}],
      },
    },
  ],
};
