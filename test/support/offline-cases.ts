// Judges the cases of testdata/cases with the admission simulator, so that they also run with no cluster.
import {violationsOf} from '../../lib/compiler/policies/violations.js';
import {admit} from '../../lib/kube/admission/admit.js';
import {authorize} from '../../lib/kube/admission/rbac/authorize.js';
import {userNamed} from '../../lib/kube/admission/review.js';
import {clusterState, kindKey} from '../../lib/kube/admission/state.js';
import type {AdmissionRequest, ClusterState} from '../../lib/kube/admission/types.js';
import {builtInKinds, kinds} from '../../lib/kube/core/kinds.js';
import {type Case, merged, parseApiPath} from './cases.js';
import {capsule} from './cli.js';

export async function renderObjects(path: string, ...flags: string[]): Promise<any[]> {
  const {stdout, stderr} = await capsule(['render', path, '-o', 'json', ...flags]);
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout).items;
}

/** A cluster that holds the rendered objects, and then the given ones as an administrator would have created them. */
export function simulatedState(rendered: any[], given: any[] = []): ClusterState {
  // The controller manager gives each namespace this account.
  const accounts = [...rendered, ...given]
    .filter(({kind}) => kind === 'Namespace')
    .map(({metadata}) => ({
      apiVersion: 'v1',
      kind: 'ServiceAccount',
      metadata: {name: 'default', namespace: metadata.name},
    }));
  const before = clusterState([...accounts, ...rendered, ...given]);
  const user = userNamed('cluster-admin', ['system:masters']);
  const stored = (object: any) => admit(before, {operation: 'CREATE', object, user}).object ?? object;
  return clusterState([
    ...accounts,
    ...rendered.map(object => (object.kind === 'Namespace' ? stored(object) : object)),
    ...given.map(stored),
  ]);
}

function storedAt(state: ClusterState, path: string) {
  const {group, resource, name, namespace} = parseApiPath(path);
  const type = [...builtInKinds, ...Object.values(kinds)].find(
    info => info.group === group && info.resource === resource,
  )!;
  return state.get(kindKey(type), name, type.namespaced ? namespace : undefined);
}

function requestFor(state: ClusterState, each: Case): AdmissionRequest {
  const user = userNamed(each.caller.user, each.caller.groups);
  if (each.create) return {operation: 'CREATE', object: each.create, user};

  const path = each.patch ?? each.put ?? each.delete!;
  const {subresource} = parseApiPath(path);
  const oldObject = storedAt(state, path);
  if (!oldObject) throw new Error(`the suite has no object at ${path}`);
  if (each.delete) return {operation: 'DELETE', oldObject, user};
  const object = merged(structuredClone(oldObject), each.merge);
  return {operation: 'UPDATE', verb: each.put ? 'update' : 'patch', object, oldObject, subresource, user};
}

/** What `sendCase` would get from a cluster. */
export function judgeCase(state: ClusterState, each: Case) {
  if (each.can || each.get) {
    const access = each.can ?? parseApiPath(each.get!);
    const verb = each.can?.verb ?? (access.name ? 'get' : 'list');
    const [resource, subresource] = access.resource.split('/');
    const user = userNamed(each.caller.user, each.caller.groups);
    const allowed = authorize(state, user, {subresource, ...access, resource, verb});
    return {
      verdict: allowed ? 'admit' : 'deny',
      detail: '',
      body: each.get && storedAt(state, each.get),
      violations: [],
    };
  }
  const {outcome, reasons, warnings, unknowns, object} = admit(state, requestFor(state, each));
  const warned = warnings.some(({message}) => message.includes('capsule-gitops'));
  // As on a cluster, an invalid object or an error in a policy is no verdict.
  const failed = [...reasons, ...warnings].some(
    reason => reason.stage === 'invalid' || ('cause' in reason && reason.cause === 'error'),
  );
  return {
    verdict: failed
      ? 'failed'
      : {refused: 'deny', unknown: 'unknown', allowed: warned ? 'warn' : 'admit'}[outcome],
    detail: [...[...reasons, ...warnings].map(({message}) => message), ...unknowns].join('\n'),
    body: object,
    violations: [...reasons, ...warnings].flatMap(violationsOf),
  };
}
