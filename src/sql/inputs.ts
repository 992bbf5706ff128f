import { type Args, argument, type Param } from '../../planner/expr/param.js';
import type { ParameterValue } from './dialects/parameters.js';
import { Refusal } from './refusal.js';
import { make, type Sql } from './tree/sql.js';

/** The translation of an expression that read the run's values. */
interface Reading {
  readonly translate: () => unknown;
  readonly result: unknown;
  /** The ids of its parameters start here, and stop before `end`. */
  readonly start: number;
  readonly end: number;
  /** How many names had been given out before it. */
  readonly names: number;
}

interface OpenReading {
  readonly start: number;
  readonly own: Map<string, Shared>;
  readsValues: boolean;
  changesStatement?: boolean;
}

interface Shared {
  readonly id: number;
  readonly sql: Sql;
}

/**
 * The values of one run as a translation uses them, and the parameters that it makes. It notes each use, so that the
 * statement can serve a later run: the expressions that read values are translated again, and if each comes out the
 * same but for its parameters, then so would the whole. No list says which values change the SQL, so none can be missed.
 */
export class Inputs {
  parameters: ParameterValue[] = [];
  /** Cleared by any use of a value that cannot be checked again. */
  isReusable = true;
  private nextId = 0;
  private names = 0;
  private readonly readings: Reading[] = [];
  private readonly fixedValues: (readonly [Param, unknown])[] = [];
  /** The parameters that are the same in every run. */
  private readonly constants = new Map<string, Shared>();
  private open: OpenReading | undefined;

  constructor(private values: Args) {}

  get args(): Args {
    if (this.open === undefined) this.isReusable = false;
    else this.open.readsValues = true;
    return this.values;
  }

  get isInExpression(): boolean {
    return this.open !== undefined;
  }

  /** A value that shapes the statement, such as a limit. Only a run with the same one can use it again. */
  fixed<Value extends ParameterValue | undefined>(param: Param): Value {
    const value = argument<Value>(param, this.values);
    this.fixedValues.push([param, value]);
    return value;
  }

  parameter(value: ParameterValue): Sql {
    this.parameters[this.nextId] = value;
    return make({ op: 'parameter', id: this.nextId++ });
  }

  /** A number for a fresh name. An expression gets the same ones each time that it is translated. */
  nameNumber(): number {
    return ++this.names;
  }

  /** What `create` makes around one parameter. It is shared by equal keys, as far as they stay equal in other runs. */
  shared(key: string, create: () => Sql): Sql {
    const constant = this.constants.get(key);
    if (constant !== undefined && constant.id < (this.open?.start ?? Infinity)) return constant.sql;
    const scope = this.open?.own ?? this.constants;
    const shared = scope.get(key) ?? { id: this.nextId, sql: create() };
    scope.set(key, shared);
    return shared.sql;
  }

  /** Translates an expression. `translate` may read `args`, and may be called again for a later run. */
  reading<Result>(translate: () => Result): Result {
    if (this.open !== undefined) return translate();
    const { names } = this;
    const open: OpenReading = { start: this.nextId, own: new Map(), readsValues: false };
    this.open = open;
    try {
      const result = translate();
      if (open.readsValues && open.changesStatement) this.isReusable = false;
      if (open.readsValues) this.readings.push({ translate, result, start: open.start, end: this.nextId, names });
      else for (const [key, shared] of open.own) this.constants.set(key, shared);
      return result;
    } finally {
      this.open = undefined;
    }
  }

  /** Notes a change to the statement, which translating an expression again must not repeat. */
  noteChange(): void {
    if (this.open !== undefined) this.open.changesStatement = true;
  }

  /** Lets go of the run's values, so that a cached statement does not keep them alive. */
  release(): void {
    this.values = [];
  }

  hasFixedValuesOf(args: Args): boolean {
    return this.fixedValues.every(([param, value]) => Object.is(argument(param, args), value));
  }

  /**
   * The parameters for a run's values, or `undefined` if those need another statement. With `sameObjects`, a user's
   * object that an expression gives whole is taken to be unchanged.
   */
  parametersFor(args: Args, sameObjects = false): ParameterValue[] | undefined {
    if (this.open !== undefined) return undefined;
    const first = this.parameters;
    this.parameters = [...first];
    this.values = args;
    try {
      return this.readings.every((reading) => this.repeats(reading, sameObjects)) ? this.parameters : undefined;
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    } finally {
      this.parameters = first;
      this.open = undefined;
      this.release();
    }
  }

  private repeats({ translate, result, start, end, names }: Reading, sameObjects: boolean): boolean {
    this.nextId = start;
    this.names = names;
    this.open = { start, own: new Map(), readsValues: true };
    return isSame(result, translate(), sameObjects) && this.nextId === end;
  }
}

/** Compares two results of a translation: values, conditions and the SQL in them. */
function isSame(a: unknown, b: unknown, sameObjects: boolean): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a === 'function' && typeof b === 'function') return sameObjects;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (a instanceof Map) return b instanceof Map && isSame([...a], [...b], sameObjects);
  const [x, y] = [a, b] as [Record<string, unknown>, Record<string, unknown>];
  if (x.op !== undefined) return x.key === y.key;
  if (x.type === 'constant') {
    // A user's object may have changed inside, and later steps may have read it.
    return y.type === 'constant' && Object.is(x.value, y.value) && (sameObjects || Object(x.value) !== x.value);
  }
  for (const name in x) if (!isSame(x[name], y[name], sameObjects)) return false;
  for (const name in y) if (!(name in x)) return false;
  return true;
}
