import js from '@eslint/js';
import angular from 'angular-eslint';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const library = 'projects/ngxs-entities';
const tests = ['**/*.spec.ts', '**/*.type-test.ts', '**/testing/**', 'integration/e2e/**'];

const ngxsInternals = {
  regex: '^@ngxs/store/internals',
  message: 'Every use of an NGXS internal belongs in internals/ngxs-internals.ts.',
};
const above = (...layers) => ({
  regex: `^\\.\\./(${[...layers, 'index'].join('|')})(/|$)`,
  message: 'Imports point one way. docs/architecture.md has the order.',
});
const forbid = (files, ...patterns) => ({
  files: [`${library}/${files}`],
  ignores: [...tests, `${library}/internals/ngxs-internals.ts`],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});
/** `allowed` lists the entry points that may be imported, with '' for the core. */
const only = (...allowed) => {
  const names = allowed.map((name) => (name ? `ngxs-entities/${name}` : 'ngxs-entities'));
  return {
    regex: `^(\\.\\./)+(src|internals|dispatcher|topics|stomp|sync|persistence|history)(/|$)|^(?!(${names.join('|')})$)ngxs-entities`,
    message: `Import another entry point by its package name. Allowed here: ${names.join(', ') || 'none'}.`,
  };
};
const entryPoint = (name, ...siblings) =>
  forbid(`${name}/**/*.ts`, ngxsInternals, only('', 'internals', ...siblings));

export default defineConfig(
  globalIgnores(['**/dist', '**/.angular', 'coverage', 'test-results', 'playwright-report']),
  {
    files: ['**/*.{js,mjs,cjs}'],
    extends: [js.configs.recommended],
    languageOptions: { globals: globals.node },
  },
  {
    files: ['**/*.ts'],
    extends: [js.configs.recommended, typescript.configs.recommended],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['integration/src/**/*.ts'],
    extends: [angular.configs.tsRecommended],
    processor: angular.processInlineTemplates,
  },
  {
    files: ['integration/src/**/*.html'],
    extends: [angular.configs.templateRecommended, angular.configs.templateAccessibility],
  },
  {
    files: tests,
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'off',
      '@typescript-eslint/no-explicit-any': 'off',
    },
  },
  forbid('internals/**/*.ts', ngxsInternals, only()),
  forbid('internals/table/*.ts', { regex: '^(?!\\./)', message: 'The table imports nothing.' }),
  forbid(
    'internals/model/*.ts',
    ngxsInternals,
    only(),
    above('actions', 'store', 'log', 'features', 'ngxs-internals'),
  ),
  forbid('src/**/*.ts', ngxsInternals, only('internals')),
  forbid('src/actions/*.ts', ngxsInternals, only('internals'), above('selectors', 'entity-state')),
  forbid('src/selectors/*.ts', ngxsInternals, only('internals'), above('state', 'entity-state')),
  forbid('dispatcher/internals/*.ts', {
    regex: '^(?!\\./)',
    message: 'The dispatcher imports nothing.',
  }),
  forbid('src/derived/*.ts', ngxsInternals, only('internals'), above('state', 'entity-state')),
  entryPoint('topics', 'dispatcher', 'dispatcher/internals', 'topics/internals'),
  entryPoint('stomp', 'dispatcher', 'dispatcher/internals', 'topics/internals'),
  entryPoint('sync'),
  entryPoint('persistence'),
  entryPoint('history'),
  {
    files: ['integration/src/**/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: 'projects/|/internals$',
              message: 'The demo imports the public entry points, by their package names.',
            },
          ],
        },
      ],
    },
  },
);
