import type { FieldSummary } from '../../collectors/describe.js';
import type { Missing } from './selectors.js';
import type { Moment } from './time.js';
import type { AnyDecimal } from './values.js';

type Ordered = string | number | bigint | boolean | Moment | AnyDecimal;

/** A row of `describe()`. A row may have more fields than its type shows, so the name is any string. */
export type SummaryOf<T> = FieldSummary<string, unknown extends T ? unknown : ExtremeOf<T>>;

type ExtremeOf<T> = T extends Ordered ? T : T extends Missing | readonly unknown[] ? never : IfOrdered<T[keyof T]>;

type IfOrdered<Value> = unknown extends Value ? unknown : Extract<Value, Ordered>;
