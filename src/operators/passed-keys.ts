import { type Args, argument, type Param } from '../../planner/expr/param.js';
import { isMissing } from '../values/equality.js';
import { mayHoldInstance } from '../values/lookalikes.js';
import { JoinKeys, NO_MATCH } from './join-keys.js';

/** The bitmap may always have this many bits. Beyond that it may have `BITS_PER_KEY` for each key, up to `MAX_BITS`. */
const FREE_BITS = 2 ** 20;
const BITS_PER_KEY = 32;
const MAX_BITS = 2 ** 30;

const LEAST_INTEGER = -(2 ** 31);
const GREATEST_INTEGER = 2 ** 31 - 1;

/** A bitmap of the 32-bit integers among some values. If they are far apart they share bits, which gives false hits. */
export interface IntegerBits {
  readonly least: number;
  readonly greatest: number;
  readonly mask: number;
  readonly words: Int32Array;
}

const EVERY_INTEGER: IntegerBits = {
  least: LEAST_INTEGER,
  greatest: GREATEST_INTEGER,
  mask: 0,
  words: new Int32Array([-1]),
};

/** The keys of one side of a join, as its filters on the other side see them. */
export class PassedKeys {
  private readonly bits: readonly IntegerBits[];

  /** @param keys The same keys, if the join has them in a table already. */
  constructor(
    readonly columns: readonly (readonly unknown[])[],
    private keys: JoinKeys | undefined,
  ) {
    this.bits = columns.map(bitsOf);
  }

  get mayBeIntegers(): boolean {
    return this.columns.some(
      (column, part) => column.length === 0 || this.bitsAt(part).least <= this.bitsAt(part).greatest,
    );
  }

  bitsAt(part: number): IntegerBits {
    return this.bits[part] ?? EVERY_INTEGER;
  }

  mayMatch(parts: readonly unknown[]): boolean {
    for (const part of parts) if (needsTheJoin(part)) return true;
    this.keys ??= joinKeysOf(this.columns);
    return this.keys.find(parts) !== NO_MATCH;
  }

  /** `mayMatch`, for a key of one part. */
  mayMatchOne(key: unknown): boolean {
    if (needsTheJoin(key)) return true;
    this.keys ??= joinKeysOf(this.columns);
    return this.keys.findOne(key) !== NO_MATCH;
  }
}

/** Keys whose rows must go on: a later callback may throw on a missing one, and the join may refuse an object. */
function needsTheJoin(part: unknown): boolean {
  return isMissing(part) || mayHoldInstance(part);
}

/** Where a join leaves its keys for its filters, in one run. A filter that finds none there keeps every row. */
interface Box {
  keys?: PassedKeys;
}

/** Keys that hold an object are not passed on: only the join can tell a miss from a lookalike, which it refuses. */
export function passKeys(box: Param, args: Args, columns: readonly (readonly unknown[])[], keys?: JoinKeys): void {
  if (columns.some((column) => column.some(mayHoldInstance))) return;
  argument<Box>(box, args).keys = new PassedKeys(columns, keys);
}

export function passedKeysIn(box: Param, args: Args): PassedKeys | undefined {
  return argument<Box>(box, args).keys;
}

export function integerBitsOf(keys: PassedKeys | undefined, part: number): IntegerBits {
  return keys?.bitsAt(part) ?? EVERY_INTEGER;
}

export function isInteger(value: unknown): value is number {
  return typeof value === 'number' && (value | 0) === value;
}

/** `bitTest` in the compiler writes this same test inline. */
export function mayHave({ least, greatest, mask, words }: IntegerBits, integer: number): boolean {
  const word = words[(integer & mask) >>> 5] as number;
  return integer >= least && integer <= greatest && ((word >>> integer) & 1) === 1;
}

function bitsOf(values: readonly unknown[]): IntegerBits {
  let least = GREATEST_INTEGER;
  let greatest = LEAST_INTEGER;
  for (let position = 0; position < values.length; position++) {
    const value = values[position];
    if (!isInteger(value)) continue;
    if (value < least) least = value | 0;
    if (value > greatest) greatest = value | 0;
  }

  const wanted = Math.min(greatest - least + 1, Math.max(FREE_BITS, values.length * BITS_PER_KEY), MAX_BITS);
  let size = 32;
  while (size < wanted) size *= 2;
  const mask = size - 1;
  const words = new Int32Array(size / 32);
  for (let position = 0; position < values.length; position++) {
    const value = values[position];
    if (isInteger(value)) (words[(value & mask) >>> 5] as number) |= 1 << value;
  }
  return { least, greatest, mask, words };
}

function joinKeysOf(columns: readonly (readonly unknown[])[]): JoinKeys {
  const keys = new JoinKeys(columns.length, false);
  const count = columns[0]?.length ?? 0;
  const parts: unknown[] = columns.map(() => undefined);
  for (let row = 0; row < count; row++) {
    for (let part = 0; part < parts.length; part++) parts[part] = columns[part]?.[row];
    keys.add(parts);
  }
  return keys;
}
