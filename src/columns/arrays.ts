import type { CodeArray, NumberArray, NumberColumn } from './column.js';

/** Where a table's arrays are made. */
export type Memory = ArrayBufferConstructor | SharedArrayBufferConstructor;

export interface ArrayType<Typed> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike): Typed;
}

export function allocate<Typed>(type: ArrayType<Typed>, length: number, memory: Memory): Typed {
  return new type(new memory(length * type.BYTES_PER_ELEMENT));
}

/** The narrowest array for whole numbers from `min` to `max`, which must fit in 32 bits. */
export function integerArrayFor(min: number, max: number): ArrayType<CodeArray> {
  if (min >= 0 && max < 2 ** 8) return Uint8Array;
  if (min >= -(2 ** 7) && max < 2 ** 7) return Int8Array;
  if (min >= 0 && max < 2 ** 16) return Uint16Array;
  if (min >= -(2 ** 15) && max < 2 ** 15) return Int16Array;
  return max < 2 ** 31 ? Int32Array : Uint32Array;
}

/** The bounds of the values that are not at gaps, if there are some, all are 32-bit integers, and none is -0. */
export function spanOf(values: NumberArray, gaps: Uint8Array | undefined): NumberColumn['span'] {
  let min = 2 ** 31 - 1;
  let max = -(2 ** 31);
  for (let position = 0; position < values.length; position++) {
    if (gaps !== undefined && gaps[position] !== 0) continue;
    const value = values[position] as number;
    const integer = value | 0;
    if (!Object.is(integer, value)) return undefined;
    if (integer < min) min = integer;
    if (integer > max) max = integer;
  }
  return min <= max ? { min, max } : undefined;
}

/** The narrowest array that holds these numbers exactly. */
export function numberArrayFor(values: Float64Array, span: NumberColumn['span']): ArrayType<NumberArray> {
  if (span !== undefined) return integerArrayFor(span.min, span.max);
  if (values.every((value) => Object.is(value >>> 0, value))) return Uint32Array;
  return values.every((value) => Object.is(Math.fround(value), value)) ? Float32Array : Float64Array;
}
