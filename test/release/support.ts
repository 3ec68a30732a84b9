import { Build, FROZEN, ROOT } from '@kneepoint/release';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

export const today = new Build(ROOT);

/** The built package, not its source. */
export const library = () => createRequire(join(ROOT, 'package.json'))('kneepoint');

export const frozenPath = (name) => join(FROZEN, name);
export const frozen = (name) => JSON.parse(readFileSync(frozenPath(name), 'utf8'));
