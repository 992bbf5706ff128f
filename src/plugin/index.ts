import { createUnplugin, type NativeBuildContext, type UnpluginOptions } from 'unplugin';
import { markOnLoad } from './esbuild.js';
import { FileChoice } from './files.js';
import type { PluginOptions } from './options.js';
import { sourceMapOf } from './source-maps.js';
import { addMarks } from './transform.js';
import { type EntryPoint, entryPointsToTrim, type Resolve } from './trim.js';

export type { PluginOptions } from './options.js';

/** These types name no bundler's own, so that an application needs only the bundler that it uses. */
interface Plugins {
  /** For Vite's build and dev server, and for vitest. */
  vite(options?: PluginOptions): { name: string };
  rollup(options?: PluginOptions): { name: string };
  esbuild(options?: PluginOptions): { name: string; setup(build: unknown): void };
  webpack(options?: PluginOptions): { apply(compiler: unknown): void };
}

/** The part of Rollup's and Vite's context that is used. */
interface RollupContext {
  readonly environment?: { readonly mode: string };
  resolve(specifier: string, importer: string): Promise<{ id: string; external?: unknown } | null>;
}

const NAME = 'quern';

const unplugin = createUnplugin<PluginOptions | undefined, false>((options, { framework }): UnpluginOptions => {
  const files = new FileChoice(options);
  if (framework === 'esbuild') return { name: NAME, esbuild: { setup: (build) => markOnLoad(build, files) } };

  let isForBundler = true;
  let needsMap = true;
  const handler = (code: string, id: string, trims?: readonly EntryPoint[]) => {
    if (!files.wants(id)) return undefined;
    const marked = addMarks(code, { ...files.optionsFor(id, code), isForBundler, trims });
    return marked && { code: marked.toString(), map: needsMap ? sourceMapOf(marked, id) : null };
  };
  // A bundler can apply this by itself, which saves a call for each file of each dependency.
  const filter = {
    id: {
      include: /\.([cm]?[jt]s|[jt]sx|vue|svelte)(\?|$)/,
      exclude: options?.include ? [] : /[\\/]node_modules[\\/]/,
    },
  };
  // Only where the bundler can say what it does with an import. Vite's dev server bundles each entry point apart.
  async function trimmingHandler(this: RollupContext, code: string, id: string) {
    const isBuild = framework === 'rollup' || this.environment?.mode === 'build';
    const resolve: Resolve = async (specifier) => {
      const found = await this.resolve(specifier, id);
      return found?.external ? undefined : found?.id;
    };
    return handler(code, id, isBuild && files.wants(id) ? await entryPointsToTrim(code, resolve) : []);
  }
  // After the compilers, which may check types or leave no variable for a `const enum`.
  return {
    name: NAME,
    enforce: 'post',
    transform: {
      filter,
      handler(code, id) {
        return isAssetOfWebpack(this.getNativeBuildContext?.()) ? undefined : handler(code, id);
      },
    },
    rollup: { transform: { order: 'post', filter, handler: trimmingHandler } },
    vite: {
      configResolved({ command, build, environments = {} }) {
        isForBundler = command === 'build';
        needsMap = !isForBundler || [{ build }, ...Object.values(environments)].some((each) => each.build.sourcemap);
      },
      transform: { filter, handler: trimmingHandler },
    },
  };
});

/** webpack also runs its loaders on a script that is imported as text or copied as a file. */
function isAssetOfWebpack(context: NativeBuildContext | undefined): boolean {
  return context?.framework === 'webpack' && context.loaderContext?._module?.type.startsWith('asset') === true;
}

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
