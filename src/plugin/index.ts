import { createUnplugin, type UnpluginOptions } from 'unplugin';
import { markOnLoad } from './esbuild.js';
import { FileChoice, type PluginOptions } from './files.js';
import { sourceMapOf } from './source-maps.js';
import { addMarks } from './transform.js';

export type { PluginOptions } from './files.js';

/** These types name no bundler's own, so that an application needs only the bundler that it uses. */
interface Plugins {
  /** For Vite's build and dev server, and for vitest. */
  vite(options?: PluginOptions): { name: string };
  rollup(options?: PluginOptions): { name: string };
  esbuild(options?: PluginOptions): { name: string; setup(build: unknown): void };
  webpack(options?: PluginOptions): { apply(compiler: unknown): void };
}

const NAME = 'quern';

const unplugin = createUnplugin<PluginOptions | undefined, false>((options, { framework }): UnpluginOptions => {
  const files = new FileChoice(options);
  if (framework === 'esbuild') return { name: NAME, esbuild: { setup: (build) => markOnLoad(build, files) } };

  const handler = (code: string, id: string) => {
    if (!files.wants(id)) return undefined;
    const marked = addMarks(code, { ...files.optionsFor(id, code), isForBundler: true });
    return marked && { code: marked.toString(), map: sourceMapOf(marked, id) };
  };
  // A bundler can apply this by itself, which saves a call for each file of each dependency.
  const filter = {
    id: {
      include: /\.([cm]?[jt]s|[jt]sx|vue|svelte)(\?|$)/,
      exclude: options?.include ? [] : /[\\/]node_modules[\\/]/,
    },
  };
  // After the compilers, which may check types or leave no variable for a `const enum`.
  return {
    name: NAME,
    enforce: 'post',
    transform: { filter, handler },
    rollup: { transform: { order: 'post', filter, handler } },
  };
});

/**
 * The build plugin. It lets Quern see the variables that callbacks capture and the helpers that they call.
 * @example
 * // vite.config.ts
 * import quern from 'quern/plugin';
 * export default { plugins: [quern.vite()] };
 */
const quern: Plugins = {
  vite: (options) => unplugin.vite(options),
  rollup: (options) => unplugin.rollup(options),
  esbuild: (options) => unplugin.esbuild(options),
  webpack: (options) => unplugin.webpack(options),
};

export default quern;
