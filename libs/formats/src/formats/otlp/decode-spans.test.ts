import protobuf from 'protobufjs';
import { expect, test } from 'vitest';
import { readOtlpMessage } from './message';

const field = (id, ...parts) => {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return protobuf.Writer.create()
    .uint32((id << 3) | 2)
    .bytes(content)
    .finish();
};
const number = (tag, type, value) => protobuf.Writer.create().uint32(tag)[type](value).finish();
const attribute = (id, key, value) => field(id, field(2, value), field(1, key));
const IDS = [field(1, Buffer.alloc(16, 0xab)), field(2, Buffer.alloc(8, 0x0c))];
const TIMES = [number(57, 'fixed64', '1700000000123456499'), number(65, 'fixed64', '1700000000999999500')];

/** The resource comes after its spans, and each value before its key, as protobuf allows. */
const request = (...fields) =>
  Buffer.from(
    field(1, field(2, field(2, ...fields, ...TIMES, ...IDS)), field(1, attribute(1, 'service.name', field(1, 'café')))),
  );

test('fields may come in any order, among unknown ones, and times are rounded exactly', () => {
  expect(readOtlpMessage(request(field(99, 'new'), number(133, 'fixed32', 1), field(5, 'buy')), {})).toMatchObject([
    {
      ...{ traceId: 'ab'.repeat(16), spanId: '0c'.repeat(8), service: 'café', operation: 'buy' },
      ...{ start: 1_700_000_000_123_456, end: 1_700_000_001_000_000 },
    },
  ]);
});

test.each([
  ['9007199254740993', number(24, 'int64', '9007199254740993')],
  ['-5', number(24, 'int64', -5)],
  ['0', number(24, 'int64', 0)],
  ['0.25', number(33, 'double', 0.25)],
  ['a,false', field(5, field(1, field(1, 'a')), field(1, field(5)), field(1, number(16, 'bool', false)))],
  [undefined, field(6, attribute(1, 'a', field(1, 'map')))],
])('a value is read as %s', (job, value) => {
  const message = request(attribute(9, 'usuário', value));
  expect(readOtlpMessage(message, { jobAttribute: 'usuário' })).toMatchObject([{ job }]);
});

test.each([
  ['a name that is not UTF-8', request(field(5, [0xff]))],
  ['a key that runs past its attribute', request(field(9, [0x0a, 3, 0x61]))],
  ['a field numbered zero', request([0, 0])],
  ['its end cut off', request().subarray(0, -1)],
])('a request with %s is damaged', (_, message) => {
  expect(readOtlpMessage(message, {})).toEqual({ problem: 'not OTLP spans in protobuf or JSON, or damaged' });
});

test('a kind that OTLP does not have is named', () => {
  expect(readOtlpMessage(request(number(48, 'int32', 9)), {})[0].problem).toMatch(/0c0c.* has the unknown kind 9/);
});
