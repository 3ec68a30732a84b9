import { MOST_SPANS_A_TRACE } from '@kneepoint/spans';
import { InputError } from '@kneepoint/trace';
import { counted } from '@kneepoint/wording';

const MOST_MEGABYTES_HELD = 256;

/** Roughly what a value takes in memory, besides its text. */
const BYTES_A_VALUE = 32;

interface HeldSpan {
  span: unknown;
  line: number;
}

/** Spans met before the part of the JSON that names their service. */
export class AwaitingOwner {
  private held: HeldSpan[] = [];
  private bytes = 0;

  constructor(private readonly file: string) {}

  add(span: unknown, line: number): void {
    // The latest is weighed only once it has had to wait, which in most files none does.
    this.bytes += sizeOf(this.held.at(-1)?.span);
    this.held.push({ span, line });
    if (this.held.length > MOST_SPANS_A_TRACE) this.refuse(counted(MOST_SPANS_A_TRACE, 'span'), line);
    if (this.bytes > MOST_MEGABYTES_HELD * 2 ** 20) this.refuse(`${MOST_MEGABYTES_HELD} MB of spans`, line);
  }

  take(): HeldSpan[] {
    this.bytes = 0;
    return this.held.splice(0);
  }

  private refuse(limit: string, line: number): never {
    throw new InputError(
      `${this.file}:${line}: over ${limit} come before the resource or processes that they belong to`,
    );
  }
}

function sizeOf(value: unknown): number {
  let size = BYTES_A_VALUE;
  if (typeof value === 'string') size += value.length;
  else if (Array.isArray(value)) for (const item of value) size += sizeOf(item);
  else if (typeof value === 'object' && value !== null)
    for (const key in value) size += key.length + sizeOf((value as Record<string, unknown>)[key]);
  return size;
}
