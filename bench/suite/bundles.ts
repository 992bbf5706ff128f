import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import quern from '../../src/plugin/index.js';

const project = fileURLToPath(new URL('../..', import.meta.url));

/** The application that the sizes are for. `ending` is its terminal. */
export function typicalApp(entryPoint: string, ending = 'toArray()'): string {
  return `
    import { desc, from } from '${entryPoint}';
    globalThis.largest = (orders, least) =>
      from(orders)
        .map((order) => ({ id: order.id, total: order.price * order.quantity }))
        .filter((order) => order.total > least)
        .orderBy(desc('total'))
        .limit(10)
        .${ending};`;
}

export const ONE_COLLECTOR = "import { sum } from 'quern'; globalThis.total = sum('total');";

export const BUNDLERS = ['esbuild', 'Vite'] as const;

interface Bundling {
  readonly plugin?: boolean;
  readonly external?: string[];
  /** Without it, the code keeps its names. */
  readonly minify?: boolean;
}

/** A folder in which the built package lies as it does once it is installed. */
export class Application {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), 'quern-size-')));

  constructor() {
    const modules = join(this.folder, 'node_modules');
    for (const name of ['package.json', 'dist']) {
      cpSync(join(project, name), join(modules, 'quern', name), { recursive: true });
    }
    const { dependencies } = JSON.parse(readFileSync(join(project, 'package.json'), 'utf8'));
    for (const name of Object.keys(dependencies)) {
      mkdirSync(dirname(join(modules, name)), { recursive: true });
      symlinkSync(join(project, 'node_modules', name), join(modules, name), 'junction');
    }
  }

  /** A production build for a browser. */
  async bundle(
    bundler: (typeof BUNDLERS)[number],
    code: string,
    { plugin, external, minify = true }: Bundling = {},
  ): Promise<string> {
    const entry = join(this.folder, 'main.js');
    writeFileSync(entry, code);
    if (bundler === 'esbuild') {
      const plugins = plugin ? [quern.esbuild()] : [];
      const options = { bundle: true, minify, format: 'esm', write: false } as const;
      return (await esbuild.build({ entryPoints: [entry], plugins, external, ...options })).outputFiles[0].text;
    }
    const built = await vite.build({
      root: this.folder,
      configFile: false,
      logLevel: 'error',
      plugins: plugin ? [quern.vite()] : [],
      build: { write: false, minify, modulePreload: false, rolldownOptions: { input: entry, external } },
    });
    return (built as vite.Rolldown.RolldownOutput).output[0].code;
  }

  remove(): void {
    rmSync(this.folder, { recursive: true });
  }
}

export function kilobytesOf(code: string): number {
  return gzipSync(code, { level: 9 }).length / 1000;
}
