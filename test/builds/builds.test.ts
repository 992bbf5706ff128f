// The planner reads callbacks' source, and the compiler generates code. Neither may change a result where tools have
// rewritten that source or the engine refuses. Each case also checks that its build really was in force.
import { expect, it } from 'vitest';
import quern from '../../src/plugin/index.js';
import { type Build, istanbul, runBehaviourTests } from './bundle.js';

async function evidenceOfPassing(build: Build) {
  const { passed, failures, evidence } = await runBehaviourTests(build);
  expect(failures).toEqual([]);
  expect(passed).toBeGreaterThan(300);
  return evidence;
}

it('behaves the same under Istanbul', async () => {
  const { text } = await evidenceOfPassing({ esbuild: { plugins: [istanbul] } });
  expect(text).toMatch(/cov_\w+\(\)\.f\[\d+\]\+\+/);
});

it('behaves the same minified, and still plans', async () => {
  const { text, rewrites } = await evidenceOfPassing({ esbuild: { minify: true } });
  expect(text).not.toMatch(/longName|\s/);
  expect(rewrites).toBeGreaterThan(0);
});

it('behaves the same lowered to ES2017, and still plans', async () => {
  const { text, rewrites } = await evidenceOfPassing({ esbuild: { target: 'es2017', keepNames: true } });
  expect(text).toContain('longName');
  expect(text).not.toMatch(/\?\.|\.\.\./);
  expect(rewrites).toBeGreaterThan(0);
});

it('behaves the same where functions have no source', async () => {
  const { text, rewrites } = await evidenceOfPassing({ preload: './hide-source.ts' });
  expect(text).toContain('[bytecode]');
  expect(rewrites).toBe(0);
});

it('behaves the same on quern/lite, which reads no callback', async () => {
  const { text, rewrites } = await evidenceOfPassing({ entry: 'lite.ts' });
  expect(text).toContain('longName');
  expect(rewrites).toBe(0);
});

it.each(['index.ts', 'lite.ts'])('behaves the same with the plugin on %s, minified, and plans', async (entry) => {
  const plugins = [quern.esbuild({ include: '**/test/behaviour/**' })];
  const { isMarked, rewrites } = await evidenceOfPassing({ entry, esbuild: { plugins, minify: true } });
  expect(isMarked).toBe(true);
  expect(rewrites).toBeGreaterThan(0);
});

it('behaves the same where code generation is forbidden, and still plans', async () => {
  const { canGenerateCode, rewrites } = await evidenceOfPassing({
    nodeFlags: ['--disallow-code-generation-from-strings'],
  });
  expect(canGenerateCode).toBe(false);
  expect(rewrites).toBeGreaterThan(0);
});
