const { join } = require('node:path');
const base = require('../../../../jest.config.js');

/** @type {import('jest').Config} */
module.exports = {
  ...base,
  rootDir: join(__dirname, '../../../..'),
  roots: [__dirname],
  testPathIgnorePatterns: [],
};
