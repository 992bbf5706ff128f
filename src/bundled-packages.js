// The Parquet packages are only published as ES modules, which Jest can neither require nor, by default, import. So
// the CommonJS build holds a copy of what it uses of them, in chunks that are required on demand.
import { readFileSync } from 'node:fs';

const PACKAGES = ['hyparquet', 'hyparquet-writer', 'hyparquet-compressors', 'fzstd'];

export const BUNDLED_IN_COMMONJS = new RegExp(`^(${PACKAGES.join('|')})(/|$)`);

/** The plugin that puts their licenses beside the copy. */
export const bundledLicenses = {
  name: 'bundled-licenses',
  generateBundle() {
    const notices = PACKAGES.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}`);
    this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-LICENSES.txt', source: notices.join('\n\n') });
  },
};
