import type { FieldOf, Having, IfMissing } from './selectors.js';
import type { AnyMoment } from './values.js';

/** A `Date`, or a library's value that stands for one. */
export type Moment = Date | AnyMoment;

export interface ZoneOptions {
  /** An IANA name such as `'Europe/Paris'`, or an offset such as `'+05:30'`. The default is UTC, never the process's zone. */
  readonly timeZone?: string | undefined;
}

export interface StartOfOptions extends ZoneOptions {
  /** The first day of a week, by its name or from 1 for Monday to 7. The default is Monday. */
  readonly weekStart?:
    | ('monday' | 'tuesday' | 'wednesday' | 'thursday' | 'friday' | 'saturday' | 'sunday')
    | (1 | 2 | 3 | 4 | 5 | 6 | 7)
    | undefined;
}

export interface DateRangeOptions extends ZoneOptions {
  /** How many units lie between two dates. The default is 1. */
  readonly step?: number | undefined;
}

/** A selector that was made before its row was known. It gives `Value`, or `undefined` if the row's field may be missing. */
export interface FromDateField<Name extends string, Value> {
  <Row extends Having<Name, Moment>>(row: Row): Value | IfMissing<FieldOf<Row, Name>>;
  /** Only in the types: `Selected` reads it. */
  readonly '~needs': Name;
}
