// What an explanation adds to a finding. It is all part of `-o json`.
import type {Json} from '../../../kube/cel/types.js';
import type {RulePosition} from '../findings.js';

/** One rule of the Tenant, held against the refused value. */
export type RuleStep = {
  field: string;
  action: string;
  /** The names or patterns that it lists. */
  values: string;
  /** `overridden`: it matches, but a later one does too. `elsewhere`: it does not apply to this request. */
  effect: 'decides' | 'overridden' | 'misses' | 'elsewhere';
  /** For `elsewhere`: the field that narrows it, where or to whom it applies, and whether it would match there. */
  narrowedBy?: 'namespaceSelector' | 'audience';
  only?: string;
  wouldMatch?: boolean;
  at?: RulePosition;
};

/** A part of somebody else's expression that decided it, with the values that it saw. */
export type FailingPart = {expression: string; result?: string; seen: {path: string; value?: Json}[]};

export type QuotaFacts = {
  resource: string;
  requested: string;
  /** How many objects `requested` is for. */
  copies: number;
  used: string;
  left: string;
  /** The namespace's own limit. */
  share: string;
  /** Only where the namespaces of a tenant share one. */
  budget?: string;
  splitOver?: number;
  /** Set where the webhook moves shares. `share`, `used` and `left` are then those of the whole budget. */
  isWholeBudget?: true;
  /** The share of each namespace whose quota could be read. */
  split?: Record<string, string>;
};

/** A field to set, or with no value to remove. */
export type FieldEdit = {path: string; value?: Json};

/** The sender's way out. One with changes was tried, and ends the reason without raising another. */
export type Fix = {text: string; changes: FieldEdit[]};

/** A way out in words, where no value can be named. */
export function advice(text: string): Fix {
  return {text, changes: []};
}

export type Explanation = {
  rules?: RuleStep[];
  failing?: FailingPart[];
  quota?: QuotaFacts;
  /** Facts that help, such as how Capsule reads a pattern. */
  remarks?: string[];
  fixes?: Fix[];
  /** What an administrator would have to do, as a phrase. */
  administrator?: string;
};
