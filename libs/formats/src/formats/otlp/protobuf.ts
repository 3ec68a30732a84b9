import { LARGEST_RECORD_MEGABYTES, isZstd } from '@kneepoint/compression';
import type { Span, SpanOptions } from '@kneepoint/spans';
import { InputError } from '@kneepoint/trace';
import type { Format, Reader, ReaderOutput, Recognition } from '../../format';
import { REQUEST_TAG, readOtlpMessage } from './message';

const PREFIX_BYTES = 4;
const LONGEST_HEADER = 6;

/** The tag of an attribute's value, and of a list of spans. One comes early in any request, and never in text. */
const SECOND_FIELD_TAG = 0x12;
const BYTES_TO_RECOGNISE_PROTOBUF = 256;

/** Where a frame's message begins and ends. Nothing if more bytes are needed to tell. */
type Framing = (bytes: Buffer) => { from: number; to: number } | 'damaged' | undefined;

function isRequest(bytes: Buffer): boolean {
  return bytes[0] === REQUEST_TAG && bytes.subarray(0, BYTES_TO_RECOGNISE_PROTOBUF).includes(SECOND_FIELD_TAG);
}

function isUndecided(opening: Buffer): Recognition {
  return opening.length < BYTES_TO_RECOGNISE_PROTOBUF && 'undecided';
}

/** Each of a request's resources is itself a valid request, so a large one is read a resource at a time. */
const byResource: Framing = (bytes) => {
  if (bytes[0] !== REQUEST_TAG) return 'damaged';
  let length = 0;
  for (const [index, byte] of bytes.subarray(1, LONGEST_HEADER).entries()) {
    length += (byte & 0x7f) * 128 ** index;
    if (byte < 0x80) return { from: 0, to: index + 2 + length };
  }
  return bytes.length < LONGEST_HEADER ? undefined : 'damaged';
};

const byPrefix: Framing = (bytes) =>
  bytes.length < PREFIX_BYTES ? undefined : { from: PREFIX_BYTES, to: PREFIX_BYTES + bytes.readUInt32BE() };

/** An ExportTraceServiceRequest, or several joined. */
export const otlpProtobuf: Format<'span'> = {
  yields: 'span',
  isBinary: true,
  recognisesOpening: (opening) => opening[0] === REQUEST_TAG && (isRequest(opening) || isUndecided(opening)),
  createReader: (output, options) => new FrameReader(byResource, output, options),
};

/** The Collector's file exporter: each request follows its length, and may be compressed. */
export const otlpFrames: Format<'span'> = {
  yields: 'span',
  isBinary: true,
  recognisesOpening(opening) {
    const mayBeLength = (opening[0] ?? Infinity) < 8;
    const first = opening.subarray(PREFIX_BYTES);
    return mayBeLength && (isRequest(first) || isZstd(first) || isUndecided(opening));
  },
  createReader: (output, options) => new FrameReader(byPrefix, output, options),
};

class FrameReader implements Reader<Span> {
  private pieces: Buffer[] = [];
  private size = 0;
  /** Pieces are joined only once the frame is whole, or a large one would be copied at every chunk. */
  private wanted = 1;
  private position = 0;

  constructor(
    private readonly framing: Framing,
    private readonly output: ReaderOutput<Span>,
    private readonly options: SpanOptions,
  ) {}

  write(chunk: Buffer): void {
    // Only the frame that straddles two chunks is copied.
    const lacking = this.size > 0 ? this.wanted - this.size : 0;
    if (lacking > 0 && lacking < chunk.length) {
      this.gather(chunk.subarray(0, lacking));
      this.write(chunk.subarray(lacking));
    } else this.gather(chunk);
  }

  finish(): void {
    if (this.size === 0) return;
    // The exporter may still be writing its last frame, but part of a request is an unknown part of the load.
    if (this.framing === byResource || this.position === 0) this.fail('the protobuf is cut short');
    this.output.damaged('the last record is cut short', `byte ${this.position}`);
  }

  private gather(chunk: Buffer): void {
    this.pieces.push(chunk);
    this.size += chunk.length;
    if (this.size < this.wanted) return;
    let bytes = this.size > chunk.length ? Buffer.concat(this.pieces) : chunk;
    while (bytes.length > 0) {
      const frame = this.framing(bytes);
      if (frame === 'damaged') this.fail('not OTLP protobuf from here on');
      this.wanted = frame?.to ?? bytes.length + 1;
      if (this.wanted > LARGEST_RECORD_MEGABYTES * 2 ** 20)
        this.fail(`a record is over ${LARGEST_RECORD_MEGABYTES} MB, or its length is damaged`);
      if (!frame || frame.to > bytes.length) break;
      this.read(bytes.subarray(frame.from, frame.to));
      this.position += frame.to;
      bytes = bytes.subarray(frame.to);
      this.wanted = 1;
    }
    this.pieces = [bytes];
    this.size = bytes.length;
  }

  private read(message: Buffer): void {
    const spans = readOtlpMessage(message, this.options);
    const place = `byte ${this.position}`;
    if ('problem' in spans && spans.isTooLarge) this.fail(spans.problem);
    if ('problem' in spans) this.output.damaged(spans.problem, place);
    else for (const span of spans) this.output.parsed(span, place);
  }

  private fail(problem: string): never {
    throw new InputError(`${this.output.file}:byte ${this.position}: ${problem}`);
  }
}
