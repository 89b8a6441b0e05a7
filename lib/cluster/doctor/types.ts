import type {Output} from '../../compile.js';
import type {Inventory} from '../apply/inventory.js';
import type {Operator} from '../capsule/operator.js';
import type {Client, ServerVersion} from '../client.js';

/** An error means that a tenant is not held to its rules, or cannot work. */
export type Finding = {severity: 'error' | 'warning'; message: string; fix: string};

export type Examined = {
  /** What was looked at, in a few words. */
  summary: string;
  findings: Finding[];
  /** Facts worth a look that are no fault. */
  notes?: string[];
};

/** The cluster as all checks see it. */
export type Patient = {
  cluster: Client;
  version: ServerVersion;
  operator: Operator;
  inventory: Inventory;
  webhook: boolean;
  /** The repository to compare with, if one was given. */
  output: Output | undefined;
};

export const error = (message: string, fix: string): Finding => ({severity: 'error', message, fix});
export const warning = (message: string, fix: string): Finding => ({severity: 'warning', message, fix});

export const applyAgain = 'sync again, or run kubectl capsule apply';
