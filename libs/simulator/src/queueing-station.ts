import type { Booking, Calendar } from './calendar';
import { Gate } from './gate';
import type { Random } from './random';
import type { SimulatedStation, Visit } from './visit';

/** First come, first served, by any number of servers. */
export class QueueingStation implements SimulatedStation {
  private readonly servers: Gate;

  constructor(
    servers: number,
    private readonly calendar: Calendar,
  ) {
    this.servers = new Gate(servers);
  }

  admit(visit: Visit): void {
    this.servers.enter(() => {
      const start = this.calendar.now;
      this.calendar.after(visit.drawService(), () => {
        this.servers.exit();
        visit.leave(start);
      });
    });
  }
}

/** One server, first come, first served, whose exponential rate depends on the jobs present. */
export class LoadDependentStation implements SimulatedStation {
  private readonly present: Visit[] = [];
  private start = 0;
  private completion: Booking | undefined;

  constructor(
    private readonly meanTimes: readonly number[],
    private readonly calendar: Calendar,
    private readonly random: Random,
  ) {}

  admit(visit: Visit): void {
    if (this.present.push(visit) === 1) this.start = this.calendar.now;
    if (this.present.length <= this.meanTimes.length) this.bookCompletion();
  }

  /** Exponential service has no memory, so when the rate changes, what remains of it can be drawn afresh. */
  private bookCompletion(): void {
    const mean = this.meanTimes[Math.min(this.present.length, this.meanTimes.length) - 1];
    if (mean === undefined) return;
    this.calendar.cancel(this.completion);
    this.completion = this.calendar.after(this.random.exponential(mean), () => {
      const [visit, start] = [this.present.shift(), this.start];
      this.start = this.calendar.now;
      this.bookCompletion();
      visit?.leave(start);
    });
  }
}
