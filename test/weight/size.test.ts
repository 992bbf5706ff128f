// Sizes are the same on every machine, so they are held here. `npm run bench -- size` shows them.
import { runInNewContext } from 'node:vm';
import { afterAll, describe, expect, it } from 'vitest';
import { Application, BUNDLERS, kilobytesOf, ONE_COLLECTOR, typicalApp } from '../../bench/suite/bundles.js';

const application = new Application();
afterAll(() => application.remove());

const ORDERS = [3, 1, 4, 2].map((id) => ({ id, price: id, quantity: 10 }));

function largestBy(code: string) {
  const page = {};
  runInNewContext(code, page);
  return page.largest(ORDERS, 25);
}

describe.each(BUNDLERS)('with %s', (bundler) => {
  const bundle = (code, options?) => application.bundle(bundler, code, options);

  it.each([
    ['quern/lite', true, 40],
    ['quern', true, 100],
    // These two are no targets. They keep the weight from growing unnoticed.
    ['quern/lite', false, 107],
    ['quern', false, 153],
  ])('the app on %s (plugin: %s) weighs at most %i kB', async (entryPoint, plugin, limit) => {
    const code = await bundle(typicalApp(entryPoint), { plugin });
    expect(kilobytesOf(code)).toBeLessThanOrEqual(limit);
    expect(code.includes('ecmaVersion')).toBe(entryPoint === 'quern');
    expect(largestBy(code).map(({ total }) => total)).toEqual([40, 30]);
  });

  it('quern/lite with the plugin has the plan that quern has', async () => {
    const ending = 'plan().rewrites.map((rewrite) => rewrite.rule).join()';
    const onLite = largestBy(await bundle(typicalApp('quern/lite', ending), { plugin: true }));
    expect(onLite).toBe(largestBy(await bundle(typicalApp('quern', ending))));
    expect(onLite).toContain('push-filter-below-map');
  });

  it('one collector weighs at most 5 kB', async () => {
    expect(kilobytesOf(await bundle(ONE_COLLECTOR))).toBeLessThanOrEqual(5);
  });

  it('a collector is bundled only if it is imported', async () => {
    const app = typicalApp('quern/lite');
    expect(await bundle(app)).not.toContain('is not a bigint');
    expect(await bundle(`${app} import { sumBigInt } from 'quern'; sumBigInt('n');`)).toContain('is not a bigint');
  });

  it('a Quern that is left out of the bundle is imported as it was written', async () => {
    const code = await bundle(typicalApp('quern/lite'), { plugin: true, external: ['quern/lite'] });
    expect(code.length).toBeLessThan(5000);
    expect(code).not.toContain('trimmed');
  });
});
