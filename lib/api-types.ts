// What the package promises. Spelled out here, so that a change inside the project cannot change it by accident.
import type {Diagnostic, Position} from './util/diagnostic.js';

export type KubeObject = {
  apiVersion: string;
  kind: string;
  metadata: {
    name: string;
    namespace?: string;
    labels?: Record<string, string>;
    annotations?: Record<string, string>;
  };
  [field: string]: unknown;
};

export type Tenant = {
  name: string;
  /** From every source, merged. A ServiceAccount's name is `system:serviceaccount:<namespace>:<name>`. */
  owners: {kind: 'User' | 'Group' | 'ServiceAccount'; name: string; clusterRoles: string[]}[];
  namespaces: string[];
};

/** What `load` read. `render` and `check` take this very object, not a copy. */
export type Repository = {
  /** False if any diagnostic is an error. */
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** Sorted by name. Empty unless `ok`. */
  readonly tenants: readonly Tenant[];
};

export type LoadOptions = {
  /** Such as `1.35`, in place of the version in Settings. */
  kubeVersion?: string;
};

/** With neither, the whole. */
export type RenderOptions = {shared?: boolean; tenants?: readonly string[]};

export type CheckOptions = {
  /** For manifests that name none. */
  namespace?: string;
  /** Who sends the manifests. By default the tenant's first owner with the admin role. */
  as?: {user: string; groups?: readonly string[]};
};

export type Outcome = 'allowed' | 'refused' | 'unknown';

export type Finding = {
  /** For a refusal by one of our policies: stable, such as `not-allowed`. */
  code?: string;
  /** A whole sentence. */
  problem: string;
  /** The field of the object, its value, and its place in the manifest. */
  path?: string;
  value?: string;
  at?: Position;
  /** The values that would pass, or else the way out. */
  allowed?: string;
  fix?: string;
  /** The field of the Tenant that decided. */
  rule?: {tenant: string; field: string; at?: {file: string; line?: number; column?: number}};
};

export type Result = {
  apiVersion: string;
  kind: string;
  name: string;
  namespace?: string;
  outcome: Outcome;
  reasons: Finding[];
  warnings: Finding[];
  /** What could not be told, and what was taken for granted. */
  unknowns: string[];
  assumptions: string[];
};

export type Report = {
  /** The worst of all results and their dependents. */
  outcome: Outcome;
  /** One for each manifest. Its dependents are what controllers would make of it, such as a Deployment's Pods. */
  results: (Result & {dependents: Result[]})[];
};
