/** Writes test/release/frozen from a built release. */
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Build, FROZEN } from './build';
import { freezeInterface, freezeLibrary, freezeSamples } from './freeze-files';
import { freezeLive } from './freeze-live';

const PARTS: Record<string, (release: Build, scratch: string) => Promise<void> | void> = {
  samples: freezeSamples,
  interface: freezeInterface,
  library: freezeLibrary,
  live: freezeLive,
};

const [folder, ...chosen] = process.argv.slice(2);
if (!folder || chosen.some((name) => !Object.hasOwn(PARTS, name))) {
  console.error(`usage: npm run release:freeze -- PATH_TO_BUILT_RELEASE [${Object.keys(PARTS).join('] [')}]`);
  process.exit(2);
}

const release = new Build(folder);
const scratch = mkdtempSync(join(tmpdir(), 'kneepoint-freeze-'));
mkdirSync(FROZEN, { recursive: true });
try {
  for (const [name, freeze] of Object.entries(PARTS)) {
    if (chosen.length > 0 && !chosen.includes(name)) continue;
    await freeze(release, scratch);
    console.log(`Froze the ${name}.`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
