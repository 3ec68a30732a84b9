/** A stretch of event time: `from` is inside it and `to` is not. */
export interface Span {
  from: number;
  to: number;
}

/** Seconds of [from, to) that lie in a span. */
export function overlap(from: number, to: number, span: Span): number {
  return Math.max(0, Math.min(to, span.to) - Math.max(from, span.from));
}
