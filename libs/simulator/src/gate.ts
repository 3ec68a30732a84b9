/** Lets a limited number in at once, and the rest in the order they came: a station's servers, or a cap. */
export class Gate {
  private waiting: (() => void)[] = [];
  private next = 0;

  constructor(private room: number) {}

  enter(proceed: () => void): void {
    if (this.room === 0) {
      this.waiting.push(proceed);
      return;
    }
    this.room--;
    proceed();
  }

  exit(): void {
    const proceed = this.waiting[this.next];
    if (!proceed) {
      this.room++;
      return;
    }
    // Array.shift copies a long queue at every call, so the front is dropped only now and then.
    if (++this.next * 2 > this.waiting.length) [this.waiting, this.next] = [this.waiting.slice(this.next), 0];
    proceed();
  }
}
