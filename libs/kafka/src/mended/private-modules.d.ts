/** As much of kafkajs's private modules as this folder uses. */

declare module 'kafkajs/src/network/requestQueue/index.js' {
  export default class RequestQueue {
    pending: unknown[];
    scheduleCheckPendingRequests: (this: RequestQueue) => void;
  }
}

declare module 'kafkajs/src/protocol/decoder.js' {
  export default class Decoder {
    constructor(bytes: Buffer);
    readInt32(): number;
    canReadBytes(size: number): boolean;
    readBytes(size: number): Buffer;
  }
}

declare module 'kafkajs/src/protocol/encoder.js' {
  export default class Encoder {
    buf: Buffer;
    offset: number;
    size: (this: Encoder) => number;
    writeInt32(value: number): Encoder;
    writeBufferInternal: (this: Encoder, bytes: Buffer) => void;
    writeBytes: (this: Encoder, value: unknown) => Encoder;
    writeEncoder: (this: Encoder, other: Encoder) => Encoder;
    writeEncoderArray: (this: Encoder, others: Encoder[]) => Encoder;
  }
}

declare module 'kafkajs/src/protocol/messageSet/decoder.js' {
  import type { KafkaMessage } from 'kafkajs';
  export default function decode(decoder: object, size: number): Promise<KafkaMessage[]>;
}

declare module 'kafkajs/src/protocol/recordBatch/v0/decoder.js' {
  import type { KafkaMessage } from 'kafkajs';
  export default function decode(decoder: object): Promise<{ records: KafkaMessage[] }>;
}
