import {
  type ArrayType,
  allocate,
  integerArrayFor,
  type Memory,
  numberArrayFor,
  spanOf,
} from '../../columns/arrays.js';
import { ABSENT, type Column, cellOf, NULL, type NumberArray, PRESENT, UNDEFINED } from '../../columns/column.js';
import { copyOfCell, hasExtraFields, isPlainDate } from '../../columns/copied-cells.js';

/** A `Map` holds no more. A column with more different texts keeps them as they are. */
const MAX_TEXTS = 2 ** 24 - 1;

/** The kinds whose values are gathered as numbers. */
type NumericKind = 'number' | 'date' | 'boolean' | 'text';

/** Where the gathered values go in a column of `length` rows. Without `positions`, every row has one. */
export interface Placing {
  readonly length: number;
  readonly positions?: Uint32Array | undefined;
  readonly memory: Memory;
}

/** Gathers the values of one field, and finds the kind of column that holds them all. Absent fields cost it nothing. */
export class ColumnBuilder {
  count = 0;
  private kind: NumericKind | 'kept' | undefined;
  private numbers: Float64Array;
  private gaps: Uint8Array | undefined = undefined;
  private codes: Map<string, number> | undefined = undefined;
  private kept: unknown[] = [];
  private copies = false;
  private sawExtraFields = false;

  /** @param kind Is needed only by a column that may have no values to tell it by. */
  constructor(
    readonly name: string,
    capacity: number,
    kind?: NumericKind,
  ) {
    this.numbers = new Float64Array(Math.max(capacity, 4));
    this.kind = kind;
  }

  add(value: unknown): void {
    if (this.count === this.numbers.length) this.grow();
    if (typeof value === 'number') {
      if (this.takes('number')) this.numbers[this.count++] = value;
      else this.keep(value);
    } else if (typeof value === 'string') {
      this.addText(value);
    } else {
      this.addOther(value);
    }
  }

  /** Whether the column is of this kind. Its first value decides that. */
  private takes(kind: NumericKind): boolean {
    this.kind ??= kind;
    return this.kind === kind;
  }

  private addText(text: string): void {
    const code = this.takes('text') ? this.codeOf(text) : undefined;
    if (code === undefined) this.keep(text);
    else this.numbers[this.count++] = code;
  }

  private codeOf(text: string): number | undefined {
    this.codes ??= new Map();
    const known = this.codes.get(text);
    if (known !== undefined) return known;
    const code = this.codes.size;
    if (code === MAX_TEXTS) return undefined;
    this.codes.set(text, code);
    return code;
  }

  private addOther(value: unknown): void {
    if (value === null || value === undefined) {
      this.gaps ??= new Uint8Array(this.numbers.length);
      this.gaps[this.count++] = value === null ? NULL : UNDEFINED;
      if (this.kind === 'kept') this.kept.push(undefined);
    } else if (typeof value === 'boolean' && this.takes('boolean')) {
      this.numbers[this.count++] = value ? 1 : 0;
    } else if (isPlainDate(value) && !hasExtraFields(value) && this.takes('date')) {
      this.numbers[this.count++] = value.getTime();
    } else {
      this.keep(value);
    }
  }

  /** Holds a value as it is. The first such value turns the whole column into a `kept` one. */
  private keep(value: unknown): void {
    if (this.kind !== 'kept') this.keepEarlierValues();
    this.kept.push(typeof value === 'object' ? this.copiedIfWhole(value) : value);
    this.count++;
  }

  private copiedIfWhole(value: unknown): unknown {
    const copy = copyOfCell(value);
    if (copy === value) return value;
    if (hasExtraFields(value)) {
      this.sawExtraFields = true;
      return value;
    }
    this.copies = true;
    return copy;
  }

  private keepEarlierValues(): void {
    const earlier = this.finish({ length: this.count, memory: ArrayBuffer });
    this.kept = Array.from({ length: this.count }, (_, position) => cellOf(earlier, position));
    this.copies = this.kind === 'date';
    this.kind = 'kept';
    this.codes = undefined;
  }

  private grow(): void {
    const { numbers, gaps } = this;
    this.numbers = new Float64Array(numbers.length * 2);
    this.numbers.set(numbers);
    if (gaps === undefined) return;
    this.gaps = new Uint8Array(this.numbers.length);
    this.gaps.set(gaps);
  }

  finish(placing: Placing): Column {
    const ownGaps = this.gaps?.subarray(0, this.count);
    const numbers = this.numbers.subarray(0, this.count);
    const cells = { name: this.name, gaps: placedGaps(ownGaps, placing) };
    switch (this.kind) {
      case 'date':
        return { kind: 'date', ...cells, values: placed(numbers, Float64Array, placing) };
      case 'boolean':
        return { kind: 'boolean', ...cells, values: placed(numbers, Uint8Array, placing) };
      case 'text': {
        const dictionary = [...(this.codes?.keys() ?? [])];
        const values = placed(numbers, integerArrayFor(0, dictionary.length - 1), placing);
        return { kind: 'text', ...cells, values, dictionary };
      }
      case 'kept':
        return this.finishKept(cells, placing);
      case 'number': {
        const span = spanOf(numbers, ownGaps);
        return { kind: 'number', ...cells, values: placed(numbers, numberArrayFor(numbers, span), placing), span };
      }
      case undefined:
        return { kind: 'number', ...cells, values: placed(numbers, Uint8Array, placing) };
    }
  }

  private finishKept(cells: Pick<Column, 'name' | 'gaps'>, { length, positions, memory }: Placing): Column {
    const bigInts = bigIntArrayFor(this.kept);
    const values = bigInts === undefined ? new Array<unknown>(length) : allocate(bigInts, length, memory);
    this.kept.forEach((value, nth) => {
      if (value !== undefined && value !== null) (values as unknown[])[positions?.[nth] ?? nth] = value;
    });
    if (!Array.isArray(values)) return { kind: 'bigint', ...cells, values };
    const mayHaveExtraFields = this.sawExtraFields || undefined;
    return { kind: 'kept', ...cells, values, copies: this.copies || undefined, mayHaveExtraFields };
  }
}

function bigIntArrayFor(values: readonly unknown[]): ArrayType<BigInt64Array | BigUint64Array> | undefined {
  const allFit = (wrap: (bits: number, value: bigint) => bigint): boolean =>
    values.every((value) =>
      typeof value === 'bigint' ? wrap(64, value) === value : value === undefined || value === null,
    );
  if (allFit(BigInt.asIntN)) return BigInt64Array;
  return allFit(BigInt.asUintN) ? BigUint64Array : undefined;
}

function placed<Typed extends NumberArray>(numbers: Float64Array, type: ArrayType<Typed>, placing: Placing): Typed {
  const { length, positions, memory } = placing;
  const values = allocate(type, length, memory);
  if (positions === undefined) values.set(numbers);
  else for (let nth = 0; nth < numbers.length; nth++) values[positions[nth] as number] = numbers[nth] as number;
  return values;
}

function placedGaps(own: Uint8Array | undefined, { length, positions, memory }: Placing): Uint8Array | undefined {
  if (own === undefined && positions === undefined) return undefined;
  const gaps = allocate<Uint8Array>(Uint8Array, length, memory);
  if (positions === undefined) {
    gaps.set(own as Uint8Array);
    return gaps;
  }
  gaps.fill(ABSENT);
  for (let nth = 0; nth < positions.length; nth++) gaps[positions[nth] as number] = own?.[nth] ?? PRESENT;
  return gaps;
}
