/** What the release offered is still offered. Additions pass; the frozen files are never edited to suit the code. */
import {
  breaksOf,
  observeCommands,
  observeLibrary,
  observeResults,
  observeRoutes,
  observeSchemas,
} from '@kneepoint/release';
import { beforeAll, describe, expect, test } from 'vitest';
import { frozen, today } from './support';

/** One hook runs some thirty commands, which takes minutes on a busy machine. */
const OBSERVING_MILLISECONDS = 360_000;

/** A test for each entry of a frozen file, given that entry and what is seen of today's build in the same way. */
function compareEach(file, observe, check) {
  describe(file, () => {
    let seen;
    beforeAll(async () => {
      seen = await observe(today);
    }, OBSERVING_MILLISECONDS);
    test.each(Object.entries(frozen(file)))('%s', (name, released) => check(released, seen[name]));
  });
}

function expectAll(released, current) {
  expect(released.filter((line) => !current.includes(line))).toEqual([]);
}

compareEach('commands.json', observeCommands, (released, current) => {
  expect(current.flags).toMatchObject(released.flags);
  // Operands may become optional, and a command that had none may gain optional ones.
  const optional = released.operands.replace('<', '[').replace('>', ']');
  const allowed = released.operands ? [released.operands, optional, '[operand...]'] : ['', '[operand]', '[operand...]'];
  expect(allowed).toContain(current.operands);
});

compareEach('results.json', observeResults, (released, current) => {
  expect(breaksOf(released, current)).toEqual([]);
});

compareEach('routes.json', observeRoutes, ({ shape, ...heading }, current) => {
  expect(current).toMatchObject(heading);
  expect(breaksOf(shape, current.shape)).toEqual([]);
});

compareEach('schemas.json', observeSchemas, expectAll);

compareEach('library.json', observeLibrary, expectAll);
