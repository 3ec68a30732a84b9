import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { ROOT, run } from '../support/command';

// It only reads the file, and needs no engine.
const checked = spawnSync('docker-compose', ['--file', 'docker/compose.yaml', '--profile', 'spans', 'config'], {
  cwd: ROOT,
  encoding: 'utf8',
});
const isSkipped = checked.error !== undefined && !process.env.CI;
if (isSkipped) console.error('SKIPPED: the check of docker/compose.yaml, because docker-compose is not on PATH.');

test.skipIf(isSkipped)('docker-compose accepts the stack, whose files and flags exist', async () => {
  expect(checked.status, checked.error?.message ?? checked.stderr).toBe(0);
  const { services } = parse(checked.stdout);
  for (const name of ['ingest', 'ingest-spans', 'predictor']) {
    const { build, command } = services[name];
    expect(existsSync(join(build.context, build.dockerfile)), name).toBe(true);
    const { stdout: help } = await run([command[0], '--help']);
    for (const flag of command.filter((word) => word.startsWith('--'))) expect(help).toContain(`${flag} `);
  }
});
