import { spawnSync } from 'node:child_process';
import { beforeAll, expect, test } from 'vitest';
import { ROOT } from '../support/command';

const npx = (commandArguments, input = '') =>
  spawnSync('npx', ['--no', '--', ...commandArguments], { cwd: ROOT, input, encoding: 'utf8' });

// Without Nx's project graph the rule is skipped, and lint passes.
beforeAll(() => expect(npx(['nx', 'show', 'projects']).status).toBe(0));

test.each([
  ['libs/simulator', '@kneepoint/solver'],
  ['libs/windows', '@kneepoint/formats'],
  ['libs/influx', '@kneepoint/ingest'],
])('lint refuses %s an import of %s', (project, target) => {
  const { stdout } = npx(
    ['eslint', '--stdin', '--stdin-filename', `${project}/src/probe.test.ts`],
    `import '${target}';\n`,
  );
  expect(stdout).toContain('@nx/enforce-module-boundaries');
});
