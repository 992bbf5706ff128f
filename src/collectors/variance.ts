import type { Evaluator } from '../expressions/evaluate.js';
import type { Accumulator } from './accumulator.js';
import { takesNumber } from './numbers.js';

// These update a mean and the distances from it (Welford's method), which stays accurate when the mean is far from zero.

interface Spread {
  count: number;
  mean: number;
  /** The sum of the squared distances from the mean. */
  squares: number;
}

/** The sample's variance or standard deviation. */
export function spread(name: 'variance' | 'stdDev', of: Evaluator): Accumulator<Spread> {
  return {
    create: () => ({ count: 0, mean: 0, squares: 0 }),
    add(state, row) {
      const value = of(row);
      if (takesNumber(value, name)) {
        const distance = value - state.mean;
        state.count++;
        state.mean += distance / state.count;
        state.squares += distance * (value - state.mean);
      }
      return state;
    },
    finish: ({ count, squares }) => spreadOf(name, count, squares),
    merge(state, later: Spread) {
      if (later.count === 0) return state;
      if (state.count === 0) return { ...later };
      const count = state.count + later.count;
      const distance = later.mean - state.mean;
      return {
        count,
        mean: state.mean + (distance * later.count) / count,
        squares: state.squares + later.squares + (distance * distance * state.count * later.count) / count,
      };
    },
  };
}

export function spreadOf(name: 'variance' | 'stdDev', count: number, squares: number): number | undefined {
  if (count < 2) return undefined;
  const variance = squares / (count - 1);
  return name === 'variance' ? variance : Math.sqrt(variance);
}

interface JointSpread {
  count: number;
  meanX: number;
  meanY: number;
  squaresX: number;
  squaresY: number;
  /** The sum of the products of the two distances from the means. */
  products: number;
}

/** Pearson's correlation, of the rows that have both numbers. */
export function correlation(xOf: Evaluator, yOf: Evaluator): Accumulator<JointSpread> {
  return {
    create: () => ({ count: 0, meanX: 0, meanY: 0, squaresX: 0, squaresY: 0, products: 0 }),
    add(state, row) {
      const x = xOf(row);
      const y = yOf(row);
      if (typeof x !== 'number' || typeof y !== 'number') {
        checkPair(x, y);
        return state;
      }
      const distanceX = x - state.meanX;
      const distanceY = y - state.meanY;
      const share = 1 / ++state.count;
      state.meanX += distanceX * share;
      state.meanY += distanceY * share;
      state.squaresX += distanceX * (x - state.meanX);
      state.squaresY += distanceY * (y - state.meanY);
      state.products += distanceX * (y - state.meanY);
      return state;
    },
    finish: ({ count, squaresX, squaresY, products }) => correlationOf(count, squaresX, squaresY, products),
    merge(state, later: JointSpread) {
      if (later.count === 0) return state;
      if (state.count === 0) return { ...later };
      const count = state.count + later.count;
      const distanceX = later.meanX - state.meanX;
      const distanceY = later.meanY - state.meanY;
      const weight = (state.count * later.count) / count;
      return {
        count,
        meanX: state.meanX + (distanceX * later.count) / count,
        meanY: state.meanY + (distanceY * later.count) / count,
        squaresX: state.squaresX + later.squaresX + distanceX * distanceX * weight,
        squaresY: state.squaresY + later.squaresY + distanceY * distanceY * weight,
        products: state.products + later.products + distanceX * distanceY * weight,
      };
    },
  };
}

/** Refuses a value that is neither a number nor missing, even where the other is missing. */
export function checkPair(x: unknown, y: unknown): void {
  takesNumber(x, 'correlation');
  takesNumber(y, 'correlation');
}

export function correlationOf(count: number, squaresX: number, squaresY: number, products: number): number | undefined {
  if (count < 2) return undefined;
  if (!Number.isFinite(squaresX) || !Number.isFinite(squaresY)) return Number.NaN;
  if (squaresX === 0 || squaresY === 0) return undefined;
  // One root gives exactly 1 for a column and itself, but the product under it can overflow or vanish.
  const both = squaresX * squaresY;
  const scale = both > 1e-300 && both < 1e300 ? Math.sqrt(both) : Math.sqrt(squaresX) * Math.sqrt(squaresY);
  return Math.max(-1, Math.min(1, products / scale));
}
