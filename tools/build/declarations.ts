/** Writes the library's types. */
import { generateDtsBundle } from 'dts-bundle-generator';
import { mkdirSync, writeFileSync } from 'node:fs';

const [declarations = ''] = generateDtsBundle(
  [{ filePath: 'libs/library/src/index.ts', output: { exportReferencedTypes: false, noBanner: true } }],
  { preferredConfigPath: 'tsconfig.base.json' },
);
// The generator drops the import of a namespace whose module only passes on another's exports.
const text = `import type * as z from 'zod';\n${declarations}`;
mkdirSync('dist', { recursive: true });
for (const name of ['index.d.mts', 'index.d.cts']) writeFileSync(`dist/${name}`, text);
