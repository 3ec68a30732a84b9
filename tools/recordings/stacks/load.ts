import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { LOOPBACK } from '../../services/processes';
import { STACK_CORE, type Stack } from './stack';

const SATURATING_USERS = 10;
const MOST_REQUESTS_A_USER = 2000;
const TIMEOUT_MILLISECONDS = 20_000;

/** What the client and the kernel saw, with no help from Kneepoint or the exporters. */
export interface Spell {
  load: 'light' | 'saturating';
  began: string;
  seconds: number;
  requests: number;
  throughput: number;
  responseTime: number;
  utilization: number;
}

function coreTicks(): { idle: number; all: number } {
  const line = new RegExp(`^cpu${STACK_CORE} (.*)`, 'm').exec(readFileSync('/proc/stat', 'utf8'))?.[1] ?? '';
  const [user = 0, nice = 0, system = 0, idle = 0, waiting = 0, hard = 0, soft = 0, stolen = 0] = line
    .split(' ')
    .map(Number);
  return { idle: idle + waiting, all: user + nice + system + idle + waiting + hard + soft + stolen };
}

export class Load {
  private sent = 0;
  private responseTimes: number[] = [];
  private failure: unknown;

  constructor(
    private readonly stack: Stack,
    private readonly port: number,
  ) {}

  /** Poisson arrivals, at the stack's light rate. */
  light(seconds: number): Promise<Spell> {
    return this.measure('light', seconds, async (until) => {
      const requests: Promise<void>[] = [];
      let next = performance.now();
      while (next < until) {
        await sleep(Math.max(0, next - performance.now()));
        requests.push(this.request());
        next -= (1000 * Math.log(1 - Math.random())) / this.stack.lightRate;
      }
      await Promise.all([...requests, sleep(Math.max(0, until - performance.now()))]);
    });
  }

  /** Users who never think, twice as many as the stack has workers. */
  saturating(seconds: number): Promise<Spell> {
    return this.measure('saturating', seconds, async (until) => {
      const user = async (): Promise<void> => {
        for (let count = 0; count < MOST_REQUESTS_A_USER && performance.now() < until; count++) await this.request();
      };
      await Promise.all(Array.from({ length: SATURATING_USERS }, user));
    });
  }

  /** A spell lasts until its last answer, so all of its work and only that is counted. */
  private async measure(load: Spell['load'], wanted: number, drive: (until: number) => Promise<void>): Promise<Spell> {
    this.responseTimes = [];
    const began = new Date().toISOString();
    const start = performance.now();
    const before = coreTicks();
    await drive(start + 1000 * wanted);
    const after = coreTicks();
    const seconds = (performance.now() - start) / 1000;
    if (this.failure) throw new Error(`a request to ${this.stack.name} failed`, { cause: this.failure });
    const requests = this.responseTimes.length;
    return {
      load,
      began,
      seconds,
      requests,
      throughput: requests / seconds,
      responseTime: this.responseTimes.reduce((sum, time) => sum + time, 0) / requests,
      utilization: 1 - (after.idle - before.idle) / (after.all - before.all),
    };
  }

  private async request(): Promise<void> {
    const path = this.stack.pathOf(this.sent++);
    const start = performance.now();
    try {
      const signal = AbortSignal.timeout(TIMEOUT_MILLISECONDS);
      const response = await fetch(`http://${LOOPBACK}:${this.port}${path}`, { redirect: 'manual', signal });
      await response.arrayBuffer();
      if (response.status !== 200) throw new Error(`${path} answered ${response.status}`);
      this.responseTimes.push((performance.now() - start) / 1000);
    } catch (error) {
      this.failure ??= error;
    }
  }
}
