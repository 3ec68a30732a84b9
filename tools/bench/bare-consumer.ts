/** The least that any consumer of a topic must do. Prints a line on joining, and one when it has read all. */
import { Kafka, logLevel } from 'kafkajs';
import { decodeBare } from './repeated-spans';

const DECODERS: Record<string, ((value: Buffer) => unknown) | undefined> = {
  lines: (value) =>
    String(value)
      .split('\n')
      .every((line) => JSON.parse(line)),
  JSON: (value): unknown => JSON.parse(String(value)),
  protobuf: decodeBare,
};

const [broker = '', topic = '', encoding = ''] = process.argv.slice(2);
const decode = DECODERS[encoding];
if (!decode) throw new Error(`There is no encoding named ${encoding}`);
const kafka = new Kafka({ brokers: [broker], logLevel: logLevel.NOTHING });
const admin = kafka.admin();
let remaining = (await admin.fetchTopicOffsets(topic)).reduce((sum, { high }) => sum + Number(high), 0);
await admin.disconnect();

const consumer = kafka.consumer({ groupId: `bare-${process.pid}` });
consumer.on(consumer.events.GROUP_JOIN, () => console.error('"Reading"'));
await consumer.connect();
await consumer.subscribe({ topic, fromBeginning: true });
await consumer.run({
  eachBatch: ({ batch }) => {
    for (const { value } of batch.messages) if (value && decode(value)) remaining--;
    if (remaining === 0) console.error('"Caught up"');
    return Promise.resolve();
  },
});
