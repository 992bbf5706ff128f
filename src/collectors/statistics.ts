import type { Evaluator } from '../expressions/evaluate.js';
import type { Accumulator } from './accumulator.js';
import { append } from './containers.js';
import { takesNumber } from './numbers.js';

/**
 * The value at the fraction `q` of the way through the sorted numbers, interpolated linearly. `NaN` sorts last.
 * @example quantile(0.5, evaluator(spec.of, args), 'median')
 */
export function quantile(q: number, of: Evaluator, step: string): Accumulator<number[]> {
  return {
    create: () => [],
    add(values, row) {
      const value = of(row);
      if (takesNumber(value, step)) values.push(value);
      return values;
    },
    finish: (values) => (values.length === 0 ? undefined : interpolate(new Float64Array(values).sort(), q)),
    merge: (values, later: number[]) => append(values, later),
  };
}

function interpolate(sorted: Float64Array, q: number): number {
  const position = (sorted.length - 1) * q;
  const fraction = position - Math.floor(position);
  const below = sorted[Math.floor(position)] as number;
  const above = sorted[Math.ceil(position)] as number;
  if (below === above) return below;
  const gap = above - below;
  return Number.isFinite(gap) ? below + gap * fraction : below * (1 - fraction) + above * fraction;
}

interface Spread {
  count: number;
  mean: number;
  /** The sum of the squared distances from the mean. */
  squares: number;
}

/**
 * The sample standard deviation, by Welford's method, which stays accurate when the mean is far from zero.
 * @example stdDev(evaluator(spec.of, args))
 */
export function stdDev(of: Evaluator): Accumulator<Spread> {
  return {
    create: () => ({ count: 0, mean: 0, squares: 0 }),
    add(spread, row) {
      const value = of(row);
      if (takesNumber(value, 'stdDev')) {
        const distance = value - spread.mean;
        spread.count++;
        spread.mean += distance / spread.count;
        spread.squares += distance * (value - spread.mean);
      }
      return spread;
    },
    finish: ({ count, squares }) => (count < 2 ? undefined : Math.sqrt(squares / (count - 1))),
    merge(spread, later: Spread) {
      if (later.count === 0) return spread;
      if (spread.count === 0) return { ...later };
      const count = spread.count + later.count;
      const distance = later.mean - spread.mean;
      return {
        count,
        mean: spread.mean + (distance * later.count) / count,
        squares: spread.squares + later.squares + (distance * distance * spread.count * later.count) / count,
      };
    },
  };
}
