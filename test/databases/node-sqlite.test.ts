import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { sqliteTests } from '../sql/suite/sqlite.js';
import { INSTALLED } from './servers/process.js';

if (Number.parseInt(process.versions.node, 10) >= 24) {
  const { DatabaseSync } = process.getBuiltinModule('node:sqlite');
  sqliteTests(new DatabaseSync(':memory:'));
} else {
  it('passes on a Node that has node:sqlite', async () => {
    const node = join(INSTALLED, 'node-26', 'bin', 'node');
    if (!existsSync(node)) throw new Error('This needs Node 24 or later. Run .ci/install-databases.');
    const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--config=test/databases/vitest.config.ts', 'node-sqlite'];
    const { stdout } = await promisify(execFile)(node, vitest, { env: { ...process.env, NO_COLOR: '1' } });
    expect(stdout).toMatch(/Tests +\d{3,} passed/);
  }, 600_000);
}
