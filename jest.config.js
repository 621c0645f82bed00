const { createCjsPreset } = require('jest-preset-angular/presets');

const library = '<rootDir>/projects/ngxs-entities';

/** @type {import('jest').Config} */
module.exports = {
  ...createCjsPreset({ tsconfig: '<rootDir>/tsconfig.spec.json' }),
  roots: [library],
  testMatch: ['**/*.spec.ts'],
  // These need RabbitMQ: `npm run test:broker` runs them.
  testPathIgnorePatterns: ['/stomp/broker/'],
  setupFilesAfterEnv: [`${library}/testing/setup-jest.ts`],
  moduleNameMapper: {
    '^ngxs-entities$': `${library}/src/index.ts`,
    '^ngxs-entities/([\\w/]+)$': `${library}/$1/index.ts`,
    '^@ngxs-labs/entity-state$':
      '<rootDir>/node_modules/@ngxs-labs/entity-state/fesm2015/ngxs-labs-entity-state.js',
  },
  transformIgnorePatterns: ['node_modules/(?!(.*\\.mjs$|@stomp/|uuid/|temporal-|@ngxs-labs/))'],
  testTimeout: 60_000,
};
