import javascript from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const tests = ['**/*.test.ts', '**/testing/**', 'test/**'];

const layers = [
  { sourceTag: 'layer:pure', onlyDependOnLibsWithTags: ['layer:pure'], bannedExternalImports: ['kafkajs'] },
  { sourceTag: 'layer:io', onlyDependOnLibsWithTags: ['layer:pure', 'layer:io'] },
  { sourceTag: 'layer:stage', onlyDependOnLibsWithTags: ['layer:pure', 'layer:io'] },
  { sourceTag: 'layer:command', onlyDependOnLibsWithTags: ['layer:pure', 'layer:io', 'layer:stage'] },
  { sourceTag: 'layer:tools', onlyDependOnLibsWithTags: ['layer:pure', 'layer:io'] },
  { sourceTag: 'layer:test', onlyDependOnLibsWithTags: ['layer:pure', 'layer:io', 'layer:tools'] },
  // Sorting knows no format.
  { sourceTag: 'name:ordering', onlyDependOnLibsWithTags: ['layer:pure'] },
  // Each is the other's independent check, so they share the model's shape and nothing else.
  { sourceTag: 'name:simulator', onlyDependOnLibsWithTags: ['name:model', 'name:trace', 'name:wording'] },
  { sourceTag: 'name:solver', onlyDependOnLibsWithTags: ['name:model', 'name:wording'] },
];

export default defineConfig(
  { ignores: ['dist', '.cache', '.nx'] },
  javascript.configs.recommended,
  {
    files: ['**/*.{ts,tsx}'],
    extends: [typescript.configs.strict],
    plugins: { '@nx': nx },
    rules: {
      '@nx/enforce-module-boundaries': ['error', { depConstraints: layers }],
      eqeqeq: 'error',
      'max-lines': ['error', 300],
    },
  },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: tests,
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  {
    // The recurrences index typed arrays within bounds fixed a few lines above; a fallback would hide a slip.
    files: ['libs/solver/**/*.ts', 'libs/scalability/**/*.ts', ...tests],
    rules: { '@typescript-eslint/no-non-null-assertion': 'off' },
  },
  {
    files: tests,
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: "ExpressionStatement > CallExpression[callee.object.name='fc'][callee.property.name='assert']",
          message: 'Await it, or the test ends before the property is checked.',
        },
      ],
    },
  },
  {
    // These run in a browser too.
    files: [
      'libs/{trace,spans,model,solver,simulator,windows,counters,priors,estimation,prediction,analysis,planning,tracking,wording,series,pipeline,page-data,library}/**/*.ts',
      'apps/page/**/*.{ts,tsx}',
    ],
    ignores: tests,
    rules: {
      'no-restricted-imports': ['error', { patterns: ['node:*'] }],
      'no-restricted-globals': ['error', 'process', 'Buffer'],
    },
  },
);
