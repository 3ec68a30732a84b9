/** Bundles the command, the page and the library into dist. */
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { noticesFor } from './notices';

const { version } = JSON.parse(readFileSync('package.json', 'utf8')) as { version: string };

/** zod's translations would be a third of the page. It loads English by another route. */
const withoutTranslations: Plugin = {
  name: 'without-translations',
  setup: (bundler) =>
    bundler.onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({ contents: 'export {};' })),
};

const MENDED = 'libs/kafka/src/mended';

/** A third of the command's code, which only the commands that use Kafka should have to load. */
const kafkaApart: Plugin = {
  name: 'kafka-apart',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/mended\/kafkajs$/ }, () => ({ path: './kafkajs.cjs', external: true }));
    // kafkajs keeps hold of these functions as it loads, so they cannot be replaced while running.
    bundler.onLoad({ filter: /kafkajs[\\/].*[\\/]crc32C[\\/]index\.js$/ }, () => ({
      contents: `module.exports = require('./checksum').checksum;`,
      resolveDir: MENDED,
    }));
    bundler.onLoad({ filter: /kafkajs[\\/].*[\\/]decodeMessages\.js$/ }, () => ({
      contents: `module.exports = require('./decode-messages').decodeMessages;`,
      resolveDir: MENDED,
    }));
  },
};

const library: BuildOptions = { entryPoints: ['libs/library/src/index.ts'], target: 'es2023', external: ['zod'] };

const forNode: BuildOptions = {
  platform: 'node',
  target: 'node26',
  // kafkajs calls require() at run time, which an ESM bundle cannot do. Only packages should be imported with
  // import(): a module of ours that is wraps all that it imports, which then loses tree shaking and runs slower.
  format: 'cjs',
  // Some packages' default entry is a UMD wrapper whose imports a bundler cannot follow.
  mainFields: ['module', 'main'],
};

/** A program that uses both entries must see one InputError, or `instanceof` would miss the other's. */
const sharedErrors: Plugin = {
  name: 'shared-errors',
  setup(bundler) {
    const library = bundler.initialOptions.format === 'esm' ? './index.mjs' : './index.cjs';
    bundler.onResolve({ filter: /^kneepoint$/ }, () => ({ path: library, external: true }));
    bundler.onLoad({ filter: /libs[\\/]trace[\\/]src[\\/]input-error\.ts$/ }, () => ({
      contents: "export { InputError } from 'kneepoint';",
    }));
  },
};

const nodeLibrary: BuildOptions = {
  ...forNode,
  entryPoints: ['libs/node/src/index.ts'],
  external: ['zod'],
  plugins: [sharedErrors],
};

/** Some of the packages bundled call require(), which a module does not have. */
const REQUIRE = "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";

const bundles: BuildOptions[] = [
  {
    ...forNode,
    entryPoints: ['apps/cli/src/main.ts'],
    outfile: 'dist/kneepoint.cjs',
    define: { KNEEPOINT_VERSION: JSON.stringify(version) },
    banner: { js: '#!/usr/bin/env node' },
    // Comments are the only text that is not ASCII, and one such character makes Node slower to load all the rest.
    minifyWhitespace: true,
    lineLimit: 200,
  },
  { ...forNode, entryPoints: [`${MENDED}/kafkajs.ts`], outfile: 'dist/kafkajs.cjs' },
  { entryPoints: { page: 'apps/page/src/main.tsx' }, outdir: 'dist', minify: true, target: 'es2022' },
  { ...library, outfile: 'dist/index.mjs', format: 'esm' },
  { ...library, outfile: 'dist/index.cjs', format: 'cjs' },
  { ...nodeLibrary, outfile: 'dist/node.mjs', format: 'esm', banner: { js: REQUIRE } },
  { ...nodeLibrary, outfile: 'dist/node.cjs' },
];

const results = await Promise.all(
  bundles.map((options) =>
    build({
      ...options,
      bundle: true,
      metafile: true,
      plugins: [withoutTranslations, kafkaApart, ...(options.plugins ?? [])],
      logLevel: 'warning',
    }),
  ),
);
// npm does this only when it first links the command, and a build after that makes a new file.
chmodSync('dist/kneepoint.cjs', 0o755);
writeFileSync(
  'dist/THIRD-PARTY-NOTICES.txt',
  noticesFor(results.flatMap(({ metafile }) => Object.keys(metafile.inputs))),
);
