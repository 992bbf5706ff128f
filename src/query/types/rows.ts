import type { FieldOf, IfSingle, NameOf, Refused, Selected, SurelyIn } from './selectors.js';

// Each step takes its row apart into a union of fields, and builds a new object type from those. A mapped type over the
// previous row would be shorter, but those nest, and the checker gives up on them after about 40 steps.

/** One field of a row. As an interface, it would resolve its arguments lazily and so keep the previous row. */
export type Field<Name, Value, Optional = false> = { name: Name; value: Value; optional: Optional };

/** Any field. */
export type AnyField = Field<PropertyKey, unknown, boolean>;

type FieldsOf<T, Names extends keyof T, Dropped = never> = Names extends Dropped
  ? never
  : undefined extends T[Names]
    ? Field<Names, T[Names], T extends Record<Names, unknown> ? false : true>
    : Field<Names, T[Names]>;

export type Simplify<T> = { [Name in keyof T]: T[Name] } & {};

/** The flat object type that has these fields. Without `Simplify`, every `keyof` would compute its names again. */
export type RowFrom<Fields extends AnyField> = true extends Fields['optional']
  ? Simplify<
      { [F in Fields as F['optional'] extends true ? never : F['name']]: F['value'] } & {
        [F in Fields as F['optional'] extends true ? F['name'] : never]?: F['value'];
      }
    >
  : Simplify<{ [F in Fields as F['name']]: F['value'] }>;

/** A row without some fields and with others. An index signature hides its row's names, so that row is mapped instead. */
export type Changed<T, Dropped, Added extends AnyField> = T extends unknown
  ? string extends keyof T
    ? Simplify<{ [Name in keyof T as Name extends Dropped ? never : Name]: T[Name] }> & RowFrom<Added>
    : RowFrom<FieldsOf<T, keyof T, Dropped> | Added>
  : never;

/** A row with more fields, which replace any of the same names, where those are known. */
export type With<T, Added extends AnyField> = Changed<T, string extends Added['name'] ? never : Added['name'], Added>;

/** The fields that an object of selectors computes. */
export type SelectedFields<T, Selectors, Name = keyof Selectors> = Name extends keyof Selectors
  ? Field<Name, Selected<T, Selectors[Name]>>
  : never;

/** The fields that a list of names picks. A name that is chosen at run time gives optional fields. */
export type NamedFields<T, Names extends readonly string[], Name = Names[number]> = Name extends string
  ? Field<Name, FieldOf<T, Name>, Name extends SurelyIn<Names> ? false : true>
  : never;

/** The row after `select`. */
export type Picked<T, Names extends readonly string[]> = T extends unknown ? RowFrom<NamedFields<T, Names>> : never;

/** The row after `extend`. The usual case is `With` written out, which costs the checker less. */
export type Extended<T, Selectors> = T extends unknown
  ? string extends keyof T | keyof Selectors
    ? With<T, SelectedFields<T, Selectors>>
    : RowFrom<FieldsOf<T, keyof T, keyof Selectors> | SelectedFields<T, Selectors>>
  : never;

/** The row after `rename`. */
export type Renamed<T, Names> = T extends unknown
  ? Changed<T, keyof Names | IfSingle<Names[keyof Names]>, RenamedField<FieldsOf<T, keyof Names & keyof T>, Names>>
  : never;

type RenamedField<F, Names> =
  F extends Field<infer Name extends keyof Names, infer Value, infer Optional extends boolean>
    ? Field<Names[Name] & string, Value, Optional>
    : never;

/** What `rename` accepts: fields of the row, each with a name that no other field will have. */
export type Renames<T, Names> = {
  readonly [Name in keyof Names]: Name extends NameOf<T>
    ? Names[Name] extends Exclude<KnownName<T>, keyof Names> | IfSingleName<Names, Exclude<keyof Names, Name>>
      ? Refused<`another field is named ${Names[Name] & string}`>
      : string
    : Refused<`there is no field ${Name & string}`>;
};

/** Accepts a name for a new field, unless the row is known to have it. */
export type UnusedName<T, Name, Freed = never> =
  IfSingle<Name> extends infer Sure extends Exclude<KnownName<T>, Freed>
    ? [Sure] extends [never]
      ? unknown
      : Refused<`The row already has ${Sure & string}. Rename or omit it first.`>
    : unknown;

type KnownName<T> = string extends NameOf<T> ? never : NameOf<T>;
type IfSingleName<Names, Name extends keyof Names> = Name extends unknown ? IfSingle<Names[Name]> : never;

/** The row after `fullJoin`: a left row with its match, if any, or a right row alone. */
export type FullyJoined<T, As extends string, Right> = T extends unknown
  ? With<Partial<T>, Field<As, Right | undefined>>
  : never;
