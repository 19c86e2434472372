/** Hands on the newest value, but rests between calls so that they take only a small share of the time. */
export class Throttle<T> {
  private readonly handle: (value: T) => Promise<void>;
  private readonly restMs: number;
  private waiting?: { value: T };
  private timer?: NodeJS.Timeout;
  private busy?: Promise<void>;
  private freeAt = 0;

  /** `handle` must not reject. */
  constructor(handle: (value: T) => Promise<void>, restMs: number) {
    this.handle = handle;
    this.restMs = restMs;
  }

  offer(value: T): void {
    this.waiting = { value };
    this.schedule();
  }

  /** Drops the value that is waiting, and resolves when no call is under way. */
  async stop(): Promise<void> {
    this.waiting = undefined;
    clearTimeout(this.timer);
    this.timer = undefined;
    await this.busy;
  }

  private schedule(): void {
    if (!this.waiting || this.timer || this.busy) return;
    this.timer = setTimeout(() => this.fire(), Math.max(0, this.freeAt - performance.now()));
  }

  private fire(): void {
    const { waiting } = this;
    this.timer = undefined;
    this.waiting = undefined;
    if (!waiting) return;
    const started = performance.now();
    this.busy = this.handle(waiting.value).finally(() => {
      const ended = performance.now();
      this.freeAt = ended + Math.max(this.restMs, 50 * (ended - started));
      this.busy = undefined;
      this.schedule();
    });
  }
}
