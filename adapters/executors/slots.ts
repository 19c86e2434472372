/** Lets jobs start in the order they came, while both a slot and the memory are free. */
export class Slots {
  private readonly count: number;
  private readonly memory: number;
  private readonly waiting: { memory: number; start(): void }[] = [];
  private running = 0;
  private memoryInUse = 0;

  constructor(count: number, memory = Number.POSITIVE_INFINITY) {
    this.count = count;
    this.memory = memory;
  }

  async use<T>(memory: number, work: () => Promise<T>): Promise<T> {
    await new Promise<void>((start) => {
      this.waiting.push({ memory, start });
      this.admit();
    });
    try {
      return await work();
    } finally {
      this.running--;
      this.memoryInUse -= memory;
      this.admit();
    }
  }

  private admit(): void {
    while (this.waiting.length > 0 && this.running < this.count) {
      const { memory, start } = this.waiting[0];
      // A job that is too large for the whole allowance runs alone, or it would wait for ever.
      if (this.running > 0 && this.memoryInUse + memory > this.memory) return;
      this.waiting.shift();
      this.running++;
      this.memoryInUse += memory;
      start();
    }
  }
}
