// Reads and runs the suites in testdata/cases, whose README gives the format.
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import type {ExecutionContext} from 'ava';
import {parse} from 'yaml';
import {projectRoot} from './cli.js';
import {eventually, succeeded, type TestCluster} from './control-plane.js';

export const suiteNames = ['access', 'rules', 'fields', 'unmatched-admit', 'guards', 'edges', 'controllers'];

/** The suites in which every refusal must be one of our policies'. In the others, some are RBAC's or a quota's. */
export const refusedOnlyByPolicies = ['rules', 'unmatched-admit', 'edges', 'controllers'];

export type Case = {
  name: string;
  /** With the defaults for `as` and `groups` filled in. */
  caller: {user: string; groups: string[]};
  create?: any;
  patch?: string;
  put?: string;
  merge?: any;
  delete?: string;
  get?: string;
  can?: {verb: string; group?: string; resource: string; namespace?: string; name?: string};
  expect: 'admit' | 'warn' | 'deny';
  result?: Record<string, unknown>;
  needsMutation?: boolean;
  needsDevices?: boolean;
};

export type Suite = {name: string; tenants: string; given: any[]; cases: Case[]};

export function loadSuite(name: string): Suite {
  return suiteIn(join(projectRoot, 'testdata/cases', name), name);
}

export function suiteIn(folder: string, name: string): Suite {
  const text = readFileSync(join(folder, 'cases.yaml'), 'utf8');
  // Through JSON, so that cases share no object by way of an anchor.
  const {given = [], cases} = JSON.parse(JSON.stringify(parse(text, {merge: true, maxAliasCount: -1})));
  return {
    name,
    tenants: join(folder, 'tenants'),
    given,
    cases: cases.map(({as: user = 'alice', groups, ...rest}: any) => {
      const usual =
        user === 'cluster-admin'
          ? ['system:masters']
          : user.startsWith('system:')
            ? []
            : ['projectcapsule.dev'];
      return {...rest, caller: {user, groups: groups ?? usual}};
    }),
  };
}

/** Creates the suite's `given` objects. A Pod has to wait for its namespace's account and quota status. */
export async function createGiven(cluster: TestCluster, {given, cases}: Suite): Promise<void> {
  for (const object of given) await eventually(async () => succeeded(await cluster.create(object)));

  // Mutating policies learn of a new kind only when the server next polls its own schemas, and fail until then.
  const {items} = succeeded(
    await cluster.request('GET', '/apis/apiextensions.k8s.io/v1/customresourcedefinitions'),
  );
  const defined = items.map(({spec}: any) => spec.names.kind);
  for (const each of cases.filter(({create}) => defined.includes(create?.kind)))
    await eventually(async () => {
      // As the administrator, whom RBAC cannot refuse before the policies run.
      const {status, body} = await cluster.create(each.create, {dryRun: true});
      return status !== 404 && !/Resource kind .* not found/.test(body.message ?? '');
    });
}

/** Applies a JSON merge patch. */
export function merged(target: any, patch: any): any {
  if (typeof patch !== 'object' || patch === null || Array.isArray(patch)) return patch;
  const result = {...target};
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) delete result[key];
    else result[key] = merged(result[key], value);
  }
  return result;
}

/** Sends the case as a dry run. */
export async function sendCase(cluster: TestCluster, each: Case) {
  const options = {as: each.caller, dryRun: true};
  const send = async () => {
    if (each.create) return cluster.create(each.create, options);
    if (each.patch) return cluster.request('PATCH', each.patch, {...options, body: each.merge});
    if (each.delete) return cluster.request('DELETE', each.delete, options);
    if (each.get) return cluster.request('GET', each.get, {as: each.caller});
    if (each.put) {
      const stored = each.put.slice(0, each.put.lastIndexOf('/'));
      const body = merged(succeeded(await cluster.request('GET', stored)), each.merge);
      return cluster.request('PUT', each.put, {...options, body});
    }
    const review = {apiVersion: 'authorization.k8s.io/v1', kind: 'SelfSubjectAccessReview'};
    const reply = await cluster.create({...review, spec: {resourceAttributes: each.can}} as any, {
      as: each.caller,
    });
    return {...reply, status: succeeded(reply).status.allowed ? 200 : 403};
  };
  const {status, body, warnings} = await send();
  const warned = warnings.some(text => text.includes('capsule-gitops'));
  // Any other failure, such as an invalid object or an error in a policy, is no verdict.
  const verdict =
    status === 403 ? 'deny' : status >= 300 ? `failed with ${status}` : warned ? 'warn' : 'admit';
  return {verdict, body, detail: status >= 300 ? String(body.message) : warnings.join('\n')};
}

export function valueAt(object: any, pointer: string): unknown {
  const steps = pointer.split('/').slice(1);
  return (
    steps.reduce((value, step) => value?.[step.replaceAll('~1', '/').replaceAll('~0', '~')], object) ?? null
  );
}

/** Returns the server's message or warnings. */
export async function checkCase(t: ExecutionContext, cluster: TestCluster, each: Case): Promise<string> {
  const {verdict, body, detail} = await sendCase(cluster, each);
  t.is(verdict, each.expect, detail);
  t.notRegex(detail, /resulted in error|explain-deny says which/);
  for (const [pointer, value] of Object.entries(each.result ?? {}))
    t.deepEqual(valueAt(body, pointer), value, pointer);
  return detail;
}

export function parseApiPath(path: string) {
  const [, group = '', version, rest] = /^\/(?:api|apis\/([^/]+))\/([^/]+)\/(.*)$/.exec(path)!;
  const [, namespace, within = rest] = /^namespaces\/([^/]+)\/(?!status$|finalize$)(.*)$/.exec(rest) ?? [];
  const [resource, name, subresource] = within.split('/');
  return {
    group,
    version,
    resource,
    name,
    subresource,
    namespace: resource === 'namespaces' ? name : namespace,
  };
}
