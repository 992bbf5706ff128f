// Apart from the code, so that the plugin's declarations lead to none of the parser's.

/** A glob, relative to the working directory unless it is absolute or starts with `**`, or a regex for the full path. */
export type FilePattern = string | RegExp;

/**
 * Which files the plugin marks.
 * @example const options: PluginOptions = { include: 'src/reports/**', exclude: /\.stories\.tsx$/ };
 */
export interface PluginOptions {
  /** Files whose callbacks are marked though they do not import Quern. They may be in `node_modules`. */
  readonly include?: FilePattern | readonly FilePattern[];
  /** Files that stay as they are. */
  readonly exclude?: FilePattern | readonly FilePattern[];
}
