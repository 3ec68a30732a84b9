import TinyQueue from 'tinyqueue';

export interface Booking {
  time: number;
  order: number;
  action: (() => void) | undefined;
}

/** What is due to happen, and the simulated clock. */
export class Calendar {
  now = 0;
  private readonly bookings = new TinyQueue<Booking>(
    [],
    (left, right) => left.time - right.time || left.order - right.order,
  );
  private booked = 0;

  after(delay: number, action: () => void): Booking {
    const booking = { time: this.now + delay, order: this.booked++, action };
    this.bookings.push(booking);
    return booking;
  }

  cancel(booking: Booking | undefined): void {
    if (booking) booking.action = undefined;
  }

  /** Runs the next booking, unless it lies after `until`. */
  step(until: number): boolean {
    const booking = this.bookings.pop();
    if (!booking || booking.time > until) return false;
    this.now = booking.time;
    booking.action?.();
    return true;
  }
}
