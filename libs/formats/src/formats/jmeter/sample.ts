/** One row of JMeter's results. Times are in milliseconds, from the origin. */
export interface Sample {
  thread: string;
  label: string;
  start: number;
  elapsed: number;
  hasFailed: boolean;
  /** Only a transaction controller's row has this: the pauses that `elapsed` leaves out, or null if they are not saved. */
  idle?: number | null;
}

/** JMeter numbers a sample's redirects and embedded resources after its label: Home-0, Home-1, Home-1-0. */
export function isNamedAfter({ label }: Sample, parent: Sample): boolean {
  return label.startsWith(parent.label) && /^(?:-\d+)+$/.test(label.slice(parent.label.length));
}
