import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { transformSync } from 'esbuild';
import { createInstrumenter } from 'istanbul-lib-instrument';

const TSC = fileURLToPath(new URL('../../../node_modules/typescript/bin/tsc', import.meta.url));

const lower = (code) => transformSync(code, { target: 'es2017' }).code;
const instrument = (code) => createInstrumenter({ coverageVariable: '__readerTest__' }).instrumentSync(code, 'a.js');

function compileWithTsc(code) {
  const folder = mkdtempSync(join(tmpdir(), 'quern-tsc-'));
  try {
    writeFileSync(join(folder, 'a.ts'), code);
    execFileSync(process.execPath, [TSC, '--noCheck', '--target', 'es2017', 'a.ts'], { cwd: folder });
    return readFileSync(join(folder, 'a.js'), 'utf8');
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Real compilers, each as a function from a script to a script. */
export const TOOLS = {
  'esbuild, minifying': (code) => transformSync(code, { minify: true, keepNames: true }).code,
  'esbuild, to ES2017': lower,
  'esbuild, minifying to ES2017': (code) => transformSync(code, { minify: true, target: 'es2017' }).code,
  'tsc, to ES2017': compileWithTsc,
  Istanbul: instrument,
  'Istanbul, after lowering': (code) => instrument(lower(code)),
};

/** What `toString` gives for each callback once a tool has compiled it. */
export function compiledSources(sources, tool) {
  const callbacks = [];
  new Function('keep', tool(sources.map((source) => `keep(${source});`).join('\n')))((fn) => callbacks.push(fn));
  return callbacks.map(String);
}
