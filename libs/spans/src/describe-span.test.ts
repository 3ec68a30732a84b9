import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Attributes } from './attributes';
import { describeAfresh, describeSpan } from './describe-span';
import { SoughtKeys } from './topics';

const sometimes = (key, ...texts) => fc.option(fc.constantFrom(...texts.map((text) => [key, text])), { freq: 2 });

const entries = fc
  .tuple(
    sometimes('db.system', 'redis', ''),
    sometimes('db.statement', 'select 1', 'select 2', 'select 1'.padEnd(400)),
    sometimes('thread.name', 'housekeeper', 'worker'),
    sometimes('server.address', 'localhost', 'far'),
    sometimes('url.path', '/health', '/buy'),
    sometimes('http.response.status_code', '404', '500'),
  )
  .map((found) => found.filter(Boolean));

const statedOf = ({ own, host, ...fields }) => {
  const attributes = new Attributes(Attributes.from(host ? [host] : [], {}));
  for (const [name, text] of own) attributes.set(SoughtKeys.under({}).byName.get(name), text);
  return { ...fields, attributes };
};

test('a span that differs in one thing from the last is described as if it were the first', async () => {
  const fields = {
    name: fc.constantFrom('GET', 'pool.connect'),
    kind: fc.constantFrom('server', 'client', 'internal'),
    service: fc.constantFrom('shop', 'stock', undefined),
    hasErrorStatus: fc.boolean(),
    hasParent: fc.boolean(),
    host: sometimes('host.name', 'one', 'two'),
    own: entries,
  };
  const field = fc.constantFrom(...Object.keys(fields), 'own', 'own');
  const property = fc.property(fc.record(fields), fc.record(fields), field, (first, other, changed) => {
    for (const span of [first, { ...first, [changed]: other[changed] }, first])
      expect(describeSpan(statedOf(span), span.hasParent)).toEqual(describeAfresh(statedOf(span), span.hasParent));
  });
  await fc.assert(property, { seed: 1, numRuns: 3000 });
});

test('spans that differ only in what was not looked at share a description', () => {
  const onThread = (thread) =>
    statedOf({
      name: 'query',
      kind: 'client',
      service: 'shop',
      own: [
        ['db.system', 'redis'],
        ['thread.name', thread],
      ],
    });
  expect(describeSpan(onThread('one'), true)).toBe(describeSpan(onThread('two'), true));
  expect(describeSpan(onThread('housekeeper'), false)).toMatchObject({ callee: 'redis', isHousekeeping: true });
});
