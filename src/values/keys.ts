import { equals, isMissing } from './equality.js';
import { hashOf } from './hash.js';
import { objectKind } from './kinds.js';

/**
 * Gives equal values one representative, so that a plain `Map` or `Set` of representatives has Quern's equality.
 * @example
 * const keys = new Keys();
 * keys.canonical([1]) === keys.canonical([1]); // true
 */
export class Keys {
  private sawMissing = false;
  private missing: null | undefined = undefined;
  private dates: Map<number, object> | undefined = undefined;
  /** By hash. A value whose hash is taken goes under the next free number. */
  private containers: Map<number, object> | undefined = undefined;

  /** The first value seen that equals this one, which is remembered if it is new. */
  canonical(value: unknown): unknown {
    return standsForItself(value) ? value : this.look(value as object | null | undefined, true);
  }

  /** The first value seen that equals this one, or else the value itself, which is not remembered. */
  find(value: unknown): unknown {
    return standsForItself(value) ? value : this.look(value as object | null | undefined, false);
  }

  private look(value: object | null | undefined, remember: boolean): unknown {
    if (isMissing(value)) return this.lookForMissing(value, remember);
    const kind = objectKind(value);
    if (kind === 'other') return value;
    return kind === 'date' ? this.lookForDate(value as Date, remember) : this.lookForContainer(value, remember);
  }

  private lookForMissing(value: null | undefined, remember: boolean): unknown {
    if (this.sawMissing) return this.missing;
    this.sawMissing = remember;
    this.missing = value;
    return value;
  }

  private lookForDate(date: Date, remember: boolean): unknown {
    this.dates ??= new Map();
    const time = date.getTime();
    const known = this.dates.get(time);
    if (known === undefined && remember) this.dates.set(time, date);
    return known ?? date;
  }

  private lookForContainer(value: object, remember: boolean): unknown {
    if (this.containers === undefined && !remember) return value;
    this.containers ??= new Map();
    for (let slot = hashOf(value); ; slot++) {
      const known = this.containers.get(slot);
      if (known === undefined) {
        if (remember) this.containers.set(slot, value);
        return value;
      }
      if (equals(known, value)) return known;
    }
  }
}

/**
 * Whether a `Map` already treats a value as Quern's equality does: it is no object, and not missing.
 * @example standsForItself('SFO') // true
 */
export function standsForItself(value: unknown): boolean {
  return typeof value !== 'object' && value !== undefined;
}

/**
 * Whether a join key can match anything: it is not missing, and has no missing part.
 * @example isMatchable(['SFO', null]) // false
 */
export function isMatchable(key: unknown): boolean {
  if (!Array.isArray(key)) return !isMissing(key);
  for (let index = 0; index < key.length; index++) {
    if (isMissing(key[index])) return false;
  }
  return true;
}
