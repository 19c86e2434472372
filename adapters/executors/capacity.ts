import { setImmediate } from 'node:timers/promises';
import { sum } from 'd3-array';
import PQueue from 'p-queue';

/** The slots and the memory that solver processes share. Work starts in order, once both are free. */
export class Capacity {
  readonly slots: number;
  private readonly memory: number;
  private readonly admission = new PQueue({ concurrency: 1 });
  /** What each piece of running work holds, by the promise of its end. */
  private readonly running = new Map<Promise<unknown>, { bytes: number; slots: number }>();

  constructor(slots: number, memory = Infinity) {
    this.slots = slots;
    this.memory = memory;
  }

  /** Work that can use several slots gets up to `mostSlots` of those that nothing else waits for. */
  async use<T>(bytes: number, work: (slots: number) => Promise<T>, mostSlots = 1): Promise<T> {
    // The promise is handed out in an array, so that the next admission does not wait for this work to end.
    const [started] = await this.admission.add(async () => {
      // Work that is too large for the whole allowance runs alone, or it would wait for ever.
      while (this.running.size > 0 && (this.held('slots') >= this.slots || this.held('bytes') + bytes > this.memory))
        await Promise.race(this.running.keys());
      // Work that is asked for together with this may not have queued yet.
      if (mostSlots > 1) await setImmediate();
      const share = Math.floor((this.slots - this.held('slots')) / (1 + this.admission.size));
      const slots = Math.max(1, Math.min(mostSlots, share));
      const result = work(slots);
      const ended: Promise<unknown> = Promise.allSettled([result]).then(() => this.running.delete(ended));
      this.running.set(ended, { bytes, slots });
      return [result];
    });
    return started;
  }

  private held(what: 'bytes' | 'slots'): number {
    return sum(this.running.values(), (own) => own[what]);
  }
}
