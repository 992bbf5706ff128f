import { BoundedCache } from '../../planner/bounded-cache.js';
import { NOT_READ } from '../../planner/expr/expr.js';
import type { Effect, Readable, Reader, Reading } from '../../planner/read/reading.js';
import { STANDARD_GLOBALS, standardMethod } from '../../planner/standard-library.js';

/**
 * What the plugin found out about one function in a file. Minifiers change the function afterwards, so its names are
 * those of `source`, and never those of `toString()`.
 */
export interface Site {
  /** The function's JavaScript, without the marks of the functions inside it. */
  readonly source: string;
  /** What `readHelper(source)` gave. A bundle that has the parser does without. */
  readonly reading?: Reading;
  /** The free names that the mark's getter can read, each by its position here. */
  readonly names?: readonly string[];
  /** The captured variables that some code sets after their declaration. */
  readonly reassigned?: readonly string[];
  /** Those among them that other code may know by another name: through an export, or a getter. */
  readonly exposed?: readonly string[];
  /** The captured names that are imports, which their own module may set. */
  readonly imported?: readonly string[];
  /** The name by which a function expression refers to itself. No getter outside it can read that. */
  readonly self?: string;
}

let reader: Reader | undefined;

/** Sites without a reading are read by the first parser that a query brings. */
export function readSitesWith(read: Reader | undefined): void {
  reader ??= read;
}

let lastId = 0;

/** A site as the run time holds it. */
export class KnownSite {
  /** No other site has it in this process. */
  readonly id = ++lastId;
  private plain: Reading | undefined;
  private wary: Reading | undefined;
  private calls: readonly (readonly string[])[] | undefined;

  constructor(readonly written: Site) {
    this.plain = written.reading;
  }

  get source(): string {
    return this.written.source;
  }

  get reading(): Reading {
    this.plain ??= reader?.(this.source, true);
    return this.plain ?? NOT_READ;
  }

  /** The ends of the paths by which it calls a method with a standard name: `get` and `db.get` for `app.db.get(id)`. */
  get standardCalls(): readonly (readonly string[])[] {
    this.calls ??= (this.source.match(/(?:\??\.\w+\s*)+(?=(?:\?\.)?\()/g) ?? []).flatMap((chain) => {
      const names = chain.match(/\w+/g) as string[];
      return standardMethod(names.at(-1) as string) ? names.map((_, start) => names.slice(start)) : [];
    });
    return this.calls;
  }

  /** The reading, in which no method of a captured object is taken to be standard until it has been looked at. */
  get waryReading(): Reading {
    if (this.reading.readable) this.wary ??= waryOfMethods(this.reading, this);
    return this.wary ?? this.reading;
  }
}

const sites = /* @__PURE__ */ new BoundedCache<string, KnownSite | null>(5_000_000, weightOf);

/** A reading is some ten times as large as its source, whether it came in the text or is made later. */
function weightOf(text: string): number {
  return text.includes('"reading":') ? text.length : 10 * text.length;
}

/** The site in a mark. A tool that replaces text after the plugin may have spoilt it, and then there is none. */
export function parseSite(text: string): KnownSite | undefined {
  return sites.getOrCreate(text, parse) ?? undefined;
}

function parse(text: string): KnownSite | null {
  try {
    return new KnownSite(JSON.parse(text));
  } catch {
    return null;
  }
}

/**
 * By its source alone, `api.get(id)` passes for a call of `Map.prototype.get`. This adds each such call as an unknown
 * one, so that the captured `api` is looked at before the call counts as harmless.
 */
function waryOfMethods(reading: Readable, site: KnownSite): Readable {
  const calls = reading.capturedPaths.flatMap((path): Effect[] => {
    const [text, method] = [path.join('.'), path.at(-1) as string];
    const looksStandard = path.length > 1 && !STANDARD_GLOBALS.has(path[0] as string) && standardMethod(method);
    return looksStandard ? [{ kind: 'calls', text, path, method, looksStandard: true }] : [];
  });
  // A captured object may also get to such a call by an alias, an index or a condition. That call has no path.
  if (site.standardCalls.length > 0 && reading.captures.some((name) => !STANDARD_GLOBALS.has(name))) {
    calls.push({ kind: 'calls', text: site.source, path: [], looksStandard: true });
  }
  return { ...reading, effects: [...reading.effects, ...calls] };
}
