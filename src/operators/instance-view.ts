import { showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import { isEnumerable, isInheritedName, setField } from '../values/fields.js';
import { isObject, isObjectPrototype } from '../values/kinds.js';
import { defineHidden } from './hidden-fields.js';

// An instance cannot be copied, since its private fields and whatever is kept about it elsewhere would stay behind. So
// a step gives a view of it. Getters and methods run on the instance itself, and never see what the step added or
// dropped. That is also what lets the planner read a field from the instance in place of the view.

/** For each name that changes, its new name, or `undefined` if the field is dropped. */
export type NewNames = ReadonlyMap<string, string | undefined>;

type Key = string | symbol;
type Fields = Record<Key, unknown>;

const NO_NEW_NAMES: NewNames = /* @__PURE__ */ new Map();

/** An instance with more fields, which replace any of the same names. */
export function viewWith(instance: object, names: readonly string[], values: readonly unknown[]): object {
  const own = new OwnFields();
  names.forEach((name, position) => {
    setField(own, name, values[position]);
  });
  return new Proxy(own, new View(instance as Fields, NO_NEW_NAMES));
}

/** An instance with some fields dropped, or under other names. */
export function renamedView(instance: object, newNames: NewNames): object {
  const own = new OwnFields();
  let changes = newNames;
  // A name that every object has counts only as an own field, before the step and after it.
  for (const [source, newName] of newNames) {
    if (Object.hasOwn(instance, source)) continue;
    if (isInheritedName(source)) {
      changes = new Map([...changes].filter(([name]) => name !== source));
    } else if (newName !== undefined && isInheritedName(newName) && source in instance) {
      defineHidden(own, newName, () => (instance as Fields)[source]);
    }
  }
  return new Proxy(own, new View(instance as Fields, changes));
}

/** Holds the fields that a view has and its instance lacks. */
class OwnFields {
  /** Node prints the target of a proxy, and so would show only the added fields. It calls this on the view. */
  [Symbol.for('nodejs.util.inspect.custom')](this: Fields): unknown {
    const printsItself = Symbol.for('nodejs.util.inspect.custom') in this;
    if (printsItself && typeof this.toJSON === 'function') return this.toJSON();
    return printsItself ? { ...this } : Object.setPrototypeOf({ ...this }, Object.getPrototypeOf(this));
  }
}

class View implements ProxyHandler<object> {
  /** So that a method is the same function each time that it is read. */
  private boundMethods: Map<unknown, unknown> | undefined = undefined;
  private frozenNames: Set<Key> | undefined = undefined;

  constructor(
    private readonly instance: Fields,
    private newNames: NewNames,
  ) {}

  get(own: object, key: Key, view: unknown): unknown {
    if (Object.hasOwn(own, key)) return Reflect.get(own, key, view);
    const source = this.sourceOf(key);
    if (source === undefined) return undefined;
    const value = this.instance[source];
    if (typeof value !== 'function' || key === 'constructor') return value;
    if (key === 'toJSON') return (...args: unknown[]) => this.jsonOf(own, value.apply(this.instance, args));
    if (Object.hasOwn(this.instance, source) || descriptorOf(this.instance, source)?.value === undefined) return value;

    this.boundMethods ??= new Map();
    if (!this.boundMethods.has(value)) this.boundMethods.set(value, value.bind(this.instance));
    return this.boundMethods.get(value);
  }

  /** A setter is the class's own code, as a method is. Any other assignment stays on the view, as it would on a copy. */
  set(own: object, key: Key, value: unknown): boolean {
    if (Object.hasOwn(own, key)) return Reflect.set(own, key, value);
    const source = this.sourceOf(key);
    if (source !== undefined && descriptorOf(this.instance, source)?.set) {
      return Reflect.set(this.instance, source, value);
    }
    return Reflect.defineProperty(own, key, { value, writable: true, enumerable: true, configurable: true });
  }

  has(own: object, key: Key): boolean {
    const source = this.sourceOf(key);
    return Object.hasOwn(own, key) || (source !== undefined && source in this.instance);
  }

  deleteProperty(own: object, key: Key): boolean {
    if (!Reflect.deleteProperty(own, key)) return false;
    const source = this.sourceOf(key);
    if (typeof source === 'string') this.newNames = new Map(this.newNames).set(source, undefined);
    return true;
  }

  ownKeys(own: object): Key[] {
    if (!Object.isExtensible(own)) return Reflect.ownKeys(own);
    const kept = Reflect.ownKeys(this.instance).flatMap((source) => {
      const key = this.newNameOf(source);
      // A hidden field that is replaced gives up its place in the order of keys.
      const isReplaced = key !== undefined && Object.hasOwn(own, key) && !isEnumerable(this.instance, source);
      return key === undefined || isReplaced ? [] : [key];
    });
    return [...new Set([...kept, ...Reflect.ownKeys(own)])];
  }

  getOwnPropertyDescriptor(own: object, key: Key): PropertyDescriptor | undefined {
    if (Object.hasOwn(own, key) || !Object.isExtensible(own)) return Reflect.getOwnPropertyDescriptor(own, key);
    const source = this.sourceOf(key);
    const descriptor = source === undefined ? undefined : Reflect.getOwnPropertyDescriptor(this.instance, source);
    if (descriptor === undefined) return undefined;
    if (descriptor.get) descriptor.get = descriptor.get.bind(this.instance);
    if (descriptor.set) descriptor.set = descriptor.set.bind(this.instance);
    return { ...descriptor, configurable: true };
  }

  defineProperty(own: object, key: Key, changes: PropertyDescriptor): boolean {
    const current = this.getOwnPropertyDescriptor(own, key);
    if (current !== undefined) Reflect.defineProperty(own, key, current);
    return Reflect.defineProperty(own, key, changes);
  }

  getPrototypeOf(): object | null {
    return Object.getPrototypeOf(this.instance);
  }

  /** A frozen proxy may only report what its target has, so the target gets it all. */
  preventExtensions(own: object): boolean {
    this.frozenNames ??= new Set(this.ownKeys(own).filter((key) => !Object.hasOwn(own, key)));
    for (const key of this.frozenNames) this.defineProperty(own, key, {});
    return Reflect.setPrototypeOf(own, this.getPrototypeOf()) && Reflect.preventExtensions(own);
  }

  private newNameOf(source: Key): Key | undefined {
    return typeof source === 'string' && this.newNames.has(source) ? this.newNames.get(source) : source;
  }

  /** The instance's name for a field of the view. */
  private sourceOf(key: Key): Key | undefined {
    if (typeof key !== 'string' || this.newNames.size === 0) return key;
    for (const [source, newName] of this.newNames) if (newName === key) return source;
    return this.newNames.has(key) ? undefined : key;
  }

  /** What the class's `toJSON` gave, with the same changes as the view. */
  private jsonOf(own: object, json: unknown): object {
    if (!isObject(json) || Array.isArray(json)) {
      throw new QuernError(
        'BAD_ROW',
        `toJSON: ${showValue(this.instance)} gives ${showValue(json)}, which has no fields to add to or drop. ` +
          'Wrap each row first: map(row => ({ row })).',
      );
    }
    const result = {};
    for (const [source, value] of Object.entries(json)) {
      const name = this.newNameOf(source);
      if (name !== undefined) setField(result, name as string, value);
    }
    // Freezing puts the instance's fields among the view's own, and those that `toJSON` hides must stay hidden.
    for (const [name, value] of Object.entries(own)) {
      if (!this.frozenNames?.has(name)) setField(result, name, value);
    }
    return result;
  }
}

/** What every object inherits is left out: `hasOwnProperty` must answer for the view. */
function descriptorOf(instance: object, key: Key): PropertyDescriptor | undefined {
  for (
    let link: object | null = instance;
    link !== null && !isObjectPrototype(link);
    link = Object.getPrototypeOf(link)
  ) {
    const descriptor = Reflect.getOwnPropertyDescriptor(link, key);
    if (descriptor !== undefined) return descriptor;
  }
  return undefined;
}
