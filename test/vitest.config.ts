import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import quern from '../src/plugin/index.js';

const inProject = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** Tests import the package by name, as users do, and get its source. */
export const alias = [
  { find: /^quern$/, replacement: inProject('src/index.ts') },
  { find: /^quern\/lite$/, replacement: inProject('src/lite.ts') },
  { find: /^quern\/(files|node|sql|table)$/, replacement: inProject('src/$1/index.ts') },
];

export default defineConfig({
  root: inProject(''),
  resolve: { alias },
  // The files under test/marked are an application's, with the plugin. All others run without it.
  plugins: [quern.vite({ exclude: /^(?!.*\/test\/marked\/)/ })],
  test: {
    include: ['test/**/*.test.ts'],
    // These need servers or a browser, and have commands of their own.
    exclude: ['test/databases/**', 'test/browser/**'],
    testTimeout: 60_000,
    hookTimeout: 300_000,
  },
});
