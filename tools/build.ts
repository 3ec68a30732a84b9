import { buildSync } from 'esbuild';
import { readFileSync } from 'node:fs';

const { version } = JSON.parse(readFileSync('package.json', 'utf8')) as { version: string };

buildSync({
  entryPoints: ['apps/cli/src/main.ts'],
  outfile: 'dist/kneepoint.cjs',
  bundle: true,
  platform: 'node',
  target: 'node20',
  // kafkajs calls require() at run time, which an ESM bundle cannot do.
  format: 'cjs',
  // Some packages' default entry is a UMD wrapper whose imports a bundler cannot follow.
  mainFields: ['module', 'main'],
  define: { KNEEPOINT_VERSION: JSON.stringify(version) },
  banner: { js: '#!/usr/bin/env node' },
  logLevel: 'warning',
});
