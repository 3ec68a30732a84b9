import { LARGEST_RECORD_MEGABYTES, isZstd } from '@kneepoint/compression';
import type { SpanOptions } from '@kneepoint/spans';
import { InputError } from '@kneepoint/trace';
import type { SpanFormat, SpanOutput, SpanReader } from '../spans/span-format';
import { REQUEST_TAG, readOtlpMessage } from './message';

const PREFIX_BYTES = 4;
const LONGEST_HEADER = 6;

/** The tag of an attribute's value, and of a list of spans. One comes early in any request, and never in text. */
const SECOND_FIELD_TAG = 0x12;
export const BYTES_TO_RECOGNISE_PROTOBUF = 256;

/** Where a frame's message begins and ends. Nothing if more bytes are needed to tell. */
type Framing = (bytes: Buffer) => { from: number; to: number } | 'damaged' | undefined;

function isRequest(bytes: Buffer): boolean {
  return bytes[0] === REQUEST_TAG && bytes.subarray(0, BYTES_TO_RECOGNISE_PROTOBUF).includes(SECOND_FIELD_TAG);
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
export const otlpProtobuf: SpanFormat = {
  recognises: isRequest,
  createReader: (output, options) => new FrameReader(byResource, output, options),
};

/** The Collector's file exporter: each request follows its length, and may be compressed. */
export const otlpFrames: SpanFormat = {
  recognises(head) {
    const first = head.subarray(PREFIX_BYTES);
    return (head[0] ?? Infinity) < 8 && (isRequest(first) || isZstd(first));
  },
  createReader: (output, options) => new FrameReader(byPrefix, output, options),
};

class FrameReader implements SpanReader {
  private pieces: Buffer[] = [];
  private size = 0;
  /** Pieces are joined only once the frame is whole, or a large one would be copied at every chunk. */
  private wanted = 1;
  private position = 0;

  constructor(
    private readonly framing: Framing,
    private readonly output: SpanOutput,
    private readonly options: SpanOptions,
  ) {}

  write(chunk: Buffer): void {
    this.pieces.push(chunk);
    if ((this.size += chunk.length) < this.wanted) return;
    let bytes = Buffer.concat(this.pieces);
    for (this.wanted = 1; bytes.length > 0; this.wanted = 1) {
      const frame = this.framing(bytes);
      if (frame === 'damaged') this.fail('not OTLP protobuf from here on');
      this.wanted = frame?.to ?? bytes.length + 1;
      if (this.wanted > LARGEST_RECORD_MEGABYTES * 2 ** 20)
        this.fail(`a record is over ${LARGEST_RECORD_MEGABYTES} MB, or its length is damaged`);
      if (!frame || frame.to > bytes.length) break;
      this.read(bytes.subarray(frame.from, frame.to));
      this.position += frame.to;
      bytes = bytes.subarray(frame.to);
    }
    [this.pieces, this.size] = [[bytes], bytes.length];
  }

  finish(): void {
    if (this.size === 0) return;
    // The exporter may still be writing its last frame, but part of a request is an unknown part of the load.
    if (this.framing === byResource || this.position === 0) this.fail('the protobuf is cut short');
    this.output.damaged('the last record is cut short', `byte ${this.position}`);
  }

  private read(message: Buffer): void {
    const [spans, place] = [readOtlpMessage(message, this.options), `byte ${this.position}`];
    if ('problem' in spans && spans.isTooLarge) this.fail(spans.problem);
    if ('problem' in spans) this.output.damaged(spans.problem, place);
    else for (const span of spans) this.output.span(span, place);
  }

  private fail(problem: string): never {
    throw new InputError(`${this.output.file}:byte ${this.position}: ${problem}`);
  }
}
