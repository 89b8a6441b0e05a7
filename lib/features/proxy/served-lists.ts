// Which namespaces each recent list covered. A watch that covered others would leave its client with a wrong set.
import type {FanOut} from './fan-out.js';

const mostRemembered = 2000;

export class ServedLists {
  /** Null where two lists of one version differed, so that we cannot tell which the client holds. */
  readonly #digests = new Map<string, string | null>();

  record(fanOut: FanOut, version: string, digest: string): void {
    const key = keyOf(fanOut, version);
    this.#digests.set(key, this.#digests.has(key) && this.#digests.get(key) !== digest ? null : digest);
    if (this.#digests.size > mostRemembered) this.#digests.delete(this.#digests.keys().next().value!);
  }

  digestAt(fanOut: FanOut, version: string): string | undefined {
    return this.#digests.get(keyOf(fanOut, version)) ?? undefined;
  }
}

function keyOf({exchange: {impersonation}, kind}: FanOut, version: string): string {
  return JSON.stringify([impersonation, kind.apiVersion, kind.resource, version]);
}
