// The choice of `--shared` and `--tenant`.
import type {Diagnostic} from '../../util/diagnostic.js';
import {Refusal} from '../../util/errors.js';
import {nearest} from '../../util/spelling.js';
import type {Rendering} from './render.js';

/** With neither, the whole. */
export type Parts = {shared?: boolean | undefined; tenant?: string[] | undefined};

export function isWhole({shared, tenant}: Parts): boolean {
  return !shared && tenant === undefined;
}

export function partsOf(rendering: Rendering, parts: Parts): Rendering {
  if (isWhole(parts)) return rendering;
  const names = new Set(parts.tenant);
  for (const name of names) {
    if (rendering.tenants.has(name)) continue;
    const near = nearest(name, [...rendering.tenants.keys()]);
    throw new Refusal(
      `the repository has no Tenant named "${name}"`,
      near
        ? `did you mean "${near}"?`
        : 'give the metadata.name of a Tenant. If it was removed, delete its Application too',
    );
  }
  return {
    shared: parts.shared ? rendering.shared : [],
    tenants: new Map([...rendering.tenants].filter(([name]) => names.has(name))),
  };
}

/** Any error concerns every part, but another tenant's warning must not stop this one under `strict`. */
export function concerns({severity, tenant}: Diagnostic, parts: Parts): boolean {
  return (
    severity === 'error' || tenant === undefined || isWhole(parts) || (parts.tenant ?? []).includes(tenant)
  );
}
