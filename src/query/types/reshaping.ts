import type { AnyField, Changed, Field, UnusedName } from './rows.js';
import type { FieldOf, IfSingle, Missing, Primitive, Refused, SurelyIn } from './selectors.js';
import type { AnyDecimal, AnyMoment, AnyObjectId } from './values.js';

type Printable = string | number | bigint | boolean;

/** What `pivot` can make a field of. */
export type PivotValue = Printable | Missing | Date | AnyMoment | AnyDecimal | AnyObjectId;

/** The name for a date or a value object is known only at run time. */
type CellName<Value> = Value extends string
  ? Value
  : Value extends Printable
    ? `${Value}`
    : Value extends Missing
      ? 'null'
      : string;

/** The fields of a pivot. A value that is chosen at run time gives an optional one. */
export type CellFields<Values extends readonly unknown[], Result, Value = Values[number]> = Value extends unknown
  ? Value extends SurelyIn<Values>
    ? Field<CellName<Value>, Result>
    : [IfSingle<Value>] extends [never]
      ? Field<CellName<Value>, Result>
      : Field<CellName<Value>, Result, true>
  : never;

/** What a selector that gives `Given` can equal. A value object may stand for a number, text or a date. */
type Equalled<Given> = unknown extends Given
  ? PivotValue
  : Given extends Missing
    ? Missing
    : Given extends Primitive
      ? Given
      : Given extends Date
        ? Date | AnyMoment
        : PivotValue;

/** Checks each listed value: the selector can give it, and its field does not replace a key. */
export type PivotValues<Given, KeyNames, Values> = {
  readonly [Place in keyof Values]: [IfSingle<Values[Place]>] extends [never]
    ? [Values[Place] & Equalled<Given>] extends [never]
      ? Equalled<Given>
      : unknown
    : CellName<Values[Place]> extends SingleNames<KeyNames>
      ? Refused<`${CellName<Values[Place]>} is already a key of the group`>
      : Values[Place] extends Equalled<Given>
        ? unknown
        : Refused<`The selector never gives ${CellName<Values[Place]>}.`>;
};

type SingleNames<Names> = Names extends unknown ? IfSingle<Names> : never;

/** The keys of a rollup's row, which a subtotal lacks, and its level. */
export type RolledUp<Keys extends AnyField> = Unset<Keys> | Field<'level', number>;

type Unset<Key extends AnyField> = Key extends unknown
  ? Field<Key['name'], Key['value'] | undefined, Key['optional']>
  : never;

export type LevelIsTaken = Refused<'rollup adds a level of its own. Choose another name.'>;

export type LevelIsFree<KeyNames> = 'level' extends SingleNames<KeyNames> ? LevelIsTaken : unknown;

export interface UnpivotOptions<T, Unpivoted, Name, Value> {
  /** The field that gets each name. */
  readonly name: Name & UnusedName<T, Name, Unpivoted>;
  /** The field that gets each value. */
  readonly value: Value & UnusedName<T, Value, Unpivoted>;
}

/** The row after `unpivot`. */
export type UnpivotedRow<T, Unpivoted, Name extends string, Value extends string> = T extends unknown
  ? Changed<T, SingleNames<Unpivoted>, Field<Name, Unpivoted> | Field<Value, FieldOf<T, Unpivoted>>>
  : never;
