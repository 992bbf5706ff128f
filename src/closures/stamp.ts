// All that code which the plugin has marked needs at run time. It imports nothing, so any file can afford it.

/** Gives the present value of a function's free name, by its position in the reading's `captures`. It may throw. */
export type Capture = (position: number) => unknown;

/** Keeps two facts on a function where no reflection finds them, and no copy of its properties takes them along. */
export interface Stamps {
  /** `site` is the JSON text of a `Site`. A function keeps its first mark. */
  mark<Fn extends object>(fn: Fn, site: string, capture?: Capture): Fn;
  siteOf(fn: object): string | undefined;
  captureOf(fn: object): Capture | undefined;
}

/** The number changes with the format of a site, so that no Quern misreads code that was built for another. */
const SHARED = Symbol.for('quern.stamps.1');

function createStamps(): Stamps {
  class Given {
    constructor(target: object) {
      // biome-ignore lint/correctness/noConstructorReturn: a subclass then adds its private fields to the target
      return target;
    }
  }
  // Private fields cost what two properties do. A WeakMap would cost more than a small query takes.
  class Stamp extends Given {
    readonly #site: string;
    readonly #capture: Capture | undefined;

    constructor(fn: object, site: string, capture: Capture | undefined) {
      super(fn);
      this.#site = site;
      this.#capture = capture;
    }

    static mark<Fn extends object>(fn: Fn, site: string, capture?: Capture): Fn {
      if (!(#site in fn)) new Stamp(fn, site, capture);
      return fn;
    }

    static siteOf(fn: object): string | undefined {
      return #site in fn ? fn.#site : undefined;
    }

    static captureOf(fn: object): Capture | undefined {
      return #site in fn ? fn.#capture : undefined;
    }
  }
  return Stamp;
}

function sharedStamps(): Stamps {
  const shared = Reflect.get(globalThis, SHARED) as Stamps | undefined;
  if (shared !== undefined) return shared;
  const created = createStamps();
  Reflect.defineProperty(globalThis, SHARED, { value: created });
  return created;
}

/** One for the process, however many copies of Quern and of this file it has loaded. */
export const stamps: Stamps = /* @__PURE__ */ sharedStamps();
