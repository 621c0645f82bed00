import js from '@eslint/js';
import angular from 'angular-eslint';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const library = 'projects/ngxs-entities';
const tests = ['**/*.spec.ts', '**/*.type-test.ts', '**/testing/**', 'integration/e2e/**'];

const ngxsInternals = {
  regex: '^@ngxs/store/internals',
  message: 'Every use of an NGXS internal belongs in src/ngxs-internals.ts.',
};
const entryPoints = { regex: '^ngxs-entities', message: 'The core imports no entry point.' };
const above = (...layers) => ({
  regex: `^\\.\\./(${[...layers, 'index'].join('|')})(/|$)`,
  message:
    'Imports point one way: table <- model <- actions, selectors <- EntityState <- features.',
});
const forbid = (files, ...patterns) => ({
  files: [files],
  ignores: [...tests, `${library}/src/ngxs-internals.ts`],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});
const entryPoint = (name, ...siblings) =>
  forbid(`${library}/${name}/**/*.ts`, ngxsInternals, {
    regex: `^(\\.\\./)+(src|topics|stomp|sync|persistence|history)(/|$)|^ngxs-entities/(?!(${siblings.join('|')})$)`,
    message: `Import by package name, and only ${['the core', ...siblings].join(' and ')}.`,
  });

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
  forbid(`${library}/src/**/*.ts`, ngxsInternals, entryPoints),
  forbid(`${library}/src/table/*.ts`, {
    regex: '^(?!\\./)',
    message: 'The table imports nothing.',
  }),
  forbid(
    `${library}/src/model/*.ts`,
    ngxsInternals,
    entryPoints,
    above('actions', 'selectors', 'state', 'features', 'entity-state', 'ngxs-internals'),
  ),
  forbid(
    `${library}/src/actions/*.ts`,
    ngxsInternals,
    entryPoints,
    above('selectors', 'state', 'features', 'entity-state'),
  ),
  forbid(
    `${library}/src/selectors/*.ts`,
    ngxsInternals,
    entryPoints,
    above('state', 'features', 'entity-state'),
  ),
  entryPoint('topics'),
  entryPoint('stomp', 'topics'),
  entryPoint('sync'),
  entryPoint('persistence'),
  entryPoint('history'),
  forbid('integration/src/**/*.ts', {
    regex: 'projects/',
    message: 'The demo imports the library by its package name.',
  }),
);
