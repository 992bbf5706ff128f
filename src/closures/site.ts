import { BoundedCache } from '../../planner/bounded-cache.js';
import type { Effect, Reading } from '../../planner/read/reading.js';
import { STANDARD_GLOBALS, standardMethod } from '../../planner/standard-library.js';

/**
 * What the plugin found out about one function in a file. Minifiers change the function afterwards, so its names are
 * those of `source`, and never those of `toString()`.
 */
export interface Site {
  /** The function's JavaScript, without the marks of the functions inside it. */
  readonly source: string;
  /** What `readHelper(source)` gave. */
  readonly reading: Reading;
  /** The captured variables that some code sets after their declaration. */
  readonly reassigned?: readonly string[];
  /** Those among them that other code may know by another name: through an export, or a getter. */
  readonly exposed?: readonly string[];
  /** The captured names that are imports, which their own module may set. */
  readonly imported?: readonly string[];
  /** The name by which a function expression refers to itself. No getter outside it can read that. */
  readonly self?: string;
}

/** A site as the run time holds it. */
export interface KnownSite extends Site {
  /** No other site has it in this process. */
  readonly id: number;
  /** The reading, in which no method of a captured object is taken to be standard until it has been looked at. */
  readonly waryReading: Reading;
}

const sites = /* @__PURE__ */ new BoundedCache<string, KnownSite | null>(5_000_000, (text) => text.length);
let lastId = 0;

/** The site in a mark. A tool that replaces text after the plugin may have spoilt it, and then there is none. */
export function parseSite(text: string): KnownSite | undefined {
  return sites.getOrCreate(text, parse) ?? undefined;
}

function parse(text: string): KnownSite | null {
  try {
    const site = JSON.parse(text) as Site;
    return { ...site, id: ++lastId, waryReading: waryOfMethods(site.reading) };
  } catch {
    return null;
  }
}

/** By its source alone, `api.get(id)` looks into a map. The closure can tell better. */
function waryOfMethods(reading: Reading): Reading {
  if (!reading.readable) return reading;
  const calls = reading.capturedPaths.flatMap((path): Effect[] => {
    const [text, method] = [path.join('.'), path.at(-1) as string];
    const looksStandard = path.length > 1 && !STANDARD_GLOBALS.has(path[0] as string) && standardMethod(method);
    return looksStandard ? [{ kind: 'calls', text, path, method, looksStandard: true }] : [];
  });
  return { ...reading, effects: [...reading.effects, ...calls] };
}
