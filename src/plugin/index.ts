import { createUnplugin, type NativeBuildContext, type UnpluginOptions } from 'unplugin';
import { markOnLoad } from './esbuild.js';
import { FileChoice } from './files.js';
import type { PluginOptions } from './options.js';
import { withReadingsInSites } from './site-text.js';
import { sourceMapOf } from './source-maps.js';
import { addMarks, type MarkOptions } from './transform.js';
import { entryPointsToTrim, type Resolve } from './trim.js';

export type { PluginOptions } from './options.js';

/** These types name no bundler's own, so that an application needs only the bundler that it uses. */
interface Plugins {
  /**
   * For Vite's build and dev server, and for vitest.
   * @example const config = { plugins: [quern.vite()] };
   */
  vite(options?: PluginOptions): { name: string };
  /**
   * For Rollup.
   * @example const config = { plugins: [quern.rollup()] };
   */
  rollup(options?: PluginOptions): { name: string };
  /**
   * For esbuild.
   * @example const config = { plugins: [quern.esbuild()] };
   */
  esbuild(options?: PluginOptions): { name: string; setup(build: unknown): void };
  /**
   * For webpack.
   * @example const config = { plugins: [quern.webpack()] };
   */
  webpack(options?: PluginOptions): { apply(compiler: unknown): void };
}

/** The part of Rollup's and Vite's context that is used. */
interface RollupContext {
  readonly environment?: { readonly mode: string };
  getModuleIds(): Iterable<string>;
  resolve(specifier: string, importer: string): Promise<{ id: string; external?: unknown } | null>;
}

const NAME = 'quern';

const unplugin = createUnplugin<PluginOptions | undefined, false>((options, { framework }): UnpluginOptions => {
  const files = new FileChoice(options);
  if (framework === 'esbuild') return { name: NAME, esbuild: { setup: (build) => markOnLoad(build, files) } };

  let isForBundler = true;
  let needsMap = true;
  const handler = (code: string, id: string, more?: MarkOptions) => {
    const marked = addMarks(code, { ...files.optionsFor(id, code), isForBundler, ...more });
    return marked && { code: marked.toString(), map: needsMap ? sourceMapOf(marked, id) : null };
  };
  // A bundler can apply this by itself, which saves a call for each file of each dependency.
  const filter = {
    id: {
      include: /\.([cm]?[jt]s|[jt]sx|vue|svelte)(\?|$)/,
      exclude: options?.include ? [] : /[\\/]node_modules[\\/]/,
    },
  };
  async function rollupHandler(this: RollupContext, code: string, id: string, module?: object) {
    if (!files.wants(id)) return undefined;
    // Vite says when a file's types have been removed. Parsed as JavaScript, its syntax tree is half the size.
    const language = module && 'moduleType' in module && module.moduleType === 'js' && ({ language: 'jsx' } as const);
    const isBuild = this.environment ? this.environment.mode === 'build' : framework === 'rollup';
    // Vite's dev server bundles each entry point apart, and renders no chunks.
    if (!isBuild) return handler(code, id, { ...language });
    const resolve: Resolve = async (specifier) => {
      const found = await this.resolve(specifier, id);
      return found?.external ? undefined : found?.id;
    };
    return handler(code, id, { ...language, putsOffReadings: true, trims: await entryPointsToTrim(code, resolve) });
  }
  const renderChunk = {
    order: 'pre' as const,
    handler(this: RollupContext, code: string, { fileName }: { fileName: string }, output: { sourcemap?: unknown }) {
      const chunk = withReadingsInSites(code, () => !files.bringsParser(this.getModuleIds()));
      return chunk && { code: chunk.toString(), map: output.sourcemap ? sourceMapOf(chunk, fileName) : null };
    },
  };
  // After the compilers, which may check types or leave no variable for a `const enum`.
  return {
    name: NAME,
    enforce: 'post',
    transform: {
      filter,
      handler(code, id) {
        return files.wants(id) && !isAssetOfWebpack(this.getNativeBuildContext?.()) ? handler(code, id) : undefined;
      },
    },
    rollup: { transform: { order: 'post', filter, handler: rollupHandler }, renderChunk },
    vite: {
      configResolved({ command, build, environments = {} }) {
        isForBundler = command === 'build';
        needsMap = !isForBundler || [{ build }, ...Object.values(environments)].some((each) => each.build.sourcemap);
      },
      transform: { filter, handler: rollupHandler },
      renderChunk,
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
