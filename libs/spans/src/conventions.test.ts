import * as conventions from '@opentelemetry/semantic-conventions/incubating';
import { expect, test } from 'vitest';
import { currentProductName } from './conventions';

const valuesOf = (prefix) =>
  Object.entries(conventions).flatMap(([name, value]) => (name.startsWith(prefix) ? value : []));

test.each([
  ['DB_SYSTEM_VALUE_', 'DB_SYSTEM_NAME_VALUE_'],
  ['MESSAGING_SYSTEM_VALUE_', 'MESSAGING_SYSTEM_NAME_VALUE_'],
])("every one of OpenTelemetry's %s that was renamed leads to its new name", (formerPrefix, currentPrefix) => {
  const current = valuesOf(currentPrefix);
  expect(current.length).toBeGreaterThan(10);
  expect(valuesOf(formerPrefix).map(currentProductName)).toEqual(expect.arrayContaining(current));
  expect(current.map(currentProductName)).toEqual(current);
});
