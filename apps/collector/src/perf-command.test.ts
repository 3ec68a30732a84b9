import { expect, test } from 'vitest';
import { recordArguments } from './perf-command';

test('block events are recorded only where the kernel has them and can keep them to the chosen tasks', () => {
  const command = (tasks, canTraceBlocks) => recordArguments(tasks, { canTraceBlocks }).join(' ');
  expect(command(/^web/, true)).toContain('--event block:block_bio_queue --filter comm ~ "web*"');
  expect(command(/^(web|api)/, true)).not.toContain('block');
  expect(command(/^web/, false)).not.toContain('block');
});
