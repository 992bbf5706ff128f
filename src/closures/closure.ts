import { type KnownSite, parseSite } from './site.js';
import { stamps } from './stamp.js';

/** A value that a function captures, or one that is read from it. */
export interface Captured {
  readonly value: unknown;
  /** The object that it was read from, which is its `this` if it is called. */
  readonly owner?: unknown;
}

/** A function that the plugin marked, seen from inside. Each look-up gives the value of that moment. */
export class Closure {
  private constructor(
    readonly fn: object,
    readonly site: KnownSite,
    private readonly receiver: unknown,
  ) {}

  /** `receiver` is the object that the function is called on, if any. */
  static of(fn: unknown, receiver?: unknown): Closure | undefined {
    const text = typeof fn === 'function' ? stamps.siteOf(fn) : undefined;
    const site = text === undefined ? undefined : parseSite(text);
    return site && new Closure(fn as object, site, receiver);
  }

  /**
   * The value at a free name and the fields after it. There is none where reading it would throw, as for a variable
   * that is declared further down.
   */
  at([name, ...fields]: readonly string[]): Captured | undefined {
    try {
      let found = this.variable(name as string);
      for (const field of fields) {
        // No error is made for a missing object, since that is slow.
        if (found?.value === undefined) return undefined;
        found = { value: (found.value as Record<string, unknown>)[field], owner: found.value };
      }
      return found;
    } catch {
      return undefined;
    }
  }

  isSameAs(other: Closure): boolean {
    const { reading } = this.site;
    const usesReceiver = reading.readable && reading.hasOwnThis;
    return this.fn === other.fn && (!usesReceiver || this.receiver === other.receiver);
  }

  isReassigned(name: string): boolean {
    return this.site.written.reassigned?.includes(name) === true;
  }

  isImported(name: string): boolean {
    return this.site.written.imported?.includes(name) === true;
  }

  /** Whether nothing can give this variable another value. */
  isFixed(name: string): boolean {
    return !this.isReassigned(name) && !this.isImported(name);
  }

  private variable(name: string): Captured | undefined {
    const { reading, written } = this.site;
    if (!reading.readable) return undefined;
    if (name === written.self) return { value: this.fn };
    if (name === 'this' && reading.hasOwnThis) return { value: this.receiver };
    const position = written.names?.indexOf(name) ?? -1;
    const capture = stamps.captureOf(this.fn);
    return position < 0 || capture === undefined ? undefined : { value: capture(position) };
  }
}
