import { expect, test } from 'vitest';
import { retryWithBackoff } from './index';

const away = new Error('away');
const warnings = [];
const options = { canHeal: (error) => error === away, log: { warn: (_, fields) => warnings.push(fields) } };

test('waits twice as long after each failure that can heal, and throws any other', async () => {
  const errors = [away, away, new Error('refused')];
  await expect(retryWithBackoff(() => Promise.reject(errors.shift()), options)).rejects.toThrow('refused');
  expect(warnings).toEqual([0.25, 0.5].map((afterSeconds) => ({ cause: 'away', afterSeconds })));
});

test('a stage that is stopping still makes one attempt and gets its result, but waits for no other', async () => {
  const stopping = { ...options, signal: AbortSignal.abort() };
  expect(await retryWithBackoff(async () => 'stored', stopping)).toBe('stored');
  await expect(retryWithBackoff(() => Promise.reject(away), stopping)).rejects.toMatchObject({ name: 'AbortError' });
});
