import {backoff} from '../../util/async.js';

export type QueueOptions = {
  work(key: string): Promise<void>;
  onError(key: string, error: unknown): void;
  workers: number;
  signal: AbortSignal;
};

/** Keys to work on. One key is never worked on twice at once, and one that fails comes back later. */
export class WorkQueue {
  readonly #urgent = new Set<string>();
  readonly #routine = new Set<string>();
  /** When each piece of work began. */
  readonly #active = new Map<string, number>();
  readonly #timers = new Map<string, {due: number; timer: NodeJS.Timeout}>();
  readonly #failures = new Map<string, number>();

  constructor(readonly options: QueueOptions) {}

  /** Routine keys wait for all others, so that a pass over every tenant keeps no user waiting. */
  add(key: string, {routine = false} = {}): void {
    if (!routine) this.#routine.delete(key);
    (routine && !this.#urgent.has(key) ? this.#routine : this.#urgent).add(key);
    // Changes that arrive together are then handled in one pass.
    if (this.#active.size < this.options.workers) setImmediate(() => this.#advance());
  }

  addAfter(key: string, milliseconds: number): void {
    const due = performance.now() + milliseconds;
    const earlier = this.#timers.get(key);
    if (earlier && earlier.due <= due) return;
    clearTimeout(earlier?.timer);
    const timer = setTimeout(() => {
      this.#timers.delete(key);
      this.add(key);
    }, milliseconds);
    this.#timers.set(key, {due, timer: timer.unref()});
  }

  /** A key that has been worked on for longer than this. */
  stuckFor(milliseconds: number): string | undefined {
    return [...this.#active].find(([, began]) => performance.now() - began > milliseconds)?.[0];
  }

  #advance(): void {
    for (const waiting of [this.#urgent, this.#routine]) {
      for (const key of waiting) {
        if (this.#active.size >= this.options.workers || this.options.signal.aborted) return;
        if (this.#active.has(key)) continue;
        waiting.delete(key);
        this.#active.set(key, performance.now());
        void this.#run(key);
      }
    }
  }

  async #run(key: string): Promise<void> {
    try {
      await this.options.work(key);
      this.#failures.delete(key);
    } catch (error) {
      const failures = this.#failures.get(key) ?? 0;
      this.#failures.set(key, failures + 1);
      this.options.onError(key, error);
      this.addAfter(key, backoff(failures, 50, 30_000));
    }
    this.#active.delete(key);
    // Not at once: work that never waits would otherwise starve the reviews.
    setImmediate(() => this.#advance());
  }
}
