import type { MarkOptions } from '../../src/plugin/transform.js';
import { addMarks } from '../../src/plugin/transform.js';

/** The code of a file as the plugin leaves it. */
export function markText(code: string, options?: MarkOptions): string {
  return addMarks(code, options)?.toString() ?? code;
}
