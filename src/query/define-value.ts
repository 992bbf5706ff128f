import { valueRegistry } from '../values/registry.js';
import { badArgument, readOptions } from './arguments.js';
import type { DefinedKey } from './types/values.js';

/**
 * Makes the instances of a class and its subclasses equal and ordered by a key, wherever Quern compares: in `where`,
 * joins, groups, `distinct`, sorts, `min` and `max`. It holds for the whole process.
 * @example
 * defineValue(Money, { key: (money) => [money.currency, money.cents] });
 * from(invoices).where('total', '>', new Money('EUR', 5000)).orderBy('total');
 */
export function defineValue<Instance extends object>(
  type: (abstract new (...args: never) => Instance) | { readonly prototype: Instance; readonly name: string },
  options: { readonly key: (instance: Instance) => DefinedKey },
): void {
  const prototype: unknown = typeof type === 'function' ? type.prototype : undefined;
  if (typeof prototype !== 'object' || prototype === null) {
    throw badArgument('defineValue', 'the class', type, 'Pass the class itself, as in defineValue(Money, { key }).');
  }
  const isTaken = [Array, Date].some((standard) => prototype === standard.prototype || prototype instanceof standard);
  if (isTaken || prototype === Object.prototype) {
    const fix = 'Plain objects, arrays and dates are always compared by content, so pass another class.';
    throw badArgument('defineValue', `the class ${type.name}`, type, fix);
  }
  const { key } = readOptions(options, ['key'], 'defineValue');
  if (typeof key !== 'function') {
    throw badArgument('defineValue', 'key', key, 'Pass a function that gives a primitive, a date or an array.');
  }

  const registry = valueRegistry();
  registry.definitions.set(prototype, { type, key: options.key });
  registry.version++;
}
