import { afterAll, describe, expect, it } from 'vitest';
import { Application, BUNDLERS } from '../../bench/suite/bundles.js';

const application = new Application();
afterAll(() => application.remove());

const SIGN_OF_READER = 'a key lies outside its dictionary';
/** From hyparquet, fzstd and the LZ4 codec. */
const SIGNS_OF_PACKAGES = ['thrift unhandled type', 'invalid zstd data', 'lz4 offset'];

const appWith = (reader) =>
  `import { ${reader} } from 'quern/files'; globalThis.count = (file) => ${reader}(file).count();`;

describe.each(BUNDLERS)('with %s', (bundler) => {
  it('an app that reads only CSV holds nothing of Parquet', async () => {
    const code = await application.bundle(bundler, appWith('csv'));
    for (const sign of [SIGN_OF_READER, ...SIGNS_OF_PACKAGES, 'hyparquet']) expect(code).not.toContain(sign);
  });

  it('an app that reads Parquet loads the packages on demand, where the bundler splits', async () => {
    const code = await application.bundle(bundler, appWith('parquet'));
    expect(code).toContain(SIGN_OF_READER);
    for (const sign of SIGNS_OF_PACKAGES) expect(code.includes(sign), sign).toBe(bundler === 'esbuild');
  });
});
