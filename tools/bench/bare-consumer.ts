/** The least that any consumer of the events topic must do. Prints a line on joining, and one when it has read all. */
import { Kafka, logLevel } from 'kafkajs';

const [broker = '', topic = '', count] = process.argv.slice(2);
const consumer = new Kafka({ brokers: [broker], logLevel: logLevel.NOTHING }).consumer({
  groupId: `bare-${process.pid}`,
});
let remaining = Number(count);

consumer.on(consumer.events.GROUP_JOIN, () => console.error('"Reading"'));
await consumer.connect();
await consumer.subscribe({ topic, fromBeginning: true });
await consumer.run({
  eachBatch: ({ batch }) => {
    for (const { value } of batch.messages) {
      for (const line of String(value).split('\n')) if (JSON.parse(line)) remaining--;
    }
    if (remaining === 0) console.error('"Caught up"');
    return Promise.resolve();
  },
});
