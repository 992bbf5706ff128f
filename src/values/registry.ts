/** What `defineValue` was told of a class. */
export interface Definition {
  readonly type: object;
  readonly key: (instance: never) => unknown;
}

/** Every copy of Quern in a process shares this, so its shape must not change between releases. */
export interface Registry {
  /** By the prototype of the class. */
  readonly definitions: WeakMap<object, Definition>;
  /** Grows with each definition, so that what was learnt of a class before can be dropped. */
  version: number;
}

const REGISTRY = Symbol.for('quern.values');

/** The classes that were given to `defineValue`. */
export function valueRegistry(): Registry {
  const shared = globalThis as { [REGISTRY]?: Registry };
  shared[REGISTRY] ??= { definitions: new WeakMap(), version: 0 };
  return shared[REGISTRY];
}
