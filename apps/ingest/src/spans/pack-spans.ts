/** A span on its way from the partition where it was found to the one where its trace is assembled. */
import { bitIf, type Packer, type Unpacker } from '@kneepoint/packing';
import type { Span } from '@kneepoint/spans';

const DETACHED = 1;
const UNFINISHED = 2;
const FAILED = 4;
const HOUSEKEEPING = 8;
const SAMPLED = 16;

/** Where a span was found. One that is passed on again after a crash is known by this. */
export interface Origin {
  partition: number;
  offset: number;
  /** Among the spans of its message. */
  index: number;
}

export interface PassedSpan extends Origin {
  heard: number;
  span: Span;
}

export function packSpan(packer: Packer, { partition, offset, index, heard, span }: PassedSpan): void {
  packer.count(partition);
  packer.number(offset);
  packer.count(index);
  packer.number(heard);
  packer.count(
    bitIf(span.isDetached, DETACHED) |
      bitIf(span.isUnfinished, UNFINISHED) |
      bitIf(span.hasFailed, FAILED) |
      bitIf(span.isHousekeeping, HOUSEKEEPING) |
      bitIf(span.sampling !== undefined, SAMPLED),
  );
  packer.name(span.traceId);
  packer.text(span.spanId);
  packer.text(span.parentId);
  packer.name(span.system);
  packer.name(span.service);
  packer.name(span.kind);
  packer.number(span.start);
  packer.number(span.end);
  packer.name(span.operation);
  packer.name(span.job);
  packer.name(span.callee);
  packer.name(span.host);
  packer.name(span.calleeHost);
  packer.name(span.role);
  if (span.sampling !== undefined) packer.number(span.sampling);
}

export function unpackSpan(unpacker: Unpacker): PassedSpan {
  const partition = unpacker.count();
  const offset = unpacker.number();
  const index = unpacker.count();
  const heard = unpacker.number();
  const bits = unpacker.count();
  const span = {
    traceId: unpacker.text(),
    spanId: unpacker.text(),
    parentId: unpacker.optionalText(),
    system: unpacker.optionalText(),
    service: unpacker.text(),
    kind: unpacker.text() as Span['kind'],
    start: unpacker.number(),
    end: unpacker.number(),
    operation: unpacker.text(),
    job: unpacker.optionalText(),
    callee: unpacker.optionalText(),
    host: unpacker.optionalText(),
    calleeHost: unpacker.optionalText(),
    role: unpacker.optionalText() as Span['role'],
    isDetached: (bits & DETACHED) !== 0 || undefined,
    sampling: bits & SAMPLED ? unpacker.number() : undefined,
    isUnfinished: (bits & UNFINISHED) !== 0 || undefined,
    hasFailed: (bits & FAILED) !== 0 || undefined,
    isHousekeeping: (bits & HOUSEKEEPING) !== 0 || undefined,
    // A field added to spans must be added here too, unless it is set only as a trace is assembled.
  } satisfies Record<Exclude<keyof Span, 'leavesSystem'>, unknown>;
  return { partition, offset, index, heard, span };
}
