/** The frozen files that need no service. */
import { generateDtsBundle } from 'dts-bundle-generator';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { FROZEN, type Build } from './build';
import { CONFIGURATION } from './configuration';
import { observeCommands } from './observe/commands';
import { EVENTS } from './observe/inputs';
import { observeLibrary } from './observe/library';
import { observeResults, observeSchemas } from './observe/results';
import { observeRoutes } from './observe/routes';

/** Two classes, several servers and a delay, so that what is stored has something in each of its parts. */
const MODEL = {
  stations: [
    { name: 'cpu', kind: 'cpu', serviceTime: 0.04, servers: 2 },
    { name: 'disk', kind: 'disk', serviceTime: 0.06 },
    { name: 'payments', kind: 'delay', serviceTime: 0.1, servers: 'infinite' },
  ],
  classes: [
    { name: 'browse', users: 5, thinkTime: 1, stations: { cpu: { visits: 1 }, disk: { visits: 1 } } },
    { name: 'buy', users: 3, thinkTime: 2, stations: { cpu: { visits: 2 }, payments: { visits: 1 } } },
  ],
};

/** Private methods are there at run time, but no program may rely on them. */
const PRIVATE_MEMBER = /(?<=private )\w+(?=;)/g;

export function writeFrozen(name: string, value: unknown): void {
  writeFileSync(join(FROZEN, name), `${JSON.stringify(value, null, 1)}\n`);
}

export async function freezeSamples(release: Build, scratch: string): Promise<void> {
  const model = join(scratch, 'model.json');
  writeFileSync(model, JSON.stringify(MODEL));
  const events = await release.print(['simulate', model, '--duration', '150s', '--ramp', '3', '--system', 'shop']);
  writeFileSync(EVENTS, gzipSync(events, { level: 9 }));

  const solutions: Record<string, unknown> = {};
  for (const name of ['saved-model.json', 'saved-model.jmva']) {
    await release.print(['replay', EVENTS, '--window', 'all', '--save-model', join(FROZEN, name)]);
    solutions[name] = JSON.parse(await release.print(['solve', join(FROZEN, name), '--json']));
  }
  writeFrozen('saved-model-solutions.json', solutions);

  // No command writes a configuration, so the release only confirms that it reads this one.
  writeFrozen('kneepoint.config.json', CONFIGURATION);
  await release.print(['schema', 'model', '--config', join(FROZEN, 'kneepoint.config.json')]);
}

export async function freezeInterface(release: Build): Promise<void> {
  writeFrozen('commands.json', await observeCommands(release));
  writeFrozen('results.json', await observeResults(release));
  writeFrozen('schemas.json', await observeSchemas(release));
  writeFrozen('routes.json', await observeRoutes(release));
}

export function freezeLibrary(release: Build): void {
  const [declarations = ''] = generateDtsBundle(
    [
      {
        filePath: join(release.folder, 'libs/library/src/index.ts'),
        output: { exportReferencedTypes: false, noBanner: true },
      },
    ],
    { preferredConfigPath: join(release.folder, 'tsconfig.base.json') },
  );
  writeFileSync(join(FROZEN, 'release.d.mts'), `import type * as z from 'zod';\n${declarations}`);

  const hidden = declarations.match(PRIVATE_MEMBER) ?? [];
  const isPublic = (line: string): boolean => !hidden.some((member) => line.includes(`.${member} `));
  const names = observeLibrary(release);
  writeFrozen('library.json', { import: names.import.filter(isPublic), require: names.require.filter(isPublic) });
}
