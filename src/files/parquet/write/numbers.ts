// How large the bigints and decimals of a column are, which decides how it is stored.
import type { Decimal } from '../../../values/decimals.js';
import { Unfit } from './unfit.js';

/** The most that other programs read. */
export const PRECISION = 38;
/** Later rows may have more decimal places than the first ones show. */
const USUAL_SCALE = 9;

const MAX_DECIMAL = 10n ** BigInt(PRECISION) - 1n;

/** From the most usual. */
const INTEGER_TYPES = [
  { name: 'int64', min: -(2n ** 63n), max: 2n ** 63n - 1n },
  { name: 'uint64', min: 0n, max: 2n ** 64n - 1n },
  { name: 'decimal', min: -MAX_DECIMAL, max: MAX_DECIMAL },
] as const;

type IntegerType = (typeof INTEGER_TYPES)[number];

export class IntegerRange {
  private candidates: readonly IntegerType[] = INTEGER_TYPES;
  private hasValues = false;

  get type(): IntegerType['name'] {
    return (this.candidates[0] as IntegerType).name;
  }

  add(value: bigint): bigint {
    this.hasValues = true;
    const fits = ({ min, max }: IntegerType): boolean => value >= min && value <= max;
    if (this.candidates.every(fits)) return value;
    const left = this.candidates.filter(fits);
    if (left.length === 0) {
      const limit =
        this.type === 'decimal' || !INTEGER_TYPES.some(fits)
          ? `${PRECISION} digits`
          : 'the 64 bits that the first rows fit in';
      throw new Unfit(`${value}, which is beyond ${limit}`, 'Convert the column to text first.');
    }
    this.candidates = left;
    return value;
  }

  fix(): void {
    if (this.hasValues) this.candidates = this.candidates.slice(0, 1);
  }
}

export class Digits {
  private whole = 0;
  private places = 0;
  private hasValues = false;
  private fixedScale: number | undefined;

  get scale(): number {
    return this.fixedScale ?? Math.min(Math.max(this.places, USUAL_SCALE), PRECISION - this.whole);
  }

  /** Gives its text, for `unscaled`. */
  add(decimal: Decimal): string {
    const text = decimal.toExponential();
    if (!/\d/.test(text)) throw new Unfit(`the decimal ${text}, which Parquet cannot store`, 'Make it null first.');
    const { digits, exponent } = partsOf(text);
    const whole = Math.max(this.whole, Number(digits) === 0 ? 0 : digits.replace('-', '').length + exponent);
    const places = Math.max(this.places, -exponent);
    const scale = this.fixedScale ?? places;
    if (places > scale || whole + scale > PRECISION) {
      const room = this.fixedScale === undefined ? '' : `, ${scale} of them after the point as the first rows decided`;
      throw new Unfit(
        `the decimal ${text}, and the column holds ${PRECISION} digits${room}`,
        'Round the values, or convert them to text.',
      );
    }
    this.whole = whole;
    this.places = places;
    this.hasValues = true;
    return text;
  }

  fix(): void {
    if (this.hasValues) this.fixedScale = this.scale;
  }

  unscaled(text: string): bigint {
    const { digits, exponent } = partsOf(text);
    return BigInt(digits) * 10n ** BigInt(exponent + this.scale);
  }
}

/** The value is `digits` times ten to the `exponent`. */
function partsOf(exponential: string): { digits: string; exponent: number } {
  const [mantissa = '', power] = exponential.split('e');
  const [first = '', rest = ''] = mantissa.split('.');
  return { digits: first + rest, exponent: Number(power) - rest.length };
}
