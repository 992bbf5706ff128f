import type MagicString from 'magic-string';
import { STAMPS_NAME } from '../closures/stamp.js';
import { chooseFunctions } from './choose.js';
import { mayHoldHelpers } from './skim.js';
import { isCalledAtOnce, isFunction, type Language, parseFile } from './syntax.js';
import { type EntryPoint, trimMethods } from './trim.js';
import { Variables } from './variables.js';
import { MarkWriter, PREFIX } from './write-marks.js';

export interface MarkOptions {
  /** The default is `'js'`. */
  readonly language?: Language;
  /** Whether to mark every function, or only those that can be helpers. The default is every function. */
  readonly marksCallbacks?: boolean;
  /** Whether functions that nothing uses are going to be dropped. */
  readonly isForBundler?: boolean;
  /** Whether sites are written without readings, which `withReadingsInSites` can add to the bundle. */
  readonly putsOffReadings?: boolean;
  /** The entry points whose queries may be started without the methods that they do not use. */
  readonly trims?: readonly EntryPoint[];
}

/** A file with its marks, whose `toString()` is the code. There is none if the file is to stay as it is. */
export function addMarks(code: string, options: MarkOptions = {}): MagicString | undefined {
  const { language = 'js', marksCallbacks = true, isForBundler = false, putsOffReadings = false, trims = [] } = options;
  if (code.includes(STAMPS_NAME) || code.includes(PREFIX)) return undefined;
  try {
    if (!marksCallbacks && !mayHoldHelpers(code)) return undefined;
    const file = parseFile(code, language);
    if (file === undefined) return undefined;
    if (trims.length === 0 && file.nodes.every((node) => !isFunction(node) || isCalledAtOnce(node))) return undefined;
    const variables = new Variables(file);
    if (variables.hasDynamicScope || variables.declaresAnywhere('globalThis')) return undefined;
    const functions = chooseFunctions(file, variables, marksCallbacks);
    const output = new MarkWriter(file, isForBundler, putsOffReadings).write(functions);
    const isTrimmed = trimMethods(output, file, variables, trims);
    return functions.length > 0 || isTrimmed ? output : undefined;
  } catch (error) {
    // Generated code can be nested deeper than the stack allows.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
