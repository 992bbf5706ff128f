import { runInNewContext } from 'node:vm';
import { afterAll, describe, expect, it } from 'vitest';
import { Application, BUNDLERS } from '../../bench/suite/bundles.js';

const application = new Application();
afterAll(() => application.remove());

/** From a message of flechette's, and from a call at its top level, which a bundler keeps if it keeps the module. */
const SIGNS_OF_FLECHETTE = ['Unsupported data type', 'ignoreBOM'];

describe.each(BUNDLERS)('with %s', (bundler) => {
  it.each([
    ['table', 'table(rows)', false],
    ['fromArrow, toArrow', 'fromArrow(toArrow(rows))', true],
  ])('an app that imports %s', async (names, call, hasFlechette) => {
    const app = `import { ${names} } from 'quern/table'; const rows = [{ a: 1 }]; globalThis.text = JSON.stringify(${call});`;
    const code = await application.bundle(bundler, app);
    for (const sign of SIGNS_OF_FLECHETTE) expect(code.includes(sign)).toBe(hasFlechette);
    const page = { TextDecoder, TextEncoder };
    runInNewContext(code, page);
    expect(page.text).toBe('[{"a":1}]');
  });
});
