import { expect, test } from 'vitest';
import { parseInfluxTarget } from './index';

test('a target has credentials, a path and a database, and its label has no credentials', () => {
  expect(parseInfluxTarget('https://ops:p%40ss@metrics.example/proxy/my%20db')).toEqual({
    protocol: 'https',
    host: 'metrics.example',
    port: 443,
    path: '/proxy',
    database: 'my db',
    username: 'ops',
    password: 'p@ss',
    label: 'https://metrics.example/proxy/my%20db',
  });
});

test.each([
  'http://ops:secret@127.0.0.1:8086',
  'ops:secret@127.0.0.1/db',
  'http://ops:1/secret@127.0.0.1/db',
  'http://127.0.0.1/db?p=secret',
])('%s is refused without being repeated', (text) => {
  expect(() => parseInfluxTarget(text)).toThrow(/^must be URL\/DATABASE(?!.*secret)/);
});
