import type {Output} from '../../compiler/compile.js';
import type {Settings} from '../../compiler/model/types.js';
import type {Client, ServerVersion} from '../../kube/client/client.js';
import type {CapsuleOperator} from '../../tenancy/capsule-operator.js';
import type {Inventory} from '../apply/inventory.js';

/** An error means that a tenant is not held to its rules, or cannot work. */
export type HealthProblem = {severity: 'error' | 'warning'; message: string; fix: string};

export type CheckResult = {
  /** What was looked at, in a few words. */
  summary: string;
  findings: HealthProblem[];
  /** Facts worth a look that are no fault. */
  notes?: string[];
};

/** The cluster as all checks see it. */
export type CheckContext = {
  cluster: Client;
  version: ServerVersion;
  liveDefaults: Settings['clusterDefaults'];
  operator: CapsuleOperator;
  inventory: Inventory;
  webhook: boolean;
  /** The repository to compare with, if one was given. */
  output: Output | undefined;
};

export const error = (message: string, fix: string): HealthProblem => ({severity: 'error', message, fix});
export const warning = (message: string, fix: string): HealthProblem => ({severity: 'warning', message, fix});

export const applyAgain = 'sync again, or run kubectl capsule apply';
