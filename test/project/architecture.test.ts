import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { project } from './commands.js';

it('docs/architecture.md names only files and folders that exist', () => {
  const page = readFileSync(join(project, 'docs/architecture.md'), 'utf8');
  const paths = Array.from(page.matchAll(/`((?:src|planner|test)\/[^`]+)`/g), ([, path]) => path);
  expect(paths.length).toBeGreaterThan(50);
  expect(paths.filter((path) => !existsSync(join(project, path)))).toEqual([]);
});
