import { findFreePorts } from '@kneepoint/services';
import { expect, test } from 'vitest';
import { start } from '../support/command';

test("a warning from Node itself is a line of JSON in a stage's log", async () => {
  const [port] = await findFreePorts(0);
  const variables = { NODE_TLS_REJECT_UNAUTHORIZED: '0' };
  const ingest = start(['ingest', '--tls', '--brokers', `127.0.0.1:${port}`], { variables });
  await expect.poll(() => ingest.output.stderr, { timeout: 60_000 }).toContain('NODE_TLS_REJECT_UNAUTHORIZED');
  const { stderr } = await ingest.stop();
  const lines = stderr.trimEnd().split('\n');
  expect(lines.map((line) => JSON.parse(line))).toContainEqual(
    expect.objectContaining({ level: 'warn', name: 'Warning' }),
  );
});
