import { QuernError } from '../errors.js';
import { equals, isMissing } from './equality.js';
import { hashOf, type Work } from './hash.js';
import { objectKind } from './kinds.js';
import { ValueKey } from './value-key.js';
import { comparedAs } from './value-objects.js';

/** A value that takes more work than this to hash is remembered by its identity, in case many rows share it. */
const MUCH_WORK = 100;

/** Gives equal values one representative, so that a plain `Map` or `Set` of representatives has Quern's equality. */
export class Keys {
  private sawMissing = false;
  private missing: null | undefined = undefined;
  private dates: Map<number, object> | undefined = undefined;
  /** By hash. A value whose hash is taken goes under the next free number. */
  private containers: Map<number, object> | undefined = undefined;
  /** The representatives of large values, by the values' identity. */
  private large: WeakMap<object, object> | undefined = undefined;
  /** The value objects that came before the primitive which they equal, by that primitive. */
  private standIns: Map<unknown, object> | undefined = undefined;

  /** @param table Where the representatives are kept. It tells which primitives have been seen. */
  constructor(private readonly table: { has(key: unknown): boolean }) {}

  /** Whether some primitive is represented by a value object, and so not by itself. */
  get hasStandIns(): boolean {
    return this.standIns !== undefined;
  }

  /** The first value seen that equals this one, which is remembered if it is new. */
  canonical(value: unknown): unknown {
    return standsForItself(value) ? this.standInFor(value) : this.look(value as object | null | undefined, true);
  }

  /** The first value seen that equals this one, or else the value itself, which is not remembered. */
  find(value: unknown): unknown {
    return standsForItself(value) ? this.standInFor(value) : this.look(value as object | null | undefined, false);
  }

  private standInFor(primitive: unknown): unknown {
    return this.standIns === undefined ? primitive : (this.standIns.get(primitive) ?? primitive);
  }

  private look(value: object | null | undefined, remember: boolean): unknown {
    if (isMissing(value)) return this.lookForMissing(value, remember);
    const kind = objectKind(value);
    if (kind === 'other') return this.lookForInstance(value, remember);
    return kind === 'date' ? this.lookForDate(value as Date, value, remember) : this.lookForContainer(value, remember);
  }

  private lookForInstance(instance: object, remember: boolean): unknown {
    const key = comparedAs(instance);
    if (key === instance) return instance;
    if (key instanceof ValueKey) return (this.lookForContainer(key, remember) as ValueKey).source;
    if (key instanceof Date) return this.lookForDate(key, instance, remember);

    const known = this.standIns?.get(key);
    if (known !== undefined) return known;
    if (this.table.has(key)) return key;
    if (remember) {
      this.standIns ??= new Map();
      this.standIns.set(key, instance);
    }
    return instance;
  }

  private lookForMissing(value: null | undefined, remember: boolean): unknown {
    if (this.sawMissing) return this.missing;
    this.sawMissing = remember;
    this.missing = value;
    return value;
  }

  private lookForDate(date: Date, value: object, remember: boolean): unknown {
    this.dates ??= new Map();
    const time = date.getTime();
    const known = this.dates.get(time);
    if (known === undefined && remember) this.dates.set(time, value);
    return known ?? value;
  }

  private lookForContainer(value: object, remember: boolean): unknown {
    if (this.containers === undefined && !remember) return value;
    const remembered = this.large?.get(value);
    if (remembered !== undefined) return remembered;

    const work: Work = { values: 0 };
    const first = this.lookAt(hashOf(value, work), value, remember);
    if (remember && work.values > MUCH_WORK) {
      this.large ??= new WeakMap();
      this.large.set(value, first);
    }
    return first;
  }

  private lookAt(hash: number, value: object, remember: boolean): object {
    this.containers ??= new Map();
    for (let slot = hash; ; slot++) {
      const known = this.containers.get(slot);
      if (known === undefined) {
        if (remember) this.containers.set(slot, value);
        return value;
      }
      if (equals(known, value)) return known;
    }
  }
}

export function tooManyKeys(most: number): QuernError {
  return new QuernError(
    'TOO_LARGE',
    `A group, join, distinct or set has more than ${most} different keys, which is all that it can hold. ` +
      'Use numbers as keys, run the query on parts of the rows, or run it in a database.',
  );
}

/** Whether a `Map` already treats a value as Quern's equality does: it is no object, and not missing. */
export function standsForItself(value: unknown): boolean {
  return typeof value !== 'object' && value !== undefined;
}

/** Whether a join key can match anything: it is not missing, and has no missing part. */
export function isMatchable(key: unknown): boolean {
  if (!Array.isArray(key)) return !isMissing(key);
  for (let index = 0; index < key.length; index++) {
    if (isMissing(key[index])) return false;
  }
  return true;
}
