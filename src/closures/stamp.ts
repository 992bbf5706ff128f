// Where the plugin's marks are kept. Marked code imports nothing: it finds the stamps under a global name.

/** Gives the present value of a function's free name, by its position in the site's `names`. It may throw. */
export type Capture = (position: number) => unknown;

/** Keeps two facts on a function where no reflection finds them, and no copy of its properties takes them along. */
export interface Stamps {
  /**
   * `site` is the JSON text of a `Site`. With a `key`, the function is that member of the target.
   * @returns The target.
   */
  mark<Target extends object>(target: Target, site: string, capture?: Capture, key?: string): Target;
  siteOf(fn: object): string | undefined;
  captureOf(fn: object): Capture | undefined;
}

/** The number changes with the format of a site, so that no Quern misreads code that was built for another. */
export const STAMPS_NAME = '__quern1';

/** Marked code that runs before Quern has loaded puts a stand-in under the name, which keeps its marks in a map. */
interface StandIn extends Partial<Stamps> {
  readonly early?: WeakMap<object, readonly [site: string, capture?: Capture]>;
}

function createStamps({ early }: StandIn): Stamps {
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

    static stamps(): Stamps {
      return {
        mark(target, site, capture, key) {
          const fn = key === undefined ? target : (target as Record<string, object>)[key];
          if (typeof fn === 'function' && !(#site in fn)) new Stamp(fn, site, capture);
          return target;
        },
        siteOf: (fn) => (#site in fn ? fn.#site : early?.get(fn)?.[0]),
        captureOf: (fn) => (#site in fn ? fn.#capture : early?.get(fn)?.[1]),
      };
    }
  }
  return Stamp.stamps();
}

function sharedStamps(): Stamps {
  const shared: StandIn = Reflect.get(globalThis, STAMPS_NAME) ?? {};
  if (shared.siteOf !== undefined) return shared as Stamps;
  Reflect.defineProperty(globalThis, STAMPS_NAME, { value: shared });
  return Object.assign(shared, createStamps(shared));
}

/** One for the process, however many copies of Quern it has loaded. */
export const stamps: Stamps = /* @__PURE__ */ sharedStamps();
