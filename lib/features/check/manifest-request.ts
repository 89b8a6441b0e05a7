// The request that kubectl or Helm sends for a manifest.
import type {Sourced} from '../../compiler/source/objects.js';
import type {ClusterState} from '../../kube/admission/types.js';
import type {KubeObject} from '../../kube/core/object.js';
import {Refusal} from '../../util/errors.js';
import {isRecord} from '../../util/json.js';
import {shellWord} from '../../util/terminal.js';
import type {AdmissionResult} from './results.js';
import type {SimulatedCluster} from './simulated-cluster.js';

/** Puts a manifest into its namespace as kubectl does. Helm also lets a chart name another one. */
export function withNamespace(
  state: ClusterState,
  {value, locate}: Sourced<KubeObject>,
  flag: string | undefined,
  isHelm = false,
): KubeObject {
  const {namespace: written, ...metadata} = value.metadata;
  if (typeof (written ?? '') !== 'string') {
    const {file, line} = locate(['metadata', 'namespace']);
    throw new Refusal(`${file}:${line}: metadata.namespace is not text`, 'write one name, in quotes');
  }
  const looksClusterWide = !written && /^Cluster[A-Z]|Class$/.test(value.kind);
  if (!(state.kindOf(value)?.namespaced ?? !looksClusterWide)) return {...value, metadata};
  if (written && flag && written !== flag && (!isHelm || written === 'default')) {
    const {file, line} = locate(['metadata', 'namespace']);
    throw new Refusal(
      `${file}:${line}: ${value.kind} "${metadata.name}" is in the namespace "${written}", but -n says "${flag}"`,
      isHelm
        ? `give "helm template" the same -n ${shellWord(flag)}`
        : 'leave out -n, or take the namespace out of the manifest',
    );
  }
  return {...value, metadata: {...metadata, namespace: written || flag || 'default'}};
}

export function operationOn(
  object: KubeObject,
  old: KubeObject | undefined,
  cluster: SimulatedCluster,
): Omit<AdmissionResult['request'], 'user'> {
  if (old) return {operation: 'UPDATE', verb: 'patch', object, oldObject: old};
  const existing = object.metadata.name ? cluster.existing(object) : undefined;
  if (!existing) return {operation: 'CREATE', object};
  return {
    operation: 'UPDATE',
    verb: 'patch',
    object: overlay(existing, object) as KubeObject,
    oldObject: existing,
  };
}

/** As `kubectl apply` treats an object that somebody else made: what the manifest leaves out stays. */
export function overlay(base: unknown, top: unknown): unknown {
  if (!isRecord(base) || !isRecord(top)) return top;
  const entries = Object.entries({...base, ...top}).filter(([, value]) => value !== null);
  return Object.fromEntries(entries.map(([key, value]) => [key, overlay(base[key], value)]));
}
