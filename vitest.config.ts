import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import typescriptConfiguration from './tsconfig.base.json' with { type: 'json' };

const alias = Object.entries(typescriptConfiguration.compilerOptions.paths).map(([find, [path = '']]) => ({
  find,
  replacement: fileURLToPath(new URL(path, import.meta.url)),
}));

export default defineConfig({
  resolve: { alias },
  test: {
    // Generous, because no test measures speed: these only stop one that hangs.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The default leaves a core idle, which on two cores halves the speed.
    maxWorkers: '100%',
    projects: [
      { extends: true, test: { name: 'unit', include: ['{apps,libs,tools}/**/*.test.ts'] } },
      { extends: true, test: { name: 'package', include: ['test/package/*.test.ts'] } },
      { extends: true, test: { name: 'commands', include: ['test/commands/*.test.ts'] } },
      { extends: true, test: { name: 'release', include: ['test/release/*.test.ts'] } },
      {
        extends: true,
        test: { name: 'services', include: ['test/services/*.test.ts'], globalSetup: 'test/services/setup.ts' },
      },
    ],
  },
});
