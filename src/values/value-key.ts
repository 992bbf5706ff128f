/** The family of decimals that no number stands for. Their key is the nearest number, and then their exact text. */
export const DECIMAL = 'decimal';

/** The family of moments that fall between two milliseconds. Their key is the millisecond, and the nanoseconds after. */
export const MOMENT = 'moment';

/** What a value object is compared by, where no number, string or date can stand for it. */
export class ValueKey {
  constructor(
    readonly source: object,
    /** Only keys of one family can be equal. It is a name, or a class that was given to `defineValue`. */
    readonly family: string | object,
    readonly key: unknown,
    readonly hasOrder = true,
  ) {}
}

/** Gives what an instance is compared by: a number, a string, a date or a `ValueKey`. */
export type ValueReader = (instance: never) => unknown;
